#include <ravine/experiments/case/guest.hpp>
#include <ravine/solvers/cuts/feasible.hpp>
#include <ravine/solvers/solve/path.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

Guest::Guest(Runner& run)
    : run_(run), sides_(run.task().needed_sides()), f_(run.evaluate(run.problem().x0, g_)) {}

void Guest::visit(const Vector& x) {
  if (std::exchange(first_, false) && x == start()) return;
  if (!std::exchange(moved_, true)) run_.next_iteration();
  f_ = run_.evaluate(x, g_);
}

Claim Guest::leave(std::string_view who, bool converged, const std::string& said) {
  // Most solvers stop a little outside the constraints, where a point would count for nothing.
  if (run_.here().x.allFinite() && !(run_.result().f <= run_.result().f_last)) seek_feasible(run_);
  if (converged) run_.result().details[program_converged_detail] = 1;
  const Status status = converged ? Status::converged : Status::stalled;
  return {status, concat(who, " says ", to_string(status), said.empty() ? "" : ": ", said)};
}

Result run_guest(const Problem& problem, const Options& options, bool takes_constraints,
                 const std::function<Claim(Runner&, Guest&)>& work) {
  const auto loop = [&](Runner& run) -> Claim {
    Guest guest(run);
    if (!std::isfinite(guest.f())) return {Status::not_finite, "f is not finite at the start"};
    return work(run, guest);
  };
  return follow(problem, options,
                {.traits = {.takes_constraints = takes_constraints},
                 .own_variables = takes_constraints && !problem.constraints.empty(),
                 .loop = loop});
}

}  // namespace ravine::detail

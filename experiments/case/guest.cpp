#include <ravine/experiments/case/guest.hpp>
#include <ravine/solvers/cuts/projection.hpp>
#include <ravine/solvers/solve/path.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

Guest::Guest(Runner& run) : run_(run), f_(run.evaluate(run.problem().x0, g_)) {
  const Task& task = run.task();
  const Rows& all = task.rows;
  std::vector<Index> inequalities;
  for (const auto& [upper, lower] : task.variables.equalities()) {
    if (all[upper].form != Side::Form::bound) sides_.push_back(upper);
  }
  for (Index j = 0; j < all.size(); ++j) {
    if (all[j].form == Side::Form::bound || task.settled[j]) continue;
    if (!all[j].equality) inequalities.push_back(j);
    if (all[j].equality && all[j].sign > 0) sides_.push_back(j);
  }
  equalities_ = rows();
  sides_.insert(sides_.end(), inequalities.begin(), inequalities.end());
}

void Guest::visit(const Vector& x) {
  if (std::exchange(first_, false) && x == start()) return;
  if (!std::exchange(moved_, true)) run_.next_iteration();
  f_ = run_.evaluate(x, g_);
}

Claim Guest::leave(std::string_view who, bool converged, const std::string& said) {
  // Most solvers stop a little outside the constraints, where a point would count for nothing.
  if (Point point{.x = run_.last(), .g = {}};
      !run_.feasible() && point.x.allFinite() && !(run_.result().f <= run_.result().f_last)) {
    run_.next_iteration();
    restore(run_, point);
  }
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

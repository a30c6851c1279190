#include <ravine/solvers/cuts/nearby.hpp>
#include <ravine/solvers/cuts/proof.hpp>
#include <ravine/solvers/solve/start.hpp>
#include <ravine/solvers/support/halt.hpp>

namespace ravine::detail {
namespace {

/// Bounds that contradict each other leave no point at which anything may be evaluated.
std::optional<Claim> contradiction_in(const Task& task) {
  Index i = 0;
  if (!((task.box.lower - task.box.upper).maxCoeff(&i) > 0)) return std::nullopt;
  std::vector<Weighted> both{{{.kind = Limit::Kind::lower, .variable = i}, 1},
                             {{.kind = Limit::Kind::upper, .variable = i}, 1}};
  auto certificate = prove(task, both, {.claim = Certificate::Claim::infeasible, .x = task.start});
  Claim claim =
      certificate ? certified(std::move(*certificate), task.problem) : Claim(Status::infeasible, "");
  claim.message = "the bounds contradict each other" + (certificate ? "; " + claim.message : "");
  claim.at_rest = false;
  return claim;
}

}  // namespace

Claim run_loop(Task& task, Runner& run, const Plan& plan) {
  // Interior-point methods push their start this far, which leaves terms such as 1/x of a usual size.
  constexpr double push = 1e-2;
  if (std::optional<Claim> claim = contradiction_in(task)) return std::move(*claim);
  if (run.problem().n() == 0) {
    const Sample& only = run.sample(task.start);
    const Status status = !only.finite    ? Status::not_finite
                          : only.feasible ? Status::converged
                                          : Status::infeasible;
    return {status, "the equalities leave only one point"};
  }
  if (!task.rows.any()) return plan.loop(run);
  // The equalities may have moved the start out of the bounds. The way back takes a column for each of those.
  if (task.variables.mixed() && !task.box.holds(task.start) &&
      (plan.traits.matrices > 0 || task.problem.n() <= 1000)) {
    Sample at{{.x = task.start}};
    task.rows.evaluate_linear(at);
    task.start_at(move_inside(task, at, 0).value_or(task.start));
    run.take_start();
  }
  run.halt_at_bad_start();
  Claim claim = until_halt([&] { return plan.loop(run); });
  if (claim.status != Status::not_finite || run.result().evaluations != 1) return claim;
  if (const auto inside = move_inside(task, run.here(), push)) task.start_at(*inside);
  run.take_start();
  return plan.loop(run);
}

}  // namespace ravine::detail

#include <ravine/solvers/cuts/projection.hpp>
#include <ravine/solvers/solve/start.hpp>
#include <ravine/solvers/support/halt.hpp>

namespace ravine::detail {

bool place_start(Task& task) {
  const Rows& rows = task.rows;
  if ((rows.lower().array() > rows.upper().array()).any()) return false;
  if (task.variables.equalities().empty() || !task.variables.mixed()) return true;
  SideValues values;
  rows.evaluate_linear(task.start, values);
  const std::optional<Vector> inside = move_inside(task, task.start, values, 0);
  if (inside) task.start_at(*inside);
  return inside.has_value();
}

Claim run_loop(Task& task, Runner& run, const Plan& plan) {
  // Interior-point methods push their start this far, which leaves terms such as 1/x of a usual size.
  constexpr double push = 1e-2;
  if (run.problem().n() == 0) {
    Vector g;
    const double f = run.evaluate(run.problem().x0, g);
    return {!run.finite(f, g) ? Status::not_finite
            : run.feasible()  ? Status::converged
                              : Status::infeasible,
            "the equalities leave only one point"};
  }
  if (task.rows.size() == 0) return plan.loop(run);
  run.halt_at_bad_start();
  Claim claim = until_halt([&] { return plan.loop(run); });
  if (claim.status != Status::not_finite || run.result().evaluations != 1) return claim;
  if (const auto inside = move_inside(task, task.start, run.sides(), push)) task.start_at(*inside);
  run.take_start();
  return plan.loop(run);
}

}  // namespace ravine::detail

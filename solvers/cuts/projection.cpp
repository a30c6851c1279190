#include <utility>

#include <ravine/solvers/cuts/least_distance.hpp>
#include <ravine/solvers/cuts/projection.hpp>
#include <ravine/solvers/support/random.hpp>

namespace ravine::detail {

// A side gets a column only once a move has broken it, so the memory follows the sides that matter.
std::optional<Vector> step_inside(const Task& task, const SideValues& values, double margin) {
  const Rows& rows = task.rows;
  LeastDistance distance(task.variables.size());
  Matrix A(task.variables.size(), 0);
  Vector b, h;
  std::vector<bool> known(rows.size());
  for (;;) {
    const std::vector<Index> broken =
        task.broken_after(values, task.variables.move(distance.z()), known, margin);
    if (broken.empty()) return distance.z();
    Index column = A.cols();
    A.conservativeResize(Eigen::NoChange, column + std::ssize(broken));
    b.conservativeResize(A.cols());
    for (const Index j : broken) {
      const double norm = rows.norm(j, values);
      if (norm == 0 && values.c[j] > 0) return std::nullopt;
      task.variables.pull_back(rows.gradient(j, values), h);
      A.col(column) = h / norm;
      b[column++] = -values.c[j] / norm - (task.takes_margin(j) ? margin : 0);
      known[j] = true;
    }
    if (distance.solve(A, b)) continue;
    // Sides that meet in a corner can miss each other by rounding. The run judges the point that comes of it.
    b.array() += row_tolerance / 64 * std::max(1.0, task.start.cwiseAbs().maxCoeff());
    if (!distance.solve(A, b)) return std::nullopt;
  }
}

std::optional<Vector> move_inside(const Task& task, const Vector& x, SideValues values, double margin) {
  Vector y = x;
  if (!task.variables.mixed()) task.rows.clamp(y, margin);
  const Vector d = y - x;
  for (Index j = 0; j < task.rows.size(); ++j) {
    if (std::isfinite(values.c[j])) values.c[j] += task.rows.slope(j, values, d);
  }
  for (const double share : {1.0, 1e-2, 1e-4, 1e-6, 0.0}) {
    if (const std::optional<Vector> z = step_inside(task, values, share * margin)) return task.moved(y, *z);
  }
  return std::nullopt;
}

std::optional<Vector> nearby(const Task& task, const Vector& x, double side) {
  // Near enough to stay by the same minimum, and far enough for the curvature at a saddle point to show.
  constexpr double distance = 1e-3;
  const Variables& variables = task.variables;
  const Vector sizes = x.cwiseAbs().cwiseMax(1);
  Vector d = variables.move(side * distance * Random(1).normal(variables.size()));
  if (!task.problem.scaling) d = variables.mixed() ? Vector(d * sizes.minCoeff()) : d.cwiseProduct(sizes);
  SideValues values;
  task.rows.evaluate_linear(x + d, values);
  return move_inside(task, x + d, values, distance / 4);
}

bool restore(Runner& run, Point& point) {
  // Where a row's gradient vanishes on the row, a step only halves the distance, and a double has 53 bits.
  constexpr int most_steps = 60;
  const Task& task = run.task();
  double last_length = infinity;
  for (int steps = 0;; ++steps) {
    point.f = run.evaluate(point.x, point.g);
    if (run.feasible() || steps == most_steps) return run.feasible();
    std::optional<Vector> z = step_inside(task, run.sides());
    if (!z || z->isZero(0) || !z->allFinite()) return false;
    // On smooth rows the steps shrink ever faster. Into the corner of a nonsmooth one they zigzag for ever,
    // unless they overshoot.
    const double length = task.variables.move(*z).norm(), ratio = length / std::exchange(last_length, length);
    if (ratio > 0.25 && ratio <= 1) z = step_inside(task, run.sides(), length).value_or(*z);
    point.x = run.variables() != nullptr ? Vector(point.x + *z) : task.moved(point.x, *z);
  }
}

}  // namespace ravine::detail

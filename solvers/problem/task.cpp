#include <algorithm>

#include <ravine/solvers/problem/task.hpp>

namespace ravine::detail {

Task::Task(const Problem& given)
    : problem(given), rows(given), variables(given, rows), start(variables.origin()), settled(rows.size()) {
  if (variables.equalities().empty()) {
    rows.clamp(start);
    variables.start_at(start);
    return;
  }
  SideValues values;
  rows.evaluate_linear(start, values);
  Vector h;
  for (Index j = 0; j < rows.size(); ++j) {
    const Side& side = rows[j];
    if (side.form == Side::Form::bound && !variables.mixed()) {
      settled[j] = rows.lower()[side.slot] == rows.upper()[side.slot];
    } else if (side.form != Side::Form::nonlinear) {
      const Vector a = rows.gradient(j, values);
      variables.pull_back(a, h);
      settled[j] =
          h.isZero(0) && values.c[j] <= row_tolerance * a.cwiseAbs().dot(start.cwiseAbs().cwiseMax(1));
    }
  }
}

Vector Task::moved(const Vector& x, const Vector& z) const {
  Vector y = x + variables.move(z);
  variables.repair(y);
  rows.clamp(y);
  return y;
}

bool Task::constrained() const { return std::ranges::find(settled, false) != settled.end(); }

std::vector<Index> Task::broken_after(const SideValues& values, const Vector& d,
                                      const std::vector<bool>& known, double margin) const {
  std::vector<std::pair<double, Index>> depths;
  for (Index j = 0; j < rows.size(); ++j) {
    if (settled[j] || known[j] || !std::isfinite(values.c[j])) continue;
    double excess = values.c[j] + rows.slope(j, values, d);
    if (margin > 0 && takes_margin(j)) excess += margin * rows.norm(j, values);
    if (excess > 0 && excess < infinity) depths.emplace_back(-excess / rows.norm(j, values), j);
  }
  std::ranges::sort(depths);
  // Each will get a column of n numbers. At a large n, 32 MB of them at a time is enough.
  const Index most = std::min({std::ssize(depths), variables.size() + 1, 1 + 4000000 / problem.n()});
  std::vector<Index> sides(most);
  for (Index k = 0; k < most; ++k) sides[k] = depths[k].second;
  return sides;
}

}  // namespace ravine::detail

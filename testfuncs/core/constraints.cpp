#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/core/constraints.hpp>

namespace ravine::detail {

std::string row_label(const Problem& problem, std::size_t k) {
  const std::string name = name_of(problem.constraints[k]);
  return concat("constraint ", k + 1, name.empty() ? "" : concat(" (", quote(name), ")"));
}

Box::Box(const Problem& problem)
    : lower(Vector::Constant(problem.n(), -infinity)), upper(Vector::Constant(problem.n(), infinity)) {
  const Rows rows(problem);
  if (rows.lower().size() == 0) return;
  lower = rows.lower();
  upper = rows.upper();
}

bool Box::holds(const Vector& x) const {
  return (lower.array() <= x.array() && x.array() <= upper.array()).all();
}

Vector Box::nearest(const Vector& x) const { return x.cwiseMax(lower).cwiseMin(upper); }

Vector Box::folded(Vector x) const {
  for (Index i = 0; i < x.size(); ++i) {
    const double width = upper[i] - lower[i];
    if (width <= 0) continue;
    if (x[i] < lower[i]) x[i] = lower[i] + std::abs(std::remainder(lower[i] - x[i], 2 * width));
    if (x[i] > upper[i]) x[i] = upper[i] - std::abs(std::remainder(x[i] - upper[i], 2 * width));
  }
  return nearest(x);
}

}  // namespace ravine::detail

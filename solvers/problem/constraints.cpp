#include <algorithm>
#include <cmath>

#include <ravine/solvers/problem/element.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace {

/// +1 if the upper limit is the nearer to being broken, and else −1.
double tighter_side(double value, double lower, double upper) {
  return value - upper >= lower - value ? 1 : -1;
}

void require_limits(Index rows, const Vector& lower, const Vector& upper) {
  if (lower.size() != rows || upper.size() != rows)
    detail::refuse("for ", detail::counted(rows, "row"), " there are ", lower.size(), " lower limits and ",
                   upper.size(), " upper ones");
}

detail::RowNamer numbered(const std::string& name) {
  return [=](Index k) { return name.empty() ? name : detail::concat(name, ", row ", k + 1); };
}

}  // namespace

double Bound::operator()(const Vector& x, Vector& g) const {
  g[index] = tighter_side(x[index], lower, upper);
  return std::max(lower - x[index], x[index] - upper);
}

double LinearRow::operator()(const Vector& x, Vector& g) const {
  const double value = a.dot(x);
  g = tighter_side(value, lower, upper) * a;
  return std::max(lower - value, value - upper);
}

double SparseRow::operator()(const Vector& x, Vector& g) const {
  const double value = a.dot(x(indices));
  g(indices) = tighter_side(value, lower, upper) * a;
  return std::max(lower - value, value - upper);
}

double NonlinearRow::operator()(const Vector& x, Vector& g) const {
  const double value = c(x, g);
  if (equality && value < 0) g = -g;
  return equality ? std::abs(value) : value;
}

std::vector<Function> bounds(const Vector& lower, const Vector& upper) {
  require_limits(lower.size(), lower, upper);
  std::vector<Function> rows;
  for (Index i = 0; i < lower.size(); ++i) rows.emplace_back(Bound{i, lower[i], upper[i]});
  return rows;
}

std::vector<Function> linear_rows(const RowMatrix& A, const Vector& lower, const Vector& upper,
                                  const std::string& name) {
  require_limits(A.rows(), lower, upper);
  std::vector<Function> rows;
  for (Index k = 0; k < A.rows(); ++k)
    rows.emplace_back(detail::sparse_row(A, k, lower[k], upper[k], numbered(name)(k)));
  return rows;
}

std::vector<Function> nonlinear_rows(VectorFunction c, const Vector& lower, const Vector& upper,
                                     const std::string& name) {
  require_limits(lower.size(), lower, upper);
  return detail::block_rows(std::move(c), lower, upper, numbered(name));
}

}  // namespace ravine

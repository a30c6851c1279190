#include <algorithm>
#include <cmath>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace {

/// +1 if the upper limit is the nearer to being broken, and else −1.
double tighter_side(double value, double lower, double upper) {
  return value - upper >= lower - value ? 1 : -1;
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

double NonlinearRow::operator()(const Vector& x, Vector& g) const {
  const double value = c(x, g);
  if (equality && value < 0) g = -g;
  return equality ? std::abs(value) : value;
}

std::vector<Function> bounds(const Vector& lower, const Vector& upper) {
  if (lower.size() != upper.size())
    detail::refuse("there are ", lower.size(), " lower bounds, but ", upper.size(), " upper ones");
  std::vector<Function> rows;
  for (Index i = 0; i < lower.size(); ++i) rows.emplace_back(Bound{i, lower[i], upper[i]});
  return rows;
}

}  // namespace ravine

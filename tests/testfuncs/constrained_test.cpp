#include <ravine/solvers/problem/rows.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

/// The gradients of the rows that are active at x: one for an inequality, and both signs for an equality.
std::vector<Vector> active_normals(const Problem& problem, const Vector& x) {
  std::vector<Vector> normals;
  for (const Function& row : problem.constraints) {
    Vector g = Vector::Zero(x.size());
    const double c = row(x, g), rounding = 1e-14 * g.norm() * (1 + x.norm());
    REQUIRE(c <= rounding);
    if (c < -rounding) continue;
    normals.push_back(g.normalized());
    if (value(row, x - 1e-6 * normals.back()) > 0) normals.emplace_back(-g.normalized());
  }
  return normals;
}

}  // namespace

TEST_CASE("each x* of @constrained is feasible, and meets the Karush-Kuhn-Tucker conditions") {
  const std::string name = GENERATE(from_range(expand_set(catalog().functions, "@constrained")));
  CAPTURE(name);
  const Problem problem = problem_of(name);
  Vector residual = Vector::Zero(problem.n());
  CHECK(problem.f(*problem.x_star, residual) ==
        Near(*problem.f_star, 2e-15 * (10 + std::abs(*problem.f_star))));
  const double scale = 1 + residual.norm();
  // Hildreth's method finds multipliers >= 0 that make the gradient of the Lagrangian as short as it can be.
  const std::vector<Vector> normals = active_normals(problem, *problem.x_star);
  std::vector<double> multipliers(normals.size());
  for (int sweep = 0; sweep < 100000 && residual.norm() > 1e-12 * scale; ++sweep) {
    for (std::size_t k = 0; k < normals.size(); ++k) {
      const double change = std::max(-multipliers[k], -normals[k].dot(residual));
      multipliers[k] += change;
      residual += change * normals[k];
    }
  }
  CHECK(residual.norm() <= 1e-12 * scale);
  CHECK(problem.smooth);
  const detail::Rows rows(problem);
  for (std::size_t k = 0; k < problem.constraints.size(); ++k) CHECK(!rows.written(k).empty());
}

TEST_CASE("@constrained has the well-known values, and leaves the other sets as they were") {
  const Problem hs71 = problem_of("hs71"), hs100 = problem_of("hs100");
  CHECK((value(hs71.f, hs71.x0) == 16 && *hs71.f_star == Near(17.0140173, 1e-7)));
  CHECK((value(hs100.f, hs100.x0) == 714 && *hs100.f_star == Near(680.6300573, 1e-7)));
  CHECK(expand_set(catalog().functions, "@constrained").size() == 21);
  CHECK(expand_set(catalog().functions, "@convex").size() == 35);
}

}  // namespace ravine::test

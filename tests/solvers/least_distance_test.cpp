#include <ravine/solvers/cuts/least_distance.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

/// The conditions of Karush, Kuhn and Tucker, or those of Farkas's lemma, which prove either outcome.
bool solves(detail::LeastDistance& distance, const Matrix& A, const Vector& b) {
  const bool found = distance.solve(A, b);
  const Vector &z = distance.z(), &weights = distance.weights();
  const Vector norms = A.colwise().norm();
  const double size = weights.dot(norms);
  REQUIRE(weights.minCoeff() >= 0);
  REQUIRE((A * weights + (found ? 1 : 0) * z).norm() <= 1e-11 * size);
  if (!found) REQUIRE(b.dot(weights) < 0);
  const Vector excess = (A.transpose() * z - b).cwiseQuotient(norms);
  for (Index j = 0; found && j < b.size(); ++j)
    REQUIRE((weights[j] > 0 ? std::abs(excess[j]) : excess[j]) <= 1e-11 * (1 + z.norm()));
  return found;
}

}  // namespace

TEST_CASE("the least distance stays right while columns change and space is dilated", "[rough]") {
  int feasible = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Index n = 1 + random.below(8), m = 1 + random.below(3 * n);
    Matrix A = random_matrix(random, n, m);
    Vector b = random.normal(m);
    detail::LeastDistance distance(n);
    for (int change = 0; change < 10; ++change) {
      feasible += solves(distance, A, b) ? 1 : 0;
      const Vector xi = random.normal(n).normalized();
      A -= 0.5 * xi * (xi.transpose() * A).eval();
      distance.dilate(xi, 0.5);
      const Index j = random.below(m);
      const double scale = std::pow(10, random.uniform(-8, 8));
      distance.forget(j);
      A.col(j) = scale * (change % 3 == 0 ? Vector(A.col(random.below(m)).normalized()) : random.normal(n));
      b[j] = scale * random.uniform(-1, 2);
      if (change == 5) distance.refactor();
    }
  }
  CHECK((feasible > 200 && feasible < 900));
}

}  // namespace ravine::test

#include <span>

#include <ravine/solvers/kernels/ldl.hpp>

#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("a quasi-definite system is solved, however much of its factor fills in") {
  const auto [size, links] = GENERATE(std::pair(1, 0), std::pair(30, 20), std::pair(300, 200),
                                      std::pair(300, 900), std::pair(100, 4000), std::pair(60, 500));
  const int positive = size / GENERATE(1, 2);
  Random random(size + links);
  detail::SparseLdl::Pattern pattern;
  for (int i = 0; i < size; ++i) pattern.emplace_back(i, i);
  while (std::ssize(pattern) < size + links) {
    if (const Index i = random.below(size), j = random.below(size); i != j) pattern.emplace_back(i, j);
  }
  detail::SparseLdl factors(size, positive, pattern);
  for (int turn = 0; turn < 2; ++turn) {
    Matrix Q = Matrix::Zero(size, size);
    std::vector<double> values(size);
    for (const auto& [i, j] : std::span(pattern).subspan(size))
      Q(j, i) = Q(i, j) += values.emplace_back(random.uniform(-1, 1));
    for (int i = 0; i < size; ++i)
      Q(i, i) = values[i] = (i < positive ? 1 : -1) * (Q.row(i).lpNorm<1>() + 0.1);
    factors.factorise(values);
    const Vector b = random.normal(size);
    CHECK((Q * factors.solve(b) - b).norm() <= 1e-11 * b.norm());
    CHECK(factors.least_pivot() > 1e-3);
  }
}

TEST_CASE("a singular system that has a solution gets one, and the loss of digits is told") {
  detail::SparseLdl factors(3, 3, {{0, 0}, {1, 1}, {2, 2}, {1, 0}});
  factors.factorise({1, 1, 0, -1});
  const Vector x = factors.solve(Vector{{2, -2, 0}});
  CHECK((x[0] - x[1] == Near(2, 1e-9) && x[2] == 0));
  CHECK(factors.least_pivot() < 1e-13);
}

}  // namespace ravine::test

// The textbook's two-phase simplex method on a full tableau, with Bland's rule. It shares nothing with
// ravine's solvers.
#pragma once

#include <ravine/experiments/benchmarks/linear_programs.hpp>

#include "support/catch.hpp"

namespace ravine::test {

/// Of a program that has one.
inline double least_value(const detail::LinearProgram& program) {
  constexpr double tiny = 1e-9;
  const Index m = std::ssize(program.limits), n = std::ssize(program.costs), last = n + 2 * m;
  // Each row has a slack and an artificial variable. The last two rows are the costs of the two phases.
  Matrix T = Matrix::Zero(m + 2, last + 1);
  for (const auto& entry : program.entries) T(entry.row(), entry.col()) += entry.value();
  T.row(m).head(n) = Vector::Map(program.costs.data(), n);
  std::vector<Index> basis;
  for (Index i = 0; i < m; ++i) {
    T(i, n + i) = program.equalities[i] ? 0 : 1;
    T(i, last) = program.limits[i];
    if (T(i, last) < 0) T.row(i) *= -1;
    T.row(m + 1) -= T.row(i);
    T(i, basis.emplace_back(n + m + i)) = 1;
  }
  for (const Index phase : {m + 1, m}) {
    for (Index j = 0; j < n + m; ++j) {
      if (T(phase, j) > -tiny || T(m + 1, j) > tiny) continue;
      const auto rank = [&](Index i) { return std::pair(std::round(T(i, last) / T(i, j) / tiny), basis[i]); };
      Index leaving = -1;
      for (Index i = 0; i < m; ++i) {
        if (T(i, j) > tiny && (leaving < 0 || rank(i) < rank(leaving))) leaving = i;
      }
      REQUIRE(leaving >= 0);
      const Eigen::RowVectorXd pivot = T.row(leaving) / T(leaving, j);
      T -= Vector(T.col(j)) * pivot;
      T.row(leaving) = pivot;
      basis[leaving] = std::exchange(j, -1);
    }
  }
  REQUIRE(std::abs(T(m + 1, last)) < 1e-6);
  return -T(m, last);
}

}  // namespace ravine::test

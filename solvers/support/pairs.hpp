// A loop for vectors that may be short. Each of Eigen's spends some 50 instructions on choosing its path, and
// at n = 5 a few of them take as long as the rest of an iteration.
#pragma once

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Turns a pointer into the Eigen array of `size` components from the i-th on.
template <int size>
struct Piece {
  using Array = Eigen::Array<double, size, 1>;

  Eigen::Map<Array> operator()(double* v) const { return Eigen::Map<Array>(v + i); }
  Eigen::Map<const Array> operator()(const double* v) const { return Eigen::Map<const Array>(v + i); }

  Index i;
};

/// Calls `visit` with each pair of the n components, and with a last one that is left over.
inline void in_pairs(Index n, const auto& visit) {
  for (Index i = 0; i < n - 1; i += 2) visit(Piece<2>{i});
  if (n % 2 != 0) visit(Piece<1>{n - 1});
}

/// The sum of the arrays that `terms` returns for them.
inline double sum_in_pairs(Index n, const auto& terms) {
  Eigen::Array2d sums(0, 0);
  for (Index i = 0; i < n - 1; i += 2) sums += terms(Piece<2>{i});
  return n % 2 == 0 ? sums.sum() : sums.sum() + terms(Piece<1>{n - 1}).sum();
}

inline void copy(const Vector& from, Vector& to) {
  if (to.size() != from.size()) to.resize(from.size());
  in_pairs(from.size(), [from = from.data(), to = to.data()](auto at) { at(to) = at(from); });
}

/// y = x − h·d. It may be x itself.
inline void step_back(const Vector& x, double h, const double* d, Vector& y) {
  in_pairs(x.size(), [=, x = x.data(), y = y.data()](auto at) { at(y) = at(x) - h * at(d); });
}

}  // namespace ravine::detail

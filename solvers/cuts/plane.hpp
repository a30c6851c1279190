#pragma once

#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/problem/rows.hpp>

namespace ravine::detail {

/// A cut: the plane value + gᵀ(y − x), below which a convex function never goes.
struct Plane {
  static constexpr Index of_f = -1;

  Index side = of_f;  ///< or the side of the constraints that it is a cut of
  Vector x{}, g{};
  double value = 0;

  [[nodiscard]] double at(const Vector& y) const {
    return value + rise_between(g.data(), x.data(), y.data(), g.size());
  }
  /// The error to be expected in the value.
  [[nodiscard]] double rounding() const { return rounding_error(value, x, g); }
};

/// The cut of side j at x. That of a bound or a linear row is taken at 0, where it is exact.
inline Plane plane_of(const Rows& rows, Index j, const SideValues& values, const Vector& x) {
  if (rows[j].form == Side::Form::nonlinear) return {j, x, rows.gradient(j, values), values.c[j]};
  return {j, Vector::Zero(x.size()), rows.gradient(j, values), -rows[j].sign * rows[j].limit};
}

}  // namespace ravine::detail

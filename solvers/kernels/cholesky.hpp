#pragma once

#include <optional>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// A pivot that is known to be positive, and is a sum of numbers whose sizes add up to `size`. It is lifted
/// clear of their rounding, so that a singular matrix has a factor too.
inline double lifted_pivot(double pivot, double size) {
  return size > 0 ? std::max(pivot, 0.0) + 1e-14 * size : 1;
}

/// A positive definite matrix, held as LLᵀ, or a quasi-definite one as LSLᵀ with signs S.
class Cholesky {
 public:
  /// Of factor·Q − shift·I, from the lower triangle. There is none unless every pivot is positive.
  static std::optional<Cholesky> of(const Matrix& Q, double factor, double shift);
  /// Room for the factor of a quasi-definite matrix whose pivots have these signs.
  explicit Cholesky(Vector signs);
  /// Takes the lower triangle of factor·Q − shift·I as that matrix.
  void load(const Matrix& Q, double factor = 1, double shift = 0);
  /// Takes U·diag(weights)·Uᵀ from it, for a U with the size of `panel`.
  void subtract(Matrix& U, const Vector& weights);
  [[nodiscard]] Matrix panel() const;
  /// Factorises it, and lifts each pivot. The diagonal was summed from numbers of these sizes.
  void factorise_lifted(const Vector& sizes);

  /// LLᵀv.
  [[nodiscard]] Vector times(const Vector& v);
  /// (LSLᵀ)⁻¹v.
  [[nodiscard]] Vector solve(Vector v) const;

  double least_pivot = 1;  ///< of those that were lifted, as a share of its size

 private:
  bool factorise();

  Index n_, rows_;  ///< the latter with the padding
  Matrix L_;        ///< above the blocks on the diagonal, its memory is never touched
  Vector signs_, sizes_;
};

}  // namespace ravine::detail

// Q in an orthonormal basis that makes Q + μI cheap to factorise. No step depends on the basis.
#pragma once

#include <ravine/solvers/quadratic.hpp>

namespace ravine::detail {

/// v ↦ (Q + μI)⁻¹v.
using Inverse = std::function<Vector(const Vector&)>;

class Reduced {
 public:
  virtual ~Reduced() = default;

  [[nodiscard]] virtual Vector to_basis(const Vector& v) const = 0;
  [[nodiscard]] virtual Vector from_basis(const Vector& y) const = 0;
  virtual void multiply(const Vector& y, Vector& product) const = 0;
  /// Empty unless Q + μI is positive definite.
  [[nodiscard]] virtual Inverse invert(double mu) const = 0;

  Vector diagonal;
  Vector off_diagonal;  ///< the sum of the other absolute values in each row
};

/// factor·Q, from its lower triangle. Everything but a change of basis then costs O(n).
std::unique_ptr<Reduced> reduce_to_tridiagonal(const Matrix& Q, double factor);
/// By a permutation that keeps the Cholesky factor sparse.
std::unique_ptr<Reduced> reduce_fill(const SparseMatrix& Q);

}  // namespace ravine::detail

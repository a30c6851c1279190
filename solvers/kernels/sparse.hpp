// Two ways to solve a sparse symmetric system, and the choice between them.
#pragma once

#include <functional>

#include <Eigen/SparseCore>

#include <ravine/solvers/quadratic.hpp>

namespace ravine::detail {

using Ordering = Eigen::PermutationMatrix<Eigen::Dynamic>;
using LinearMap = std::function<Vector(const Vector&)>;

/// Reorders Q to keep its Cholesky factor sparse, as PᵀQP, and returns P.
Ordering reorder(SparseMatrix& Q);
/// Whether a Cholesky factorisation takes at most this many multiplications.
bool factorises_within(const SparseMatrix& Q, double work);
/// v ↦ (Q + shift·I)⁻¹v, by Cholesky's method. It is empty unless that matrix is positive definite.
LinearMap sparse_inverse(const SparseMatrix& Q, double shift);

/// Solves Qx = b until the residual is this share of b. NaN if the curvature is not positive, or if the
/// iteration does not converge.
Vector conjugate_gradients(const LinearMap& Q, const Vector& b, double share);

}  // namespace ravine::detail

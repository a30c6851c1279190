// Problems made of several smooth functions. They tell `r_mu` and `r0` their active pieces.
#pragma once

#include <ravine/solvers/problem.hpp>

namespace ravine {

/// Writes m values at x, and their gradients as the columns of an n×m matrix. Both arrive in the right size.
using Pieces = std::function<void(const Vector& x, Vector& values, Matrix& gradients)>;

/// The largest of the pieces. At a tie, the subgradient is that of the first.
Problem maximum_of(Pieces pieces, Index m, const Vector& x0);

/// How far a system of equations Sᵢ(x) = 0 is from being solved.
enum class Merit { max_square, max_abs, sum_abs, sum_square };

Problem merit_of(Pieces residuals, Index m, const Vector& x0, Merit merit = Merit::max_square);

}  // namespace ravine

// The functions of a whole array, with their first and second derivatives.
#pragma once

#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

/// The value at a. At a kink the gradient is a subgradient.
double whole_value(const Instruction& step, const Eigen::Map<const Vector>& a, Eigen::Map<Vector> gradient);

/// The Hessian times the slopes of the operand, after the instruction has run on these values.
Vector whole_curvature(const Instruction& step, const Vector& values, const Vector& slopes);

/// Refuses an `eigmax` whose matrix, among these elements, is not symmetric.
void require_symmetric(const Instruction& step, const double* elements);

}  // namespace ravine::detail

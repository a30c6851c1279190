// The instruction for a product of matrices, forwards and backwards. Each pointer is to all the elements of a
// program, or to their slopes or adjoints.
#pragma once

#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

/// result += the left factor from `left` times the right one from `right`.
void add_product(const Instruction& step, const double* left, const double* right, double* result);

/// With W the product's array in `weights`, adds W·Bᵀ and Aᵀ·W to the arrays of A and B in `adjoints`.
void pull_back_product(const Instruction& step, const double* weights, const double* elements,
                       double* adjoints);

}  // namespace ravine::detail

// One pass over the matrix of a space-dilation method, in the widest vectors that the processor has.
//
// Every sum has a fixed order: eight running sums by row modulo 8, folded in halves. So all targets with
// fused multiply-add give the same bits.
#pragma once

#include <cstddef>
#include <string>

namespace ravine::detail {

/// Rows are padded with zeros to a multiple of `row_block`, and columns to one of `column_block`.
inline constexpr std::ptrdiff_t row_block = 8;
inline constexpr std::ptrdiff_t column_block = 4;

/// All arrays are aligned to 64 bytes, and the vectors have `rows` components.
struct PassData {
  std::ptrdiff_t rows, columns;
  double* matrix;  ///< by columns
  const double* g;
  double* xi;
  double* direction;
  double* scratch;
};

/// B ← B + c·direction·ξᵀ; then ξ ← unit(Bᵀg) and direction ← Bξ. Returns ‖Bᵀg‖.
double factor_pass(const PassData& data, double c);

/// H ← H − c²·direction·directionᵀ; then direction ← Hg/√(gᵀHg). Returns √(gᵀHg).
/// Only the 8×8 blocks on and below the diagonal are used, so H is symmetric to the last bit.
double gram_pass(const PassData& data, double c);

/// The instruction set that the passes run on, such as "AVX2".
std::string vector_target();

}  // namespace ravine::detail

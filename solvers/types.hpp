#pragma once

#include <cstdint>
#include <stdexcept>

#include <Eigen/Core>

// Eigen picks its allocator by the instruction set, so a vector made under -march=native could not be freed
// by a portable library. The CMake targets fix the alignment on both sides.
static_assert(EIGEN_MAX_ALIGN_BYTES == 64, "compile with -DEIGEN_MAX_ALIGN_BYTES=64, as ravine is");

namespace ravine {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Index = Eigen::Index;
using Count = std::int64_t;

/// Bad input. The message names the cause. A run that goes badly is a Status, never an exception.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace ravine

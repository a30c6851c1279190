#pragma once

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// A point with the value and a subgradient there.
struct Point {
  Vector x, g;
  double f = infinity;
};

}  // namespace ravine::detail

// The evidence that a problem has no minimum.
#pragma once

#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// For a claim of `unbounded`, sets `has_ray` if the line from the first feasible point through the last
/// point keeps to the constraints, and f falls along it by more than rounding can explain.
Claim with_ray(Runner& run, Claim claim);

}  // namespace ravine::detail

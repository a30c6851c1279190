#pragma once

#include <ravine/solvers/core/plan.hpp>
#include <ravine/solvers/quadratic.hpp>

namespace ravine::detail {

/// The trust-region iteration on a smooth function without constraints.
Claim iterate_trust_region(Runner& run, const StepOptions& settings);

}  // namespace ravine::detail

#pragma once

#include <ravine/solvers/quadratic.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// The trust-region iteration on a smooth function without constraints.
Claim iterate_trust_region(Runner& run, const StepOptions& settings);

}  // namespace ravine::detail

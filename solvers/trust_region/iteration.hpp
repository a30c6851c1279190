#pragma once

#include <ravine/solvers/quadratic.hpp>
#include <ravine/solvers/run.hpp>

namespace ravine::detail {

/// The trust-region iteration on a smooth function without constraints.
Ending iterate_trust_region(Run& run, const StepOptions& settings);

}  // namespace ravine::detail

// The steps of quadratic.hpp as methods. See docs/methods.md.
#pragma once

#include <ravine/solvers/options.hpp>
#include <ravine/solvers/quadratic.hpp>

namespace ravine {

/// On a `ball_problem`, the step itself: Result::details then holds `multiplier` and `tangent_steps`, where
/// the rule has them. On a smooth problem, the trust-region iteration with that step.
Result trust_region(const Problem& problem, const Options& options = {}, const StepOptions& settings = {});

}  // namespace ravine

// The start of a run with constraints.
#pragma once

#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Runs the method's loop, unless the constraints leave it nothing to do. If f or a row is not finite at the
/// start, the loop begins again a little inside them.
Claim run_loop(Task& task, Runner& run, const Plan& plan);

}  // namespace ravine::detail

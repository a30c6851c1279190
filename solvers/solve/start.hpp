// The start of a run with constraints.
#pragma once

#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Moves the start inside the bounds that the equalities have moved it out of. Returns false if no point
/// meets both.
bool place_start(Task& task);

/// Runs the method's loop. If f or a row is not finite at the start, the loop begins again a little inside
/// the constraints.
Claim run_loop(Task& task, Runner& run, const Plan& plan);

}  // namespace ravine::detail

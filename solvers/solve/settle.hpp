// From a method's claim, through the check, to the ending of the run.
#pragma once

#include <ravine/solvers/cuts/trail.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Checks the claim as the options ask, and each later one if the method goes on from the point that refutes
/// it. The trail may be null, and `matrices` is that of the method's Traits.
Ending settle(Runner& run, Claim claim, const Trail* trail, int matrices);

}  // namespace ravine::detail

// A second opinion for methods whose own stop says little: short steps also occur far from any minimiser.
#pragma once

#include <ravine/solvers/core/rest.hpp>

namespace ravine::detail {

/// Runs r-alpha from the best point. The ending is `stalled` if it gets more than eps lower, and else
/// `converged`. Its evaluations are counted, but its points are not credited to the method.
Ending confirm(Runner& run, const std::string& why_stopped);

}  // namespace ravine::detail

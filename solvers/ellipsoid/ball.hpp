// The choice of the ball, and the test of what the papers take on trust: that it holds a minimiser.
#pragma once

#include <ravine/solvers/ellipsoid/search.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Searches the given ball, or ever larger ones if none is given.
Claim search_ball(Runner& run, Search& search, const Result* resume);

}  // namespace ravine::detail

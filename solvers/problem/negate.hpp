#pragma once

#include <ravine/solvers/problem.hpp>

namespace ravine::detail {

/// The same problem in terms of −f. A maximisation becomes a minimisation, and the other way round.
Problem negated(Problem problem);

}  // namespace ravine::detail

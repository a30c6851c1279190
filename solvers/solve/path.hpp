// The one path of a run: prepare the problem, run the method's loop, check its answer, make the result.
#pragma once

#include <ravine/solvers/methods.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Throws InputError for bad input.
Result follow(const Problem& problem, const Options& options, const Plan& plan);

/// Hands the method a minimisation that begins at the point of a warm start, and gives its result and its
/// progress the user's own sign.
Result as_minimisation(const Problem& problem, const Options& options, const Method& method);

/// For a method that knows nothing of Problem::scaling. It is handed the scaled problem, and all that comes
/// out is in the problem's own variables.
Result run_scaled(const Method& method, const Problem& problem, const Options& options);

}  // namespace ravine::detail

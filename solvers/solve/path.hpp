// The one path of a run: prepare the problem, run the method's loop, check its answer, make the result.
#pragma once

#include <ravine/solvers/methods.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// The key of Result::details that marks a run whose method steered by f*.
inline constexpr const char* told_f_star_detail = "told_f_star";

/// Throws InputError for bad input.
Result follow(const Problem& problem, const Options& options, const Plan& plan);

/// For a method that knows nothing of Problem::scaling. It is handed the scaled problem, and all that comes
/// out is in the problem's own variables.
Result run_scaled(const Method& method, const Problem& problem, const Options& options);

}  // namespace ravine::detail

#pragma once

#include <ravine/solvers/bfgs.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

Plan plan_bfgs(const Problem& problem, const BfgsOptions& settings);

void add_bfgs(Recipes& recipes);
/// Adds nothing if ravine was built without NLopt.
void add_nlopt_methods(Recipes& recipes);

}  // namespace ravine::detail

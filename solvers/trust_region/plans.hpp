#pragma once

#include <ravine/solvers/run/plan.hpp>
#include <ravine/solvers/trust_region.hpp>

namespace ravine::detail {

Plan plan_trust_region(const Problem& problem, const StepOptions& settings);

void add_trust_region_methods(Recipes& recipes);

}  // namespace ravine::detail

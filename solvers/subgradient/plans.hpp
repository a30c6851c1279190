#pragma once

#include <ravine/solvers/run/plan.hpp>
#include <ravine/solvers/subgradient.hpp>

namespace ravine::detail {

Plan plan_sdg(const Problem& problem, const SdgOptions& settings);
Plan plan_subgradient(const Problem& given, const SubgradientOptions& settings);
Plan plan_amsg2p(const Problem& problem, const Amsg2pOptions& settings);

void add_sdg(Recipes& recipes);
void add_subgradient(Recipes& recipes);
void add_amsg2p(Recipes& recipes);

}  // namespace ravine::detail

#pragma once

#include <ravine/solvers/r_algorithm.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

Plan plan_r_alpha(const Problem& problem, const RAlphaOptions& settings);
Plan plan_r_mu(const Problem& problem, const RMuOptions& settings);
Plan plan_r0(const Problem& problem, const R0Options& settings);

void add_r_alpha(Recipes& recipes);
void add_r_mu_and_r0(Recipes& recipes);

}  // namespace ravine::detail

#pragma once

#include <ravine/solvers/bundle.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

Plan plan_bundle(const Problem& problem, const BundleOptions& settings);

void add_bundle(Recipes& recipes);

}  // namespace ravine::detail

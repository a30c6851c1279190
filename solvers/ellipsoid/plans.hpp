#pragma once

#include <ravine/solvers/ellipsoid.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

Plan plan_emshor(const Problem& problem, const EllipsoidOptions& settings);
Plan plan_ellipsoid_b(const Problem& problem, const EllipsoidOptions& settings);
Plan plan_ellipsoid_h(const Problem& problem, const EllipsoidOptions& settings);

void add_ellipsoid_methods(Recipes& recipes);

}  // namespace ravine::detail

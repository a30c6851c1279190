// Relations as a user writes them, turned into bounds, linear rows and nonlinear rows.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

/// Sets `constraints` and `convex_constraints`. docs/functions.md says which rows a relation gives.
void set_constraints(Problem& problem, const std::vector<Relation>& relations, const Symbols& symbols);

}  // namespace ravine::detail

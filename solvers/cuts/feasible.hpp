// The search for a feasible point, which every method shares.
#pragma once

#include <ravine/solvers/cuts/subproblem.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Moves the bundle's centre until it is feasible, whatever f does. Returns a claim if it cannot.
std::optional<Claim> seek_feasible(Runner& run, Bundle& cuts, Subproblem& steps);
/// The same from the point that the run evaluated last, with cuts of its own. That point is then feasible.
std::optional<Claim> seek_feasible(Runner& run);

/// A margin for steps near x that keeps them clear of the rounding of the rows.
inline double hair(const Vector& x) { return 16 * row_tolerance * std::max(1.0, x.norm()); }

}  // namespace ravine::detail

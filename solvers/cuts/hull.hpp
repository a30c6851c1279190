#pragma once

#include <functional>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Whether the convex hull of a set has a point of norm `small` or less. The set is given by one member, and
/// by a function that finds the member with the least inner product with a vector.
bool hull_holds_zero(const Vector& member, const std::function<Vector(const Vector&)>& least, double small);

}  // namespace ravine::detail

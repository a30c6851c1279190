#pragma once

#include <limits>

namespace ravine::detail {

inline constexpr double machine_eps = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// A descent that gets this far has not turned and never will. Squares of coordinates are still finite.
inline constexpr double farthest = 1e140;

constexpr double square(double t) { return t * t; }
/// The subgradient of |t|, which is 0 at 0.
constexpr double sign(double t) { return (t > 0 ? 1.0 : 0.0) - (t < 0 ? 1.0 : 0.0); }

}  // namespace ravine::detail

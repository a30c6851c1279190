// The line search of r-mu and r0, which finds kinks to rounding.
#pragma once

#include <ravine/solvers/metric/space.hpp>
#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Finds the least step along −d at which cos(Bᵀg⁺, Bᵀg) ≤ μ. For μ = 0 that is the minimiser along the ray.
class LineSearch {
 public:
  LineSearch(Runner& run, Space& space, double mu) : run_(run), space_(space), mu_(mu) {}

  /// Moves `here` there, with the subgradient just past the end of the step. Returns an ending if it cannot.
  /// The point counts as found when that subgradient's plane passes within `tolerance` of f there.
  std::optional<Ending> step(Point& here, double tolerance);

 private:
  struct Trial : Point {
    double h = 0;
    double slope = 0;   ///< of f along the ray
    double excess = 0;  ///< positive before the end of the step, and not beyond it

    [[nodiscard]] double tangent(double at) const { return f + slope * (at - h); }
  };

  bool is_beyond(const Vector& from, double h, double tolerance);
  [[nodiscard]] double between() const;

  Runner& run_;
  Space& space_;
  double mu_;
  Trial low_, high_, trial_;
  double length_ = 1;  ///< of the last real step, as the guess for the next
};

}  // namespace ravine::detail

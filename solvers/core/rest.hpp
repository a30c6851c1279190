// How a method tells that it has come to rest.
#pragma once

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/plan.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {

/// The ending of a search that found no further fall: `converged`, unless rounding could hide a fall of eps.
inline Ending at_rest(const Run& run, double floor, std::string message) {
  if (floor <= run.options().eps) return {Status::converged, std::move(message)};
  return {Status::precision_limit,
          concat("the rounding error of f is about ", floor, ", above eps = ", run.options().eps)};
}

/// That settles it for a convex function. Any other may be at a maximum or a saddle point.
inline Claim at_zero_gradient(const Run& run, double floor) {
  const std::string why = "the subgradient is 0";
  if (run.problem().convex || run.options().stop == Stop::target) return at_rest(run, floor, why);
  return tentative(why);
}

/// Tells when a method has made no headway for a while.
class Standstill {
 public:
  Standstill(Run& run, Index patience) : run_(run), patience_(patience) {}

  /// Call once per iteration.
  bool reached() {
    if (run_.result().f < mark_ - run_.tolerance() / 100) {
      mark_ = run_.result().f;
      idle_ = 0;
    }
    return ++idle_ > patience_;
  }
  [[nodiscard]] std::string message() const {
    return "f has not fallen for " + std::to_string(patience_) + " iterations";
  }

 private:
  Run& run_;
  Index patience_, idle_ = 0;
  double mark_ = infinity;
};

}  // namespace ravine::detail

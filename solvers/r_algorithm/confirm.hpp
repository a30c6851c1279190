// A second opinion for methods whose own stop says little: short steps also occur far from any minimiser.
#pragma once

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/run.hpp>

namespace ravine::detail {

/// Runs r-alpha from the best point. The ending is `stalled` if it gets more than eps lower, and else
/// `converged`. Its evaluations are counted, but its points are not credited to the method.
Ending confirm(Run& run, const std::string& why_stopped);

/// That settles it for a convex function. Any other may be at a maximum or a saddle point, and is probed.
Ending at_zero_gradient(Run& run, double floor);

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

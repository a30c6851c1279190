// The r(α)-algorithm on an unconstrained function.
#pragma once

#include <ravine/solvers/core/point.hpp>
#include <ravine/solvers/core/rest.hpp>
#include <ravine/solvers/core/rounding.hpp>
#include <ravine/solvers/core/runner.hpp>
#include <ravine/solvers/r_algorithm.hpp>
#include <ravine/solvers/r_algorithm/space.hpp>

namespace ravine::detail {

class Descent {
 public:
  Descent(Runner& run, const RAlphaOptions& settings);

  /// Takes the function to minimise, which must call Run::evaluate, and evaluates it at x.
  void start(Function objective, const Vector& x);
  /// Descends, and restarts from the best point until a restart gains no more than the tolerance.
  Ending minimise(double tolerance);
  /// One restart. It ends early, as `stalled`, once f is down to `enough`.
  Ending restart(double tolerance, double enough = -infinity);

  /// Tries a few points around the best one, unless f is convex.
  bool falls_nearby(double tolerance);

  [[nodiscard]] const Point& best() const { return best_; }
  [[nodiscard]] double floor() const { return floor_.value(); }

 private:
  Ending descend(double h, double tolerance, double margin, double enough);
  std::optional<Ending> march();
  /// Moves to the trial point, unless f or g is not finite there.
  bool evaluate_trial();

  Runner& run_;
  RAlphaOptions given_, settings_;
  Function objective_;
  Space space_;
  RoundingFloor floor_;
  Point here_, best_;
  Vector trial_;
  double h_ = 0;
  double swing_ = 0;  ///< by how much f could vary along the last march
};

}  // namespace ravine::detail

// The r(α)-algorithm on an unconstrained function.
#pragma once

#include <ravine/solvers/metric/dilation.hpp>
#include <ravine/solvers/metric/space.hpp>
#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/r_algorithm.hpp>
#include <ravine/solvers/run/rest.hpp>

namespace ravine::detail {

class Descent {
 public:
  /// The objective must call Run::evaluate.
  Descent(Runner& run, const RAlphaOptions& settings, Function objective);

  /// Descends from x, with B = I and the first step h0.
  Claim minimise(const Vector& x);
  /// Goes on from a point that is `fall` lower than the last descent got, and with its B.
  Claim resume(const Vector& x, double fall);

  [[nodiscard]] const Point& best() const { return best_; }
  [[nodiscard]] double floor() const { return floor_.value(); }

 private:
  bool start(const Vector& x);
  Claim descend();
  std::optional<Ending> march();
  /// Moves to the trial point, unless f or g is not finite there.
  bool evaluate_trial();

  Runner& run_;
  RAlphaOptions settings_;
  Function objective_;
  Dilation B_;
  Space space_{B_};
  RoundingFloor floor_;
  Point here_, best_;
  Vector trial_;
  double slowly_;  ///< the rate at which `least_h_` falls
  double h_ = 0, least_h_ = 0;
  double swing_ = 0;  ///< by how much f could vary along the last march
};

}  // namespace ravine::detail

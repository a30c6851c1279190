// r-alpha with constraints, through an exact penalty.
#pragma once

#include <ravine/solvers/r_algorithm/descent.hpp>

namespace ravine::detail {

class PenalisedDescent {
 public:
  PenalisedDescent(Runner& run, const RAlphaOptions& settings);
  PenalisedDescent(const PenalisedDescent&) = delete;
  PenalisedDescent& operator=(const PenalisedDescent&) = delete;

  Claim minimise(const Vector& x, double tolerance);
  Claim resume(const Vector& x, double /*fall*/) { return minimise(x, run_.tolerance()); }
  Matrix metric() { return descent_.metric(); }

 private:
  double evaluate(const Vector& z, Vector& g);
  void raise_weights(const Vector& z);
  /// Tries Newton's method, and then minimises the penalty alone. Returns a claim unless that gives a
  /// feasible point.
  std::optional<Claim> seek_feasible(const Vector& z);

  Runner& run_;
  Descent descent_;
  Vector weights_;  ///< 0 until a side is first broken
  Vector slope_;    ///< of the penalty, in the problem's variables
  bool with_f_ = true;
};

}  // namespace ravine::detail

// What the methods without a line search share: the current point, a step that backs off from NaN, and two
// stops.
#pragma once

#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/run/rest.hpp>

namespace ravine::detail {

class Walk : public Point {
 public:
  /// Evaluates the start. With `to_f_star`, the walk is over once f − f* ≤ eps.
  Walk(Runner& run, bool to_f_star);

  /// x ← x − h·d, with h halved until f is finite there. This is one iteration.
  void step(double h, const Eigen::Ref<const Vector>& d);
  /// Goes back to the best point. This is one iteration.
  void return_to_best();
  /// Set once the walk is over: at the target, at g = 0, or where f is not finite.
  [[nodiscard]] const std::optional<Claim>& ending() const { return ending_; }

  /// The point breaks a constraint, and f and g are those of the largest violation.
  bool outside = false;

 private:
  bool evaluate();

  Runner& run_;
  bool to_f_star_;
  Vector from_;
  std::optional<Claim> ending_;
};

}  // namespace ravine::detail

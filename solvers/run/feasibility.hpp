// How the point that a run evaluated last stands with the constraints.
#pragma once

#include <ravine/solvers/problem/task.hpp>
#include <ravine/solvers/result.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {

class Feasibility {
 public:
  /// `variables` are the method's, or null if it has the problem's own.
  Feasibility(const Task& task, const Variables* variables);

  /// Evaluates all sides at x, which is the point that was asked for, moved inside the bounds.
  void evaluate(const Vector& asked, const Vector& x);
  /// Decides whether they hold. Returns whether x is the nearest miss of a run with no feasible point.
  bool judge(double f, const Vector& x, const Vector& g, double eps, bool any_feasible);

  [[nodiscard]] const SideValues& sides() const { return sides_; }
  [[nodiscard]] bool feasible() const { return feasible_; }
  [[nodiscard]] bool finite(double f, const Vector& g) const {
    return std::isfinite(f) && g.allFinite() && unusable_ < 0;
  }
  /// The largest violation of a side at x.
  [[nodiscard]] double largest() const { return largest_; }
  /// The violation that the method should mend, and its gradient in the method's variables.
  [[nodiscard]] double violation() const { return violation_; }
  [[nodiscard]] const Vector& violation_gradient() const { return violation_gradient_; }
  void prefer_first_violation() { first_violation_ = true; }
  [[nodiscard]] bool must_meet(Index j) const { return variables_ == nullptr || !task_.settled[j]; }
  /// What the message of this ending should say of the constraints.
  [[nodiscard]] std::string blame(Status status, bool any_feasible) const;

  double inset = 0;  ///< how far inside its bounds a variable is held

 private:
  void find_violation();

  const Task& task_;
  const Variables* variables_;
  SideValues sides_;
  bool feasible_ = true, first_violation_ = false;
  double violation_ = 0, largest_ = 0;
  Vector violation_gradient_;
  Index unusable_ = -1;             ///< a side that is not finite, or broken with no finite gradient
  Index blamed_ = -1;               ///< the same, at the last point where anything was not finite
  Index most_broken_ = -1;          ///< at the nearest miss, while no point is feasible
  double nearest_miss_ = infinity;  ///< as a distance
};

}  // namespace ravine::detail

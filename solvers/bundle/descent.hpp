// The bundle method's loop, which the check of an answer uses too.
#pragma once

#include <ravine/solvers/bundle/conclusion.hpp>
#include <ravine/solvers/bundle/merit.hpp>
#include <ravine/solvers/run/runner.hpp>

namespace ravine::detail {

/// What a descent is for, if not simply for the minimum.
struct Aim {
  /// The point to prove, for as long as none is more than eps lower.
  const Point* answer = nullptr;
  double demand = infinity;  ///< a feasible point that is this much lower than the answer ends the descent
};

/// descent.cpp has the rules and the stop, step.cpp the taking of one step, and feasible.cpp the way to the
/// constraints.
class BundleDescent {
 public:
  /// The run must be in the problem's own variables. An alpha of 1 means no dilation.
  BundleDescent(Runner& run, double eps, double alpha, Aim aim = {});

  /// Evaluates the first centre. The first step has this length, and 0 means to begin with level steps.
  void start(const Vector& x, double length);
  Conclusion descend();

  [[nodiscard]] Model& model() { return model_; }
  /// The best feasible point so far. Its f is infinite if there is none.
  [[nodiscard]] const Point& best() const { return best_; }
  /// That point is more than eps below the answer, and more than rounding.
  [[nodiscard]] bool refutes() const;

 private:
  using Kind = Conclusion::Kind;
  using End = std::optional<Conclusion>;

  End iterate();
  End test_level();
  End conclude(const Point& answer, const std::optional<Move>& move);
  bool probe();
  End mend();
  /// The fall that is worth a step: eps, or less without convexity, or more where rounding would hide that.
  [[nodiscard]] double least_fall() const;
  [[nodiscard]] End lost_in_rounding() const;

  End take(const Move& move, double promise, bool level);
  double search(const Move& move, double promise, bool level, double theta);
  void learn(const Move& move, double promise, double rho);
  void evaluate(const Vector& x);
  void keep_cuts();

  End blocked_by_rows();
  End seek_feasible();

  Runner& run_;
  const Task& task_;
  double eps_, alpha_;
  Aim aim_;
  Model model_;
  MeritFunction merit_;
  Sample trial_;
  Point best_;
  double t_ = 0;
  double share_ = 1;                  ///< of the centre's violations that a step is asked to remove
  double reach_ = 0;                  ///< the longest first trial of a level step
  std::optional<double> local_from_;  ///< the merit at which the test for a local minimum began
  int remedies_ = 0;                  ///< how many have been tried since f last fell by eps
  double f_at_remedy_ = infinity;
  bool probed_ = false;
  bool walled_ = false;  ///< the last search met a point where f is not finite
};

}  // namespace ravine::detail

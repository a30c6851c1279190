// The one implementation of Run. A method sees the problem through it, in the variables of the task; the
// result and the callback are always in the problem's own.
#pragma once

#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/run.hpp>
#include <ravine/solvers/run/feasibility.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {

class Runner final : public Run {
 public:
  /// With `own_variables`, the method sees the problem's own.
  Runner(const Task& task, const Options& options, Meter& meter, Count default_iterations,
         bool own_variables);

  double evaluate(const Vector& z, Vector& g) override;
  void evaluate_hessian(const Vector& z, Matrix& H) const override;
  /// What the problem's functions of these names give. Call them only if it has them.
  [[nodiscard]] std::vector<Vector> active_gradients(const Vector& z, double tolerance) const;
  [[nodiscard]] Vector least_gradient(const Vector& z, double tolerance, const Vector& v) const;
  void next_iteration() override {
    if (options_.callback || iteration_count() >= max_iterations_) report_iteration();
    ++iteration_count();
  }
  Ending aside(Finds finds, const std::function<Ending()>& check) override;
  void accept(const Vector& z, double f) override;

  [[nodiscard]] double violation() const override { return feasibility_.violation(); }
  [[nodiscard]] const Vector& violation_gradient() const override {
    return feasibility_.violation_gradient();
  }
  void prefer_first_violation() override { feasibility_.prefer_first_violation(); }
  [[nodiscard]] const Rows& rows() const { return task_.rows; }
  /// At the point evaluated last: f and all sides of the constraints, with gradients in the problem's
  /// variables; whether they hold; and whether f, g and the broken sides are all finite.
  [[nodiscard]] const SideValues& sides() const { return feasibility_.sides(); }
  [[nodiscard]] const Vector& gradient() const { return g_; }
  [[nodiscard]] bool feasible() const { return feasibility_.feasible(); }
  [[nodiscard]] bool finite(double f, const Vector& g) const { return feasibility_.finite(f, g); }
  /// The method has this side to meet.
  [[nodiscard]] bool must_meet(Index j) const { return feasibility_.must_meet(j); }
  /// Moves z inside the bounds, unless the change of variables has made rows of them.
  void project(Vector& z) const;

  [[nodiscard]] double tolerance() const override { return tolerance_; }
  /// Its start, radius and size are in the method's variables.
  [[nodiscard]] const Problem& problem() const override { return shown_ ? *shown_ : task_.problem; }
  [[nodiscard]] const Options& options() const override { return options_; }
  [[nodiscard]] Result& result() override { return result_; }

  [[nodiscard]] const Task& task() const { return task_; }
  /// The change from the method's variables to the problem's, if there is one.
  [[nodiscard]] const Variables* variables() const { return variables_; }
  [[nodiscard]] Vector in_problem(const Vector& z) const;
  /// A gradient with respect to the method's variables.
  [[nodiscard]] Vector in_method(const Vector& g) const;
  /// The best and the last point, in the method's variables.
  [[nodiscard]] const Vector& best() const { return variables_ != nullptr ? best_ : result_.x; }
  [[nodiscard]] const Vector& last() const { return variables_ != nullptr ? last_ : result_.x_last; }
  /// The recent rounding error of f that the method cannot see, since it comes from rounding x.
  [[nodiscard]] double hidden_rounding() const { return hidden_rounding_.value(); }

  /// Makes the first evaluation halt the run if it is not finite, so that the path can move the start.
  void halt_at_bad_start() { halts_at_bad_start_ = true; }
  /// Shows the method the task's start, after the path has moved it.
  void take_start();
  /// Is told of every evaluation, in the problem's variables.
  std::function<void(const Vector& x, double f, const Vector& g)> watch;
  /// Runs the check of the answer in a run of its own, in the problem's variables. It has what is left of the
  /// budgets, and no more than this many evaluations. Nothing that it finds is credited to the method.
  void lend(Count evaluations, const std::function<void(Runner&)>& check);
  /// The value at x0, if that is feasible.
  [[nodiscard]] double first_f() const { return first_f_; }
  Result finish(Ending ending);

 private:
  auto guarded(const auto& work) const;
  [[noreturn]] void fail(const std::exception& error) const;
  double call(const Function& function, const Vector& x, Vector& g) const;
  void require_length(const Vector& g) const;
  double evaluate_inside(const Vector& z, Vector& g);
  /// A saddle problem has no best point but its last.
  [[nodiscard]] bool improves(double f) const { return !(f >= result_.f) || task_.problem.is_saddle(); }
  void record(const Vector& z, const Vector& x, double f);
  Count& iteration_count() { return aside_iterations_ ? *aside_iterations_ : result_.iterations; }
  void report_iteration();
  bool notify();

  const Task& task_;
  const Options& options_;
  Meter& meter_;
  const Variables* variables_;
  std::optional<Problem> shown_;
  Result result_;
  Count max_iterations_;
  double tolerance_;
  Vector asked_, x_, g_, best_, last_;  ///< used where there are constraints or new variables
  RoundingFloor hidden_rounding_;
  Feasibility feasibility_;
  double first_f_ = not_a_number;
  Vector previous_;  ///< the point that the callback saw last
  bool halts_at_bad_start_ = false;
  bool credited_ = true;  ///< the points are the method's own
  std::optional<Count> aside_iterations_;
  Count notified_at_ = 0;
};

}  // namespace ravine::detail

// The one implementation of Run. A method sees the problem through it, in the variables of the task; the
// result and the callback are always in the problem's own.
#pragma once

#include <ravine/solvers/core/task.hpp>
#include <ravine/solvers/run.hpp>

namespace ravine::detail {

class Runner final : public Run {
 public:
  /// With `own_variables`, the method sees the problem's own.
  Runner(const Task& task, const Options& options, Count default_iterations, bool own_variables);

  double evaluate(const Vector& z, Vector& g) override;
  void evaluate_hessian(const Vector& z, Matrix& H) const override;
  /// What the problem's functions of these names give. Call them only if it has them.
  [[nodiscard]] std::vector<Vector> active_gradients(const Vector& z, double tolerance) const;
  [[nodiscard]] Vector least_gradient(const Vector& z, double tolerance, const Vector& v) const;
  void next_iteration() override;
  Ending aside(Finds finds, const std::function<Ending()>& check) override;
  void accept(const Vector& z, double f) override { record(z, in_problem(z), f); }

  [[nodiscard]] double violation() const override { return violation_; }
  [[nodiscard]] const Vector& violation_gradient() const override { return violation_gradient_; }
  void prefer_first_violation() override { first_violation_ = true; }

  [[nodiscard]] double tolerance() const override { return tolerance_; }
  /// Its start, radius and size are in the method's variables.
  [[nodiscard]] const Problem& problem() const override { return shown_ ? *shown_ : task_.problem; }
  [[nodiscard]] const Options& options() const override { return options_; }
  [[nodiscard]] Result& result() override { return result_; }

  /// The change from the method's variables to the problem's, if there is one.
  [[nodiscard]] const Variables* variables() const { return variables_; }
  [[nodiscard]] Vector in_problem(const Vector& z) const;
  /// The best and the last point, in the method's variables.
  [[nodiscard]] const Vector& best() const { return variables_ != nullptr ? best_ : result_.x; }
  [[nodiscard]] const Vector& last() const { return variables_ != nullptr ? last_ : result_.x_last; }
  /// The recent rounding error of f that the method cannot see, since it comes from rounding x.
  [[nodiscard]] double hidden_rounding() const { return hidden_rounding_; }

  Result finish(Ending ending);

 private:
  using Clock = std::chrono::steady_clock;

  auto guarded(const auto& work) const;
  double call(const Function& function, const Vector& x, Vector& g) const;
  [[nodiscard]] Vector in_method(const Vector& g) const;
  void require_length(const Vector& g) const;
  void evaluate_constraints(const Vector& x);
  void record(const Vector& z, const Vector& x, double f);
  void check_clock_and_interrupt() const;
  bool notify();
  [[nodiscard]] double seconds() const;

  const Task& task_;
  const Options& options_;
  const Variables* variables_;
  std::optional<Problem> shown_;
  Result result_;
  Count max_iterations_;
  double tolerance_;
  Vector x_, g_, best_, last_;  ///< used where the variables are changed
  double hidden_rounding_ = 0;
  double violation_ = 0;
  Vector violation_gradient_, scratch_, previous_;
  bool first_violation_ = false;
  bool credited_ = true;  ///< the points are the method's own
  std::optional<Count> aside_iterations_;
  Count notified_at_ = 0;
  Clock::time_point start_ = Clock::now();
};

}  // namespace ravine::detail

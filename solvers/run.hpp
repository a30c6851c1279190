// The bookkeeping that all methods share: counting, budgets, the best point and the callback.
// A method is a loop over `evaluate` and `next_iteration`, handed to `run_method`.
#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <string>

#include <ravine/solvers/options.hpp>
#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/result.hpp>

namespace ravine {

/// What a method can take and what it needs. Any other problem gets `not-applicable`.
struct Traits {
  bool takes_constraints = false;
  bool takes_saddles = false;
  bool needs_f_star = false;
  bool needs_smooth = false;
  int matrices = 0;                    ///< how many n×n matrices it keeps, so that too large an n is refused
  Count default_iterations = 1000000;  ///< the budget where the options give none
};

struct Ending {
  Status status;
  std::string message;
};

/// When a budget runs out or the target is reached, `evaluate` and `next_iteration` do not return: they
/// unwind to `run_method`. So a method needs no checks of its own, and must not use `catch (...)`.
class Run {
 public:
  /// f at x, with a subgradient in g. The constraints are evaluated too.
  double evaluate(const Vector& x, Vector& g);
  /// For a problem that has one. It does not count as an evaluation. Where it is not finite, H is left as it
  /// is.
  void evaluate_hessian(const Vector& x, Matrix& H) const;
  /// Call before each move. The point evaluated last is the iterate that the callback sees.
  void next_iteration();
  /// Runs a check of the answer. It adds to the evaluations, and leaves the iterations, the last point and
  /// the gap bound as they were. So too the best point, unless what the check finds is the method's own work.
  enum class Finds { own, foreign };
  Ending aside(Finds finds, const std::function<Ending()>& check);
  /// Takes a point that was evaluated as feasible, although it violates a constraint by a negligible amount.
  void accept(const Vector& x, double f) { record(x, f); }

  /// At the point evaluated last: the largest violation of a constraint, 0 if none, and its subgradient.
  [[nodiscard]] double violation() const { return violation_; }
  [[nodiscard]] const Vector& violation_gradient() const { return violation_gradient_; }
  /// Makes `violation` speak of the first violated constraint.
  void prefer_first_violation() { first_violation_ = true; }

  /// The tolerance for the method's own test: eps, or far less when the run is to stop at a target.
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Options& options() const { return options_; }
  /// The result so far. A method may set its gap_bound, radius and details.
  [[nodiscard]] Result& result() { return result_; }

 private:
  using Clock = std::chrono::steady_clock;
  friend Result run_method(const Problem&, const Options&, const Traits&, const std::function<Ending(Run&)>&);

  Run(const Problem& problem, const Options& options, const Traits& traits);
  double call(const Function& function, const Vector& x, Vector& g) const;
  [[noreturn]] void fail(const std::exception& error) const;
  void evaluate_constraints(const Vector& x);
  void record(const Vector& x, double f);
  void check_clock_and_interrupt() const;
  bool notify();
  Result finish(Ending ending);
  [[nodiscard]] double seconds() const;

  const Problem& problem_;
  const Options& options_;
  Result result_;
  Count max_iterations_;
  double tolerance_;
  double violation_ = 0;
  Vector violation_gradient_, scratch_, previous_;
  bool first_violation_ = false;
  bool credited_ = true;  ///< the points are the method's own
  std::optional<Count> aside_iterations_;
  Count notified_at_ = 0;
  Clock::time_point start_ = Clock::now();
};

/// Checks the input, runs the method's loop, and makes the result. Throws InputError for bad input.
Result run_method(const Problem& problem, const Options& options, const Traits& traits,
                  const std::function<Ending(Run&)>& loop);

}  // namespace ravine

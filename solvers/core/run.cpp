#include <cmath>
#include <utility>

#include <ravine/solvers/core/clock.hpp>
#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/kernels/pass.hpp>
#include <ravine/solvers/run.hpp>

namespace ravine {
namespace {

using detail::concat;

/// Unwinds a method's loop. It is no std::exception, so that a method's own handlers let it pass.
struct Halt {
  Ending ending;
};

[[noreturn]] void halt(Status status, const auto&... message) { throw Halt{{status, concat(message...)}}; }

/// With a target, a method's own test only has to end a run that can gain nothing more.
constexpr double target_tolerance_share = 1e-6;

/// A value below this is on its way to overflow.
constexpr double bottomless = -1e270;

/// Why this method cannot take this problem, if it cannot.
const char* obstacle(const Problem& problem, const Options& options, const Traits& traits) {
  const bool to_target = options.stop == Stop::target;
  if (problem.is_saddle() && !traits.takes_saddles) return "this method does not look for saddle points";
  if (!problem.constraints.empty() && !traits.takes_constraints) return "this method takes no constraints";
  if (traits.needs_smooth && !problem.smooth && !problem.hessian)
    return "this method needs a smooth function";
  if (traits.needs_f_star && !problem.f_star) return "this method needs f*, which the function does not give";
  if (to_target && !problem.f_star)
    return "stopping at the target needs f*, which the function does not give";
  if (to_target && problem.is_saddle()) return "f - f* is no measure of the way to a saddle point";
  return nullptr;
}

}  // namespace

Run::Run(const Problem& problem, const Options& options, const Traits& traits)
    : problem_(problem),
      options_(options),
      max_iterations_(options.max_iterations.value_or(traits.default_iterations)),
      tolerance_(options.stop == Stop::target ? options.eps * target_tolerance_share : options.eps),
      violation_gradient_(problem.constraints.empty() ? 0 : problem.n()),
      scratch_(violation_gradient_.size()) {}

double Run::evaluate(const Vector& x, Vector& g) {
  if (result_.evaluations == options_.max_evaluations) {
    halt(Status::evaluation_limit, "reached the limit of ", result_.evaluations, " evaluations");
  }
  if (options_.time_limit || options_.interrupt != nullptr) check_clock_and_interrupt();
  ++result_.evaluations;
  const double f = call(problem_.f, x, g);
  if (!problem_.constraints.empty()) evaluate_constraints(x);
  result_.f_last = f;
  result_.x_last = x;
  if (violation_ == 0 && std::isfinite(f)) record(x, f);
  return f;
}

double Run::call(const Function& function, const Vector& x, Vector& g) const {
  g.setZero(problem_.n());
  double value = 0;
  try {
    value = function(x, g);
  } catch (const std::exception& error) {
    fail(error);
  }
  if (g.size() != problem_.n()) {
    halt(Status::failed, "the function gave a subgradient of length ", g.size(), ", but n = ", problem_.n());
  }
  return value;
}

void Run::evaluate_hessian(const Vector& x, Matrix& H) const {
  Matrix given = Matrix::Zero(problem_.n(), problem_.n());
  try {
    problem_.hessian(x, given);
  } catch (const std::exception& error) {
    fail(error);
  }
  if (given.rows() != problem_.n() || given.cols() != problem_.n())
    halt(Status::failed, "the Hessian is ", given.rows(), " by ", given.cols(), ", but n = ", problem_.n());
  if (given.allFinite()) H = given / 2 + given.transpose() / 2;
}

// A function may throw to give up an evaluation that has outlasted the run.
void Run::fail(const std::exception& error) const {
  try {
    check_clock_and_interrupt();
  } catch (const Halt& stop) {
    halt(stop.ending.status, stop.ending.message, ": ", error.what());
  }
  halt(Status::failed, "the function failed: ", error.what());
}

void Run::evaluate_constraints(const Vector& x) {
  violation_ = 0;
  for (const Function& constraint : problem_.constraints) {
    const double c = call(constraint, x, scratch_);
    // A constraint that is NaN counts as violated, but one that gives a usable cut is preferred.
    const bool replaces = std::isnan(c) ? violation_ == 0 : c > 0 && !(c <= violation_);
    if (!replaces) continue;
    violation_ = c;
    violation_gradient_.swap(scratch_);
    if (first_violation_ && c > 0) return;
  }
}

void Run::record(const Vector& x, double f) {
  if (f >= result_.f && !problem_.is_saddle()) return;
  result_.f = f;
  result_.x = x;
  if (options_.on_best && credited_) options_.on_best(result_.evaluations, f);
  if (f < bottomless && !problem_.is_saddle() && !problem_.ball) halt(Status::unbounded, "f is down to ", f);
  if (!problem_.f_star || problem_.is_saddle() || result_.evaluations_to_target) return;
  const double gap = f - *problem_.f_star;
  if (gap > options_.eps) return;
  result_.evaluations_to_target = result_.evaluations;
  if (options_.stop == Stop::target)
    halt(Status::target_reached, "f - f* = ", gap, " <= eps = ", options_.eps);
}

void Run::next_iteration() {
  if (options_.callback && !notify()) halt(Status::stopped, "the callback ended the run");
  Count& count = aside_iterations_ ? *aside_iterations_ : result_.iterations;
  if (count >= max_iterations_) halt(Status::iteration_limit, "reached the limit of ", count, " iterations");
  ++count;
}

Ending Run::aside(Finds finds, const std::function<Ending()>& check) {
  if (options_.callback && !notify()) halt(Status::stopped, "the callback ended the run");
  const Result before = result_;
  const auto restore = [&] {
    aside_iterations_.reset();
    credited_ = true;
    notified_at_ = result_.evaluations;
    result_.f_last = before.f_last;
    result_.x_last = before.x_last;
    result_.gap_bound = before.gap_bound;
    result_.details = before.details;
    if (finds == Finds::own && !problem_.is_saddle()) return;
    result_.evaluations_to_target = before.evaluations_to_target;
    result_.f = before.f;
    result_.x = before.x;
  };
  aside_iterations_ = 0;
  credited_ = finds == Finds::own;
  try {
    Ending ending = check();
    restore();
    return ending;
  } catch (Halt& stop) {
    restore();
    stop.ending.message += ", during the check of the answer";
    throw;
  }
}

void Run::check_clock_and_interrupt() const {
  if (options_.interrupt != nullptr && options_.interrupt->load(std::memory_order_relaxed)) {
    halt(Status::stopped, "the run was interrupted");
  }
  if (options_.time_limit && seconds() > *options_.time_limit) {
    halt(Status::time_limit, "reached the limit of ", *options_.time_limit, " seconds");
  }
}

bool Run::notify() {
  if (std::exchange(notified_at_, result_.evaluations) == result_.evaluations) return true;
  if (result_.x_last.size() == 0) return true;  // the first evaluation never returned
  const auto entered = Clock::now();
  const double step = previous_.size() == 0 ? 0 : (result_.x_last - previous_).norm();
  previous_ = result_.x_last;
  const bool go_on =
      options_.callback({result_.iterations, result_.evaluations, result_.x_last, result_.f_last, result_.f,
                         result_.gap_bound, step, aside_iterations_.has_value()});
  start_ += Clock::now() - entered;
  return go_on;
}

double Run::seconds() const { return detail::seconds_since(start_); }

Result Run::finish(Ending ending) {
  if (options_.callback) notify();
  const bool own_success = ending.status == Status::certified || ending.status == Status::converged;
  if (options_.stop == Stop::target && own_success) {
    ending = {Status::stalled,
              concat("the method can do no more, at f - f* = ", result_.f - *problem_.f_star)};
  }
  result_.status = ending.status;
  result_.message = std::move(ending.message);
  result_.seconds = seconds();
  return std::move(result_);
}

Result run_method(const Problem& problem, const Options& options, const Traits& traits,
                  const std::function<Ending(Run&)>& loop) {
  detail::validate(problem);
  detail::validate(options);
  // The first call asks the processor what it can do, which is no part of any method's time.
  static const std::string target = detail::vector_target();
  Run run(problem, options, traits);
  if (const char* reason = obstacle(problem, options, traits))
    return run.finish({Status::not_applicable, reason});
  detail::require_matrices(problem.n(), traits.matrices);
  const std::shared_ptr<void> resource = problem.begin_run ? problem.begin_run(options) : nullptr;
  try {
    return run.finish(loop(run));
  } catch (const Halt& stop) {
    return run.finish(stop.ending);
  }
}

}  // namespace ravine

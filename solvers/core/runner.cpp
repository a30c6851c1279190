#include <cmath>
#include <utility>

#include <ravine/solvers/core/clock.hpp>
#include <ravine/solvers/core/halt.hpp>
#include <ravine/solvers/core/rounding.hpp>
#include <ravine/solvers/core/runner.hpp>

namespace ravine::detail {
namespace {

/// With a target, a method's own test only has to end a run that can gain nothing more.
constexpr double target_tolerance_share = 1e-6;

/// A value below this is on its way to overflow.
constexpr double bottomless = -1e270;

}  // namespace

Runner::Runner(const Task& task, const Options& options, Count default_iterations, bool own_variables)
    : task_(task),
      options_(options),
      variables_(own_variables || !task.variables.changed() ? nullptr : &task.variables),
      max_iterations_(options.max_iterations.value_or(default_iterations)),
      tolerance_(options.stop == Stop::target ? options.eps * target_tolerance_share : options.eps) {
  violation_gradient_.setZero(task.problem.constraints.empty() ? 0 : task.problem.n());
  if (variables_ == nullptr) return;
  shown_ = task.problem;
  shown_->x0 = Vector::Zero(variables_->size());
  shown_->radius = task.problem.scaling->radius;
}

// A function may throw to give up an evaluation that has outlasted the run.
auto Runner::guarded(const auto& work) const {
  try {
    return work();
  } catch (const std::exception& error) {
    try {
      check_clock_and_interrupt();
    } catch (const Halt& stop) {
      halt(stop.ending.status, stop.ending.message, ": ", error.what());
    }
    halt(Status::failed, "the function failed: ", error.what());
  }
}

double Runner::evaluate(const Vector& z, Vector& g) {
  if (result_.evaluations == options_.max_evaluations) {
    halt(Status::evaluation_limit, "reached the limit of ", result_.evaluations, " evaluations");
  }
  if (options_.time_limit || options_.interrupt != nullptr) check_clock_and_interrupt();
  ++result_.evaluations;
  if (variables_ != nullptr) variables_->to_problem(z, x_);
  const Vector& x = variables_ != nullptr ? x_ : z;
  const double f = call(task_.problem.f, x, variables_ != nullptr ? g_ : g);
  if (variables_ != nullptr) {
    variables_->pull_back(g_, g);
    last_ = z;
    const double fading = 1 - 0.1 / static_cast<double>(x.size());  // a memory of some 10n points
    hidden_rounding_ = std::fmax(fading * hidden_rounding_, rounding_error(f, x, g_));
  }
  if (!task_.problem.constraints.empty()) evaluate_constraints(x);
  result_.f_last = f;
  result_.x_last = x;
  if (violation_ == 0 && std::isfinite(f)) record(z, x, f);
  return f;
}

double Runner::call(const Function& function, const Vector& x, Vector& g) const {
  g.setZero(x.size());
  const double value = guarded([&] { return function(x, g); });
  require_length(g);
  return value;
}

void Runner::require_length(const Vector& g) const {
  const Index n = task_.problem.n();
  if (g.size() != n)
    halt(Status::failed, "the function gave a subgradient of length ", g.size(), ", but n = ", n);
}

Vector Runner::in_problem(const Vector& z) const {
  Vector x = z;
  if (variables_ != nullptr) variables_->to_problem(z, x);
  return x;
}

Vector Runner::in_method(const Vector& g) const {
  require_length(g);
  Vector h = g;
  if (variables_ != nullptr) variables_->pull_back(g, h);
  return h;
}

void Runner::evaluate_hessian(const Vector& z, Matrix& H) const {
  const Index n = task_.problem.n();
  Matrix given = Matrix::Zero(n, n);
  guarded([&] { task_.problem.hessian(in_problem(z), given); });
  if (given.rows() != n || given.cols() != n)
    halt(Status::failed, "the Hessian is ", given.rows(), " by ", given.cols(), ", but n = ", n);
  if (variables_ != nullptr) given = variables_->matrix().transpose() * given * variables_->matrix();
  if (given.allFinite()) H = given / 2 + given.transpose() / 2;
}

std::vector<Vector> Runner::active_gradients(const Vector& z, double tolerance) const {
  std::vector<Vector> G = guarded([&] { return task_.problem.active_gradients(in_problem(z), tolerance); });
  for (Vector& g : G) g = in_method(g);
  return G;
}

Vector Runner::least_gradient(const Vector& z, double tolerance, const Vector& v) const {
  const Vector along = variables_ != nullptr ? variables_->move(v) : v;
  return in_method(guarded([&] { return task_.problem.least_gradient(in_problem(z), tolerance, along); }));
}

void Runner::evaluate_constraints(const Vector& x) {
  violation_ = 0;
  for (const Function& constraint : task_.problem.constraints) {
    const double c = call(constraint, x, scratch_);
    // A constraint that is NaN counts as violated, but one that gives a usable cut is preferred.
    const bool replaces = std::isnan(c) ? violation_ == 0 : c > 0 && !(c <= violation_);
    if (!replaces) continue;
    violation_ = c;
    violation_gradient_ = in_method(scratch_);
    if (first_violation_ && c > 0) return;
  }
}

void Runner::record(const Vector& z, const Vector& x, double f) {
  if (f >= result_.f && !task_.problem.is_saddle()) return;
  result_.f = f;
  result_.x = x;
  if (variables_ != nullptr) best_ = z;
  if (options_.on_best && credited_) options_.on_best(result_.evaluations, f);
  if (f < bottomless && !task_.problem.is_saddle() && !task_.problem.ball)
    halt(Status::unbounded, "f is down to ", f);
  if (!task_.problem.f_star || task_.problem.is_saddle() || result_.evaluations_to_target) return;
  const double gap = f - *task_.problem.f_star;
  if (gap > options_.eps) return;
  result_.evaluations_to_target = result_.evaluations;
  if (options_.stop == Stop::target)
    halt(Status::target_reached, "f - f* = ", gap, " <= eps = ", options_.eps);
}

void Runner::next_iteration() {
  if (options_.callback && !notify()) halt(Status::stopped, "the callback ended the run");
  Count& count = aside_iterations_ ? *aside_iterations_ : result_.iterations;
  if (count >= max_iterations_) halt(Status::iteration_limit, "reached the limit of ", count, " iterations");
  ++count;
}

Ending Runner::aside(Finds finds, const std::function<Ending()>& check) {
  if (options_.callback && !notify()) halt(Status::stopped, "the callback ended the run");
  const Result before = result_;
  const Vector best_before = best_;
  const auto restore = [&] {
    aside_iterations_.reset();
    credited_ = true;
    notified_at_ = result_.evaluations;
    result_.f_last = before.f_last;
    result_.x_last = before.x_last;
    result_.gap_bound = before.gap_bound;
    result_.details = before.details;
    if (finds == Finds::own && !task_.problem.is_saddle()) return;
    result_.evaluations_to_target = before.evaluations_to_target;
    result_.f = before.f;
    result_.x = before.x;
    best_ = best_before;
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

void Runner::check_clock_and_interrupt() const {
  if (options_.interrupt != nullptr && options_.interrupt->load(std::memory_order_relaxed)) {
    halt(Status::stopped, "the run was interrupted");
  }
  if (options_.time_limit && seconds() > *options_.time_limit) {
    halt(Status::time_limit, "reached the limit of ", *options_.time_limit, " seconds");
  }
}

bool Runner::notify() {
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

double Runner::seconds() const { return seconds_since(start_); }

Result Runner::finish(Ending ending) {
  if (options_.callback) notify();
  const bool own_success = ending.status == Status::certified || ending.status == Status::converged;
  if (options_.stop == Stop::target && own_success) {
    ending = {Status::stalled,
              concat("the method can do no more, at f - f* = ", result_.f - *task_.problem.f_star)};
  }
  result_.status = ending.status;
  result_.message = std::move(ending.message);
  result_.seconds = seconds();
  return std::move(result_);
}

}  // namespace ravine::detail

#include <cmath>
#include <utility>

#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/run/runner.hpp>
#include <ravine/solvers/support/clock.hpp>
#include <ravine/solvers/support/halt.hpp>

namespace ravine::detail {
namespace {

/// With a target, a method's own test only has to end a run that can gain nothing more.
constexpr double target_tolerance_share = 1e-6;

/// A value below this is on its way to overflow.
constexpr double bottomless = -1e270;

}  // namespace

Runner::Runner(const Task& task, const Options& options, Meter& meter, Count default_iterations,
               bool own_variables)
    : task_(task),
      options_(options),
      meter_(meter),
      variables_(own_variables || !task.variables.changed() ? nullptr : &task.variables),
      max_iterations_(options.max_iterations.value_or(default_iterations)),
      tolerance_(options.stop == Stop::target ? options.eps * target_tolerance_share : options.eps),
      hidden_rounding_(task.problem.n()),
      feasibility_(task, variables_) {
  take_start();
}

// A projection brings the start no farther from any feasible point, so the radius still holds.
void Runner::take_start() {
  if (variables_ == nullptr && task_.rows.size() == 0) return;
  shown_ = task_.problem;
  shown_->convex = task_.convex();
  shown_->convex_constraints = task_.rows.convex();
  shown_->x0 = variables_ != nullptr ? variables_->to_method(task_.start) : task_.start;
  if (variables_ != nullptr && shown_->scaling) shown_->radius = shown_->scaling->radius;
}

inline auto Runner::guarded(const auto& work) const {
  try {
    return work();
  } catch (const std::exception& error) {
    fail(error);
  }
}

// A function may throw to give up an evaluation that has outlasted the run.
void Runner::fail(const std::exception& error) const {
  try {
    meter_.look();
  } catch (const Halt& stop) {
    halt(stop.ending.status, stop.ending.message, ": ", error.what());
  }
  halt(Status::failed, "the function failed: ", error.what());
}

double Runner::evaluate(const Vector& z, Vector& g) {
  if (result_.evaluations == options_.max_evaluations) {
    halt(Status::evaluation_limit, "reached the limit of ", result_.evaluations, " evaluations");
  }
  if (options_.time_limit || options_.interrupt != nullptr) meter_.look();
  ++result_.evaluations;
  const bool plain = variables_ == nullptr && task_.rows.size() == 0;
  const double f = plain ? call(task_.problem.f, z, g) : evaluate_inside(z, g);
  const Vector& x = plain ? z : x_;
  result_.f_last = f;
  copy(x, result_.x_last);
  if (watch) watch(x, f, plain ? g : g_);
  if (improves(f) && feasible() && std::isfinite(f)) record(z, x, f);
  if (std::exchange(halts_at_bad_start_, false) && !finite(f, g)) halt(Status::not_finite, "");
  return f;
}

// For a z outside the bounds, the functions are called at the nearest point inside.
double Runner::evaluate_inside(const Vector& z, Vector& g) {
  variables_ != nullptr ? variables_->to_problem(z, asked_) : void(asked_ = z);
  x_ = asked_;
  task_.rows.clamp(x_, feasibility_.inset);
  const double f = call(task_.problem.f, x_, g_);
  task_.rows.excuse_fixed(g_);
  variables_ != nullptr ? variables_->pull_back(g_, g) : void(g = g_);
  last_ = z;
  if (variables_ != nullptr && variables_->mixed() && std::isfinite(f) && g_.allFinite())
    hidden_rounding_.add(rounding_error(f, x_, g_), f - std::fmin(f, result_.f));
  if (task_.rows.size() == 0) return f;
  guarded([&] { feasibility_.evaluate(asked_, x_); });
  if (feasibility_.judge(f, x_, g_, options_.eps, !std::isnan(result_.f)))
    result_.violation = feasibility_.largest();
  return f;
}

inline double Runner::call(const Function& function, const Vector& x, Vector& g) const {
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
  task_.rows.clamp(x, feasibility_.inset);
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

void Runner::project(Vector& z) const {
  if (variables_ == nullptr) {
    task_.rows.clamp(z);
  } else if (!variables_->mixed()) {
    z = variables_->to_method(in_problem(z));
  }
}

void Runner::accept(const Vector& z, double f) {
  if (improves(f)) record(z, in_problem(z), f);
}

void Runner::record(const Vector& z, const Vector& x, double f) {
  if (result_.evaluations == 1 && task_.start == task_.problem.x0) first_f_ = f;
  result_.f = f;
  copy(x, result_.x);
  result_.violation = feasibility_.largest();
  if (variables_ != nullptr) best_ = z;
  if (options_.on_best && credited_) options_.on_best(result_.evaluations, f);
  if (f < bottomless && !task_.problem.is_saddle() && !task_.problem.ball)
    halt(Status::unbounded, "f is down to ", f);
  if (!task_.problem.f_star || task_.problem.is_saddle() || result_.evaluations_to_target || !credited_)
    return;
  const double gap = f - *task_.problem.f_star;
  if (gap > options_.eps) return;
  result_.evaluations_to_target = result_.evaluations;
  if (options_.stop == Stop::target)
    halt(Status::target_reached, "f - f* = ", gap, " <= eps = ", options_.eps);
}

void Runner::report_iteration() {
  if (options_.callback && !notify()) halt(Status::stopped, "the callback ended the run");
  if (iteration_count() >= max_iterations_)
    halt(Status::iteration_limit, "reached the limit of ", iteration_count(), " iterations");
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
    result_.violation = before.violation;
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

void Runner::lend(Count evaluations, const std::function<void(Runner&)>& check) {
  if (options_.callback && !notify()) halt(Status::stopped, "the callback ended the run");
  const double before = meter_.seconds();
  Options rest{.eps = options_.eps,
               .max_evaluations = evaluations,
               .threads = options_.threads,
               .interrupt = options_.interrupt};
  if (options_.max_evaluations)
    rest.max_evaluations = std::min(evaluations, *options_.max_evaluations - result_.evaluations);
  rest.time_limit = options_.time_limit;
  if (options_.callback) {
    rest.callback = [&](const Progress& at) {
      return options_.callback({result_.iterations, result_.evaluations + at.evaluations, at.x, at.f,
                                result_.f, result_.gap_bound, at.step, true});
    };
  }
  Runner inner(task_, rest, meter_, std::numeric_limits<Count>::max(), true);
  inner.feasibility_.inset = feasibility_.inset;
  check(inner);
  notified_at_ = result_.evaluations += inner.result_.evaluations;
  result_.check_evaluations += inner.result_.evaluations;
  result_.check_seconds += meter_.seconds() - before;
}

bool Runner::notify() {
  if (std::exchange(notified_at_, result_.evaluations) == result_.evaluations) return true;
  if (result_.x_last.size() == 0) return true;  // the first evaluation never returned
  const double entered = meter_.seconds();
  const double step = previous_.size() == 0 ? 0 : (result_.x_last - previous_).norm();
  previous_ = result_.x_last;
  const bool go_on =
      options_.callback({result_.iterations, result_.evaluations, result_.x_last, result_.f_last, result_.f,
                         result_.gap_bound, step, aside_iterations_.has_value()});
  meter_.uncounted += meter_.seconds() - entered;
  return go_on;
}

Result Runner::finish(Ending ending) {
  if (options_.callback) notify();
  const bool own_success = ending.status == Status::certified || ending.status == Status::converged;
  if (options_.stop == Stop::target && own_success) {
    ending = {Status::stalled,
              concat("the method can do no more, at f - f* = ", result_.f - *task_.problem.f_star)};
  }
  result_.status = ending.status;
  result_.message = ending.message + feasibility_.blame(ending.status, !std::isnan(result_.f));
  result_.seconds = meter_.seconds() - result_.check_seconds;
  return std::move(result_);
}

}  // namespace ravine::detail

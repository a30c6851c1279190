#include <cmath>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>
#include <ravine/solvers/trust_region/given.hpp>
#include <ravine/solvers/trust_region/paths.hpp>

namespace ravine {
namespace detail {
namespace {

using Rule = StepOptions::Rule;
using Start = StepOptions::Start;

/// The one-shot step that a rule takes, or begins with.
Vector first_point(const Prepared& model, double delta, Rule rule, const StepOptions& options) {
  const auto is = [&](Rule own, Start start) {
    return rule == own || (rule == Rule::a4 && options.start == start);
  };
  if (is(Rule::a1, Start::a1)) return a1(model, delta, options.leg);
  if (is(Rule::a2, Start::a2)) return a2(model, delta, options.curve);
  if (is(Rule::a3, Start::a3)) return a3(model, delta, options);
  return delta * unit(model.newton_data()->newton);
}

Step inexact_step(const Prepared& model, double radius, const StepOptions& options, StepLimits limits) {
  const NewtonData* data = model.newton_data();
  if (data == nullptr) {
    return {.status = Status::not_applicable,
            .message = "Q is not positive definite; the method exact takes any Q"};
  }
  const Wide true_delta = radius * model.units.per_length();
  const double newton_length = data->newton.blueNorm();
  // On a smaller ball than this, the step has the same direction.
  const auto delta = static_cast<double>(std::clamp<Wide>(true_delta, 1e-100, 1e305));
  const auto share = [&](const Vector& y) { return y.blueNorm() / std::max<Wide>(true_delta, delta); };
  const bool inside = newton_length <= true_delta;
  const Rule rule = options.rule == Rule::a3_a4 && delta >= newton_length / 2 ? Rule::a3 : options.rule;

  Vector y = inside ? data->newton : first_point(model, delta, rule, options);
  Step step{.status = Status::approximate, .message = "a step to the sphere", .iterations = 1};
  if (inside) {
    step.message = "the Newton point lies inside the ball";
    step.multiplier = 0;
    if (rule == Rule::a4) step.status = Status::converged;
  } else if (rule == Rule::a4 && delta > true_delta * 2) {
    return exact_step(model, radius);  // the plane holds −g, which is the answer
  } else if (rule == Rule::a4) {
    if (limits.watch)
      limits.watch = [&, watch = limits.watch](const Vector& at) {
        watch(model.to_ball(at, share(at), radius));
      };
    step = a4(model, delta, y, options.decrease, limits);
  } else if (rule == Rule::a3_a4) {
    step.tangent_steps = a4(model, delta, y, 0, {.max_iterations = 1}).tangent_steps;
  }

  step.s = model.to_ball(y, share(y), radius);
  const Wide length = share(y) * radius;
  const Vector u = unit(y);
  Vector Qu;
  model.Q->multiply(u, Qu);
  step.q =
      static_cast<double>(length * (length * model.units.Q * u.dot(Qu) / 2 + model.units.g * u.dot(model.g)));
  return step;
}

}  // namespace

void validate(const StepOptions& options) {
  if (options.mu1) require_positive("mu1", *options.mu1);
  if (options.mu2) require_positive("mu2", *options.mu2);
  require(options.decrease >= 0, "decrease", "0 or more", options.decrease);
}

}  // namespace detail

QuadraticModel::QuadraticModel(const Matrix& Q, const Vector& g)
    : given_(std::make_shared<detail::GivenModel>(Q, g)) {}
QuadraticModel::QuadraticModel(const SparseMatrix& Q, const Vector& g)
    : given_(std::make_shared<detail::GivenModel>(Q, g)) {}

const Vector& QuadraticModel::g() const { return given_->g(); }
bool QuadraticModel::positive_definite() const { return given_->positive_definite(); }

void QuadraticModel::multiply(const Vector& s, Vector& product) const {
  if (s.size() != g().size())
    detail::refuse("s has ", detail::counted(s.size(), "component"), ", but n = ", g().size());
  given_->multiply(s, product);
}

Step QuadraticModel::solve(double radius, const StepOptions& options, const StepLimits& limits) const {
  detail::require_positive("the radius", radius);
  detail::require_positive("eps", limits.eps);
  detail::validate(options);
  Step step = options.rule == StepOptions::Rule::exact
                  ? given_->exact(radius)
                  : detail::inexact_step(given_->prepared(), radius, options, limits);
  if (is_success(step.status) && !std::isfinite(step.q)) {
    step.status = Status::not_finite;
    step.message = "the value of q lies beyond the range of a double";
  }
  return step;
}

Problem ball_problem(const QuadraticModel& model, double radius) {
  detail::require_positive("the radius", radius);
  const auto q = [model](const Vector& s, Vector& g) {
    model.multiply(s, g);
    const double value = s.dot(g / 2 + model.g());
    g += model.g();
    return value;
  };
  const auto ball = [radius](const Vector& s, Vector& g) {
    const double length = s.blueNorm();
    if (length > 0) g = s / length;
    return length - radius;
  };
  // The first ellipsoid is a little wider, so that an answer on the sphere is clear of its surface.
  return {.f = q,
          .x0 = Vector::Zero(model.g().size()),
          .constraints = {ball},
          .convex_constraints = true,
          .radius = std::min(1.25 * radius, std::numeric_limits<double>::max()),
          .smooth = true,
          .ball = std::make_shared<const BallQuadratic>(BallQuadratic{model, radius})};
}

}  // namespace ravine

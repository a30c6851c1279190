// The penalised function is F = f + Σ wⱼ·max(0, cⱼ), with a weight for each side, so that the scale of a row
// does not matter. Outside the bounds, f and the rows are those of the nearest point inside.
//
// A weight starts at a guess from the slope of f where F is lowest so far. Beside a pole that is far steeper
// than at the answer, so in the first round the weights follow the guess down.
//
// For any weights the least F is at most f*. So a feasible point with f within eps of the least F is a
// solution. If there is none beside the minimiser of F, the weights were too small. Those of the rows that it
// breaks are tripled, and all rise to twice the multipliers at the feasible point.
#include <ravine/solvers/cuts/feasible.hpp>
#include <ravine/solvers/cuts/ray.hpp>
#include <ravine/solvers/metric/product.hpp>
#include <ravine/solvers/r_algorithm/penalty.hpp>

namespace ravine::detail {
namespace {

/// A weight starts at this many times a guess at the multiplier, and grows by this factor. Weights far above
/// the multipliers make the ravines along curved rows so steep that the descent crawls: with 10, a hanging
/// chain takes three times as long.
constexpr double growth = 3;
/// By then a weight has outgrown the digits of f.
constexpr int most_rounds = 34;

/// A guess at the multiplier of a side that is broken by c: its slope would balance that of f.
double guess(double slope_of_f, double slope, double c) {
  const double ratio = (std::isnormal(slope_of_f) ? slope_of_f : 1) / slope;
  return std::isnormal(ratio) ? ratio : 1 / c;
}

}  // namespace

PenalisedDescent::PenalisedDescent(Runner& run, const RAlphaOptions& settings)
    : run_(run), descent_(run, settings, [this](const Vector& z, Vector& g) { return evaluate(z, g); }) {}

double PenalisedDescent::evaluate(const Vector& z, Vector& g) {
  double f = run_.evaluate(z, g);
  const double slope = g.blueNorm();
  if (run_.violation() != 0) f = penalised(f, g);
  if (f < descent_.best().f && std::isnormal(slope)) lowest_slope_ = slope;
  return f;
}

double PenalisedDescent::penalised(double f, Vector& g) {
  const Sample& at = run_.here();
  slope_ = at.g;
  // Where the constraints fence in f's domain, the violation alone leads back, from the level of the best
  // point.
  if (!std::isfinite(f) || !g.allFinite()) {
    f = run_.result().f;
    slope_.setZero();
  }
  const auto weigh = [&](double& weight, double norm, double c) {
    const double usual = growth * guess(lowest_slope_, norm, c);
    if (weight == 0) weight = usual;
    if (!raised_) weight = std::min(weight, growth * usual);
  };
  for (Index j = 0; j < task_.rows.size(); ++j) {
    const double c = at.c[j];
    if (c > 0 && c < infinity) weigh(penalty_.weights[j], task_.rows.slope(j, at).norm(), c);
  }
  f += penalty_.value(at);
  penalty_.add_gradient(at, slope_);
  for (Index i = 0; task_.box.any && i < slope_.size(); ++i) {
    const double excess = task_.box.excess(i, run_.asked());
    if (excess <= 0 || task_.pinned[i]) continue;
    weigh(bound_weights_[i], 1, excess);
    f += bound_weights_[i] * excess;
    slope_[i] = std::copysign(bound_weights_[i], run_.asked()[i] - at.x[i]);  // all else is flat past a bound
  }
  task_.variables.pull_back(slope_, g);
  return f;
}

Claim PenalisedDescent::minimise(const Vector& z) {
  Result& result = run_.result();
  Vector from = z, g;
  run_.evaluate(z, g);
  lowest_slope_ = g.blueNorm();
  if (std::optional<Claim> failure = seek_feasible(run_)) return std::move(*failure);
  if (result.x.size() == 0)
    return {Status::not_finite, "f is not finite at the feasible point that was found"};
  for (int round = 0; round < most_rounds; ++round) {
    Claim claim = with_ray(run_, descent_.minimise(from));
    result.details["penalty"] =
        std::max(penalty_.weights.lpNorm<Eigen::Infinity>(), bound_weights_.maxCoeff());
    const Point least = descent_.best();
    const auto solved = [&] {
      return result.f - least.f <= std::max(run_.tolerance(), 10 * descent_.floor());
    };
    // No feasible point is below the least F, but by what rounding lets it break.
    if (const double eps = run_.eps(); least.f - result.f > eps / 2 && claim.status == Status::converged)
      return tentative(rounding_text(least.f - result.f, eps), Status::precision_limit);
    if (claim.has_ray || !std::isfinite(least.f) || solved()) return claim;
    run_.evaluate(least.x, g);
    raise_broken();
    const bool ran_off = claim.status == Status::unbounded;
    if (!ran_off && !seek_feasible(run_) && solved()) return claim;
    if (!ran_off) raise_to_multipliers();
    from = ran_off ? z : run_.best();
  }
  return tentative("the least penalised value is at an infeasible point, however large the penalty");
}

void PenalisedDescent::raise_broken() {
  raised_ = true;
  penalty_.weights = (run_.here().c.array() > 0).select(growth * penalty_.weights, penalty_.weights);
  for (Index i = 0; i < bound_weights_.size(); ++i) {
    if (task_.box.excess(i, run_.asked()) > 0) bound_weights_[i] *= growth;
  }
}

// A very short proximal step on f's one cut meets only the rows that are active, and its weights balance g.
void PenalisedDescent::raise_to_multipliers() {
  const Sample& at = run_.here();
  const double length = 1e-6 * std::max(1.0, at.x.blueNorm()), slope = at.g.blueNorm();
  Bundle cuts(task_, infinity);
  cuts.move_centre(at);
  cuts.add(at, at.evaluation);
  ProductMetric B(task_.variables.size());
  Subproblem steps(cuts, B);
  if (!at.finite || !std::isnormal(length / slope) || !steps.proximal(length / slope, length * slope / 100))
    return;
  for (const Weighted& limit : steps.weights()) {
    if (limit.of_f()) continue;
    double& weight = limit.is_bound() ? bound_weights_[limit.variable] : penalty_.weights[limit.side];
    weight = std::max(weight, 2 * limit.weight / steps.t());
  }
}

}  // namespace ravine::detail

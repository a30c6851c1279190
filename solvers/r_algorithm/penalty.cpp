// The penalised function is F = f + Σ wⱼ·max(0, cⱼ), with a weight for each side, so that the scale of a row
// does not matter. Outside the bounds, f and the rows are those of the nearest point inside.
//
// For any weights the least F is at most f*. So a feasible point with f within eps of the least F is a
// solution. If Newton's method finds none beside the minimiser of F, the weights of the rows that it breaks
// were too small.
#include <ravine/solvers/cuts/projection.hpp>
#include <ravine/solvers/r_algorithm/penalty.hpp>

namespace ravine::detail {
namespace {

/// A weight starts at this many times a guess at the multiplier, and grows by this factor. Weights far above
/// the multipliers make the ravines along curved rows so steep that the descent crawls: with 10, a hanging
/// chain takes three times as long.
constexpr double growth = 3;
/// By then a weight has outgrown the digits of f.
constexpr int most_rounds = 34;

}  // namespace

PenalisedDescent::PenalisedDescent(Runner& run, const RAlphaOptions& settings)
    : run_(run),
      descent_(run, settings, [this](const Vector& z, Vector& g) { return evaluate(z, g); }),
      weights_(Vector::Zero(run.rows().size())) {}

double PenalisedDescent::evaluate(const Vector& z, Vector& g) {
  const Rows& rows = run_.rows();
  const SideValues& sides = run_.sides();
  double f = run_.evaluate(z, g);
  const double slope = g.blueNorm();
  if (with_f_ && run_.violation() == 0) return f;
  slope_ = run_.gradient();
  // Where the constraints fence in f's domain, the violation alone leads back, from the level of the best
  // point.
  if (!with_f_ || !std::isfinite(f + slope)) {
    f = with_f_ && std::isfinite(run_.result().f) ? run_.result().f : 0;
    slope_.setZero();
  }
  const auto add_broken = [&](bool bounds) {
    for (Index j = 0; j < rows.size(); ++j) {
      if (sides.c[j] <= 0 || !run_.must_meet(j) || (rows[j].form == Side::Form::bound) != bounds) continue;
      if (weights_[j] == 0 && std::isfinite(sides.c[j])) {
        const double guess = growth * (std::isnormal(slope) ? slope : 1) / rows.norm(j, sides);
        weights_[j] = std::isnormal(guess) ? guess : 1 / sides.c[j];
      }
      f += weights_[j] * sides.c[j];
      if (bounds) slope_[rows[j].slot] = 0;  // f and the rows do not change past a bound
      rows.add_gradient(j, sides, weights_[j], slope_);
    }
  };
  add_broken(false);
  add_broken(true);
  g = run_.in_method(slope_);
  return f;
}

Claim PenalisedDescent::minimise(const Vector& x, double tolerance) {
  Result& result = run_.result();
  if (std::optional<Claim> failure = seek_feasible(x)) return std::move(*failure);
  Vector from = x;
  for (int round = 0; round < most_rounds; ++round) {
    Claim claim = descent_.minimise(from, tolerance);
    result.details["penalty"] = weights_.maxCoeff();
    const Point least = descent_.best();
    const auto solved = [&] { return result.f - least.f <= std::max(tolerance, 10 * descent_.floor()); };
    if (!std::isfinite(least.f) || solved()) return claim;
    raise_weights(least.x);
    if (Point point = least; restore(run_, point) && solved()) return claim;
    from = claim.status == Status::unbounded ? x : run_.best();
  }
  return tentative("the least penalised value is at an infeasible point, however large the penalty");
}

void PenalisedDescent::raise_weights(const Vector& z) {
  Vector g;
  run_.evaluate(z, g);
  weights_ = (run_.sides().c.array() > 0).select(growth * weights_, weights_);
}

std::optional<Claim> PenalisedDescent::seek_feasible(const Vector& z) {
  Point point{.x = z, .g = {}};
  const auto found = [&] {
    return restore(run_, point) ? std::isfinite(point.f) : std::isfinite(run_.result().f);
  };
  if (found()) return std::nullopt;
  with_f_ = false;
  descent_.minimise(z, 1e-12 * evaluate(z, point.g));
  with_f_ = true;
  point = descent_.best();
  if (std::isfinite(run_.result().f) || found()) return std::nullopt;
  if (run_.feasible())
    return Claim(Status::not_finite, "f is not finite at the feasible point that was found");
  if (!run_.rows().convex()) return tentative("no feasible point was found");
  return Claim(Status::infeasible, "the violation of the constraints does not go down to 0");
}

}  // namespace ravine::detail

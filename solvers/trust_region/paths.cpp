// The three one-shot steps of the ball paper. Each follows a path from 0 to the Newton point sN up to the
// sphere.
//
//     A1:  0 → sc → η·sN → sN,   η = 0.2 + 0.8 ‖g‖⁴/((gᵀQg)(gᵀQ⁻¹g))
//     A2:  Δ·unit(sc + t(sN − sc)),   t = τ = Δ/‖sN‖ as printed, or 3τ/(1 + 2τ) as tabulated
//     A3:  0 → s(μ2) → s(μ1) → sN,   s(μ2) = −g/μ2 + Qg/μ2²,   s(μ1) = sN − μ1·Q⁻¹sN
//
// The paper gives no μ1 or μ2, and asks only that the norm rise and q fall along the path.
//
// Its tables depart from these formulas by two slips, which are options. A1's middle leg and A2 start from
// sc/3 in place of sc (`leg`, `curve`), and s(μ1) = sN − μ1·Q⁻¹s′, where s′ is sN with one entry negated
// (`negate`).
#include <array>
#include <cmath>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/trust_region/given.hpp>
#include <ravine/solvers/trust_region/paths.hpp>

namespace ravine::detail {
namespace {

using Path = std::array<Vector, 3>;

Vector meet_sphere(const Path& path, double delta) {
  Vector from = Vector::Zero(path[0].size());
  for (const Vector& to : path) {
    if (to.blueNorm() >= delta) {
      const Vector d = unit(to - from);
      const double b = from.dot(d) / delta;
      const double c = std::max(0.0, 1 - (from / delta).squaredNorm());
      return from + delta * (std::sqrt(b * b + c) - b) * d;
    }
    from = to;
  }
  return from;
}

Path dogleg(const Prepared& model) {
  const auto& [sN, sc, inverse, Qg] = *model.newton_data();
  const double eta = 0.2 + 0.8 * model.g.dot(sc) / model.g.dot(sN);
  return {sc, eta * sN, sN};
}

/// Both are convex along a leg, so the norm's slope at its start and q's slope at its end decide. The default
/// μ1 makes one of them exactly 0, hence the tolerance.
bool norm_rises_and_q_falls(const Prepared& model, const Path& path) {
  Vector from = Vector::Zero(model.g.size());
  Vector Qs;
  for (const Vector& to : path) {
    const Vector d = unit(to - from);
    model.Q->multiply(to, Qs);
    if (unit(from).dot(d) < -1e-10 || (Qs + model.g).dot(d) > 1e-10 * model.g.norm()) return false;
    from = to;
  }
  return true;
}

/// Q⁻¹ unit(s′). The entry is one of the caller's coordinates, and not of the reduced basis.
Vector inverse_with_negated(const Prepared& model, Index entry) {
  Vector s = model.Q->from_basis(unit(model.newton_data()->newton));
  if (entry < 1 || entry > s.size()) refuse("negate must be from 1 to n = ", s.size(), ", not ", entry);
  s[entry - 1] = -s[entry - 1];
  return model.Q->invert(0)(model.Q->to_basis(s));
}

Path two_bends(const Prepared& model, const StepOptions& options) {
  const auto& [sN, sc, plain_inverse, Qg] = *model.newton_data();
  const Vector inverse = options.negate ? inverse_with_negated(model, *options.negate) : plain_inverse;
  const Vector& g = model.g;
  const auto scaled = [&](double mu) { return static_cast<double>(mu / model.units.Q); };
  double mu1 = options.mu1 ? scaled(*options.mu1) : unit(sN).dot(unit(inverse)) / inverse.blueNorm();
  double mu2 = options.mu2 ? scaled(*options.mu2) : 3 * g.dot(Qg) / g.squaredNorm();
  // The condition holds in the limit of a small μ1 and a large μ2. What the caller has set is left alone.
  constexpr int most_rounds = 60;  // by then the bends have met sN and 0, up to rounding
  for (int round = 0;; ++round) {
    Path path{(Qg / mu2 - g) / mu2, sN - sN.blueNorm() * (mu1 * inverse), sN};
    if (round == most_rounds || norm_rises_and_q_falls(model, path)) return path;
    if (!options.mu1) mu1 /= 2;
    if (!options.mu2) mu2 *= 2;
  }
}

}  // namespace

Vector a1(const Prepared& model, double delta, StepOptions::Curve leg) {
  Path path = dogleg(model);
  // The tabulated path jumps at sc. A radius of ‖sc‖, up to the rounding of a norm, still ends there.
  const bool past_cauchy_point = delta > path[0].blueNorm() * (1 + 1e-12);
  if (leg == StepOptions::Curve::tabulated && past_cauchy_point) path[0] /= 3;
  return meet_sphere(path, delta);
}

Vector a2(const Prepared& model, double delta, StepOptions::Curve curve) {
  const auto& [sN, sc, inverse, Qg] = *model.newton_data();
  const double tau = delta / sN.blueNorm();
  const double t = curve == StepOptions::Curve::printed ? tau : 3 * tau / (1 + 2 * tau);
  return delta * unit(sc + t * (sN - sc));
}

Vector a3(const Prepared& model, double delta, const StepOptions& options) {
  return meet_sphere(two_bends(model, options), delta);
}

std::vector<double> bend_radii(const QuadraticModel& model, const StepOptions& options) {
  const Prepared& prepared = GivenModel::of(model).prepared();
  const Path first = dogleg(prepared);
  const Path third = two_bends(prepared, options);
  std::vector<double> radii;
  for (const Vector& s : {first[0], first[1], third[0], third[1], third[2]})
    radii.push_back(static_cast<double>(s.norm() / prepared.units.per_length()));
  return radii;
}

}  // namespace ravine::detail

// A4 of the ball paper. With r = Qs + g, the next point minimises q over the ball within span(s, r). The
// paper's stop is rᵀs + Δ‖r‖ ≤ ε, which bounds q(s) − q*.
//
// Departures: the answer of the tangent iteration, which lies up to 1e-8 outside, is pulled back to the
// sphere; and the bound includes its own rounding error.
#include <cmath>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/trust_region/paths.hpp>

namespace ravine::detail {
namespace {

using Pair = Eigen::Vector2d;

struct PlaneAnswer {
  Pair xi;
  double mu = 0;
  Count steps = 0;
};

/// Minimises ½ξᵀHξ + hᵀξ over ‖ξ‖ ≤ 1. With T = trace H, D = det H and a = H⁻¹h,
/// ξ(μ) = −(μh + Da)/(μ² + Tμ + D), and μ solves φ1 = μ² + Tμ + D = ‖μh + Da‖ = φ2.
PlaneAnswer solve_plane(const Eigen::Matrix2d& H, const Pair& h) {
  constexpr double tangent_tolerance = 1e-8;  // see the departures above
  constexpr Count most_steps = 100;           // a safety net
  const double T = H.trace();
  const double D = H(0, 0) * H(1, 1) - square(H(0, 1));
  const Pair Da(H(1, 1) * h[0] - H(0, 1) * h[1], H(0, 0) * h[1] - H(0, 1) * h[0]);
  if (Da.blueNorm() < D) return {-Da / D};
  double mu = 0;
  for (Count steps = 0;; ++steps) {
    const Pair v = mu * h + Da;
    const double phi2 = v.blueNorm();
    const double gap = phi2 - (mu * (mu + T) + D);
    if (!(gap > tangent_tolerance * phi2) || steps == most_steps) return {-v / phi2, mu, steps};
    // With φ2 replaced by its tangent, the increment t solves t² + bt = gap.
    const double b = 2 * mu + T - h.dot(v / phi2);
    const double root = std::sqrt(b * b + 4 * gap);
    mu += b > 0 ? 2 * gap / (b + root) : (root - b) / 2;
  }
}

/// Works on the unit ball, where the linear term is g/Δ, with one product per iteration.
class Planes {
 public:
  Planes(const Prepared& model, double delta, const Vector& start)
      : s(start / delta), Q_(*model.Q), g_(model.g / delta) {
    renew();
  }

  /// Replaces the recurrence for Qs by a true product.
  void renew() { Q_.multiply(s, Qs_); }
  [[nodiscard]] double q() const { return s.dot(Qs_ / 2 + g_); }
  [[nodiscard]] double bound() const {
    return std::max(0.0, s.dot(Qs_ + g_) + (Qs_ + g_).norm()) + rounding();
  }
  [[nodiscard]] double rounding() const { return 4 * machine_eps * (Qs_.norm() + g_.norm()); }

  /// Solves the problem in the next plane, and returns by how much that would lower q.
  double plan() {
    length_ = s.norm();
    e_ = Qs_ + g_;
    for (int twice = 0; twice < 2; ++twice) e_ -= e_.dot(s) / square(length_) * s;
    const double across = e_.norm();
    if (across <= machine_eps * g_.norm()) {  // the plane collapses to the line through s
      const double t = std::clamp(-g_.dot(s) * length_ / s.dot(Qs_), -1.0, 1.0);
      answer = {{t, 0}, std::max(0.0, -g_.dot(s) / length_ - s.dot(Qs_) / square(length_))};
      Qe_ = e_;
      return q() - t / length_ * (t / length_ * s.dot(Qs_) / 2 + g_.dot(s));
    }
    e_ /= across;
    Q_.multiply(e_, Qe_);
    const double mixed = e_.dot(Qs_) / length_;
    const Eigen::Matrix2d H{{s.dot(Qs_) / square(length_), mixed}, {mixed, e_.dot(Qe_)}};
    const Pair h(g_.dot(s) / length_, g_.dot(e_));
    answer = solve_plane(H, h);
    const Pair now(length_, 0);
    return (now - answer.xi).dot(H * (now + answer.xi) / 2 + h);
  }

  void move() {
    s = answer.xi[0] / length_ * s + answer.xi[1] * e_;
    Qs_ = answer.xi[0] / length_ * Qs_ + answer.xi[1] * Qe_;
  }

  Vector s;
  PlaneAnswer answer{};

 private:
  const Reduced& Q_;
  Vector g_, Qs_, e_, Qe_;
  double length_ = 1;
};

}  // namespace

Step a4(const Prepared& model, double delta, Vector& s, double decrease, const StepLimits& limits) {
  constexpr Count patience = 100;  // iterations in which neither q nor the bound falls
  constexpr Count renewal = 64;    // iterations between true products, since the recurrence for Qs drifts
  Planes planes(model, delta, s);
  const Wide q_unit = model.units.g / model.units.per_length() * delta * delta;
  const auto bound = [&] { return static_cast<double>(planes.bound() * q_unit); };
  Step step{.status = Status::iteration_limit};
  double least_bound = infinity;
  for (Count idle = 0; step.iterations < limits.max_iterations;) {
    const double fall = planes.plan();
    const bool slow = step.iterations > 0 && decrease > 0 && fall <= decrease * std::abs(planes.q());
    const bool spent = idle > patience || !(fall >= -planes.rounding());
    if (slow || spent) {
      step.status = slow ? Status::stalled : Status::precision_limit;
      break;
    }
    planes.move();
    ++step.iterations;
    step.tangent_steps = std::max(step.tangent_steps, planes.answer.steps);
    step.multiplier = static_cast<double>(planes.answer.mu * model.units.Q);
    if (limits.watch) limits.watch(delta * planes.s);
    if (bound() <= limits.eps || step.iterations % renewal == 0) planes.renew();
    if (bound() <= limits.eps) break;
    idle = fall > planes.rounding() || planes.bound() < least_bound ? 0 : idle + 1;
    least_bound = std::min(least_bound, planes.bound());
  }
  planes.renew();
  s = delta * planes.s;
  step.gap_bound = bound();
  if (bound() <= limits.eps) step.status = Status::converged;
  step.message = concat("the bound on q - q* is ", bound(), bound() <= limits.eps ? " <= " : " > ",
                        "eps = ", limits.eps);
  return step;
}

}  // namespace ravine::detail

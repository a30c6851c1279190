// The global minimiser of a quadratic on a ball, after Moré and Sorensen (1983). s is one if, for some μ ≥ 0,
//
//     (Q + μI)s = −g,   Q + μI is positive semidefinite,   and ‖s‖ = Δ unless μ = 0.
//
// Newton's method on 1/‖y(μ)‖ = 1/Δ, where y(μ) = −(Q + μI)⁻¹g, runs inside a bracket for μ. Near the hard
// case no μ in floating point gives ‖y‖ = Δ, so each y is also moved to the sphere along a direction z of low
// curvature. The move that leaves the least residual is the answer.
#include <cmath>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/trust_region/prepared.hpp>

namespace ravine::detail {
namespace {

/// s/Δ, with the multiplier, ‖(Q + μI)s + g‖/Δ and gᵀy(μ).
struct Candidate {
  Vector v{};
  double mu = 0, residual = infinity, gy = 0;
};

class MultiplierSearch {
 public:
  MultiplierSearch(const Prepared& model, double radius)
      : model_(model),
        Q_(*model.Q),
        radius_(radius),
        delta_(radius * model.units.per_length()),
        pull_(static_cast<double>(model.g.norm() / delta_)) {}

  Step run() {
    constexpr Count most_trials = 300;  // a safety net
    // Jensen's inequality gives ‖y‖ ≥ ‖g‖/(curvature along g + μ), and Gershgorin's discs the other end.
    low_ = std::max({0.0, -Q_.diagonal.minCoeff(), pull_ - curvature(unit(model_.g), 0)});
    high_ = 1.01 * (pull_ + std::max(0.0, (Q_.off_diagonal - Q_.diagonal).maxCoeff())) + 2 * model_.noise;
    double mu = low_;
    for (int idle = 0; trials_ < most_trials; ++trials_) {
      const double before = best_.residual;
      const Inverse inverse = Q_.invert(mu);
      const Vector y = inverse ? -inverse(model_.g) : Vector();
      const bool definite = inverse && y.allFinite();
      const Wide share = definite ? y.blueNorm() / delta_ : infinity;
      if (share <= 1 && mu <= model_.noise) return inside(y, share);
      (share > 1 ? low_ : high_) = mu;
      double next = definite ? improve(inverse, y, share, mu) : low_;

      // Once the residual is at the rounding level of Q, go on only as long as it falls.
      idle = best_.residual < before ? 0 : idle + 1;
      const bool settled = best_.residual <= settled_residual * (pull_ + best_.mu);
      const bool at_floor = idle > 2 && best_.residual <= settled_residual * scale();
      if (settled || at_floor) break;
      if (!(next > low_ && next < high_)) next = std::max(std::sqrt(low_) * std::sqrt(high_), 1e-3 * high_);
      if (!definite && mu < model_.noise) next = model_.noise;  // Q may be merely singular
      if (next == mu) break;
      mu = next;
    }
    return on_sphere();
  }

 private:
  /// Offers the points of the sphere that y leads to, and returns the next multiplier to try.
  double improve(const Inverse& inverse, const Vector& y, Wide share, double mu) {
    const Vector u = unit(y);
    const Vector w = inverse(u);
    const Candidate here{.v = static_cast<double>(share) * u, .mu = mu, .gy = model_.g.dot(y)};
    const auto miss = static_cast<double>(std::abs(1 - 1 / share));
    if (miss * pull_ < best_.residual) best_ = {u, mu, miss * pull_, here.gy};
    offer(here, unit(w), 1 / w.blueNorm());
    const auto newton = static_cast<double>(mu + (share - 1) / u.dot(w));
    if (share > 1) return std::max(newton, std::nextafter(mu, infinity));
    if (newton > low_ && newton <= mu) return newton;

    // Inverse iteration, towards the lowest eigenvector.
    if (z_.size() == 0) z_ = Random(1).normal(y.size());
    for (int k = 0; k < 4; ++k) z_ = unit(inverse(z_));
    const double rho = curvature(z_, mu);
    offer(here, z_, product_.norm());
    low_ = std::max(low_, mu - rho);
    const double margin = std::max(2 * (product_ - rho * z_).norm(), machine_eps * low_);
    return std::max(low_ + std::min(margin, (high_ - low_) / 2), model_.noise);
  }

  /// The nearer point v + τz of the unit sphere, where ‖(Q + μI)z‖ = stretch.
  void offer(Candidate candidate, const Vector& z, double stretch) {
    const double b = candidate.v.dot(z);
    const double c = 1 - candidate.v.squaredNorm();
    const double tau = c / (b + std::copysign(std::sqrt(b * b + c), b));
    candidate.residual = std::abs(tau) * stretch;
    if (!(candidate.residual < best_.residual && c > -3)) return;  // from far outside, v + τz is cancellation
    candidate.v += tau * z;
    best_ = std::move(candidate);
  }

  /// zᵀ(Q + μI)z. The product stays in `product_`.
  double curvature(const Vector& z, double mu) {
    Q_.multiply(z, product_);
    product_ += mu * z;
    return z.dot(product_);
  }

  [[nodiscard]] double scale() const { return model_.norm + best_.mu + pull_; }

  /// The dual value ½(gᵀy − μΔ²), whose terms cannot cancel, in the caller's units.
  [[nodiscard]] double value(double gy, double mu) const {
    return static_cast<double>((gy - mu * delta_ * delta_) / 2 * model_.units.g / model_.units.per_length()) +
           0.0;
  }

  [[nodiscard]] Step inside(const Vector& y, Wide share) const {
    return {.status = Status::converged,
            .message = "the minimiser lies inside the ball",
            .s = model_.to_ball(y, share, radius_),
            .q = value(model_.g.dot(y), 0),
            .multiplier = 0,
            .iterations = trials_ + 1};
  }

  Step on_sphere() {
    if (best_.v.size() == 0) return {.status = Status::precision_limit, .message = "no multiplier was found"};
    curvature(best_.v, best_.mu);
    const double residual = (product_ + pull_ * unit(model_.g)).blueNorm() / scale();
    return {.status = residual <= 1e-11 ? Status::converged : Status::precision_limit,
            .message = on_sphere_text(residual),
            .s = model_.to_ball(best_.v, 1, radius_),
            .q = value(best_.gy, best_.mu),
            .multiplier = static_cast<double>(best_.mu * model_.units.Q),
            .iterations = trials_ + 1};
  }

  const Prepared& model_;
  const Reduced& Q_;
  double radius_;
  Wide delta_;
  double pull_;  ///< ‖g‖/Δ
  double low_ = 0, high_ = 0;
  Count trials_ = 0;
  Vector z_, product_;
  Candidate best_;
};

}  // namespace

std::string on_sphere_text(double relative_residual) {
  return concat("on the sphere, with a relative residual of ", rounded_text(relative_residual, 2));
}

Step exact_step(const Prepared& model, double radius) {
  const Wide slope = model.g.norm() * model.units.g;
  // Below this, Qs is lost in the rounding of g with four digits to spare.
  const bool Q_matters = model.norm * model.units.Q * radius >= 1e-20 * slope;
  if (Q_matters) return MultiplierSearch(model, radius).run();
  return {.status = Status::converged,
          .message = "on the sphere; Q has no effect at this radius",
          .s = model.to_ball(-model.g, 1, radius),
          .q = static_cast<double>(-slope * radius),
          .multiplier = static_cast<double>(slope / radius),
          .iterations = 1};
}

}  // namespace ravine::detail

// Let eᵢ be the height of f above a cut of f at the answer x, and for a cut of a row, the height of 0 above
// it. With weights λ ≥ 0, S the sum of those of f, E = Σλᵢeᵢ and ĝ = Σλᵢgᵢ, every feasible y has
//
//     f(y) ≥ f − (E + ‖ĝ‖·‖y − x‖)/S,
//
// so nothing within (S·gap − E)/‖ĝ‖ of x is more than gap lower. With no cuts of f, nothing within −E/‖ĝ‖ is
// feasible.
#include <algorithm>

#include <Eigen/QR>

#include <ravine/solvers/cuts/accurate_sum.hpp>
#include <ravine/solvers/cuts/proof.hpp>

namespace ravine::detail {
namespace {

/// Weights that are doubles leave about 2⁻⁵³ of the terms in ĝ, and a factorisation that found them somewhat
/// more.
constexpr double down_to_rounding = 25 * machine_eps;
/// A radius of this many times the size of x is as good as infinite.
constexpr double far_enough = 2e9;
/// The radius of a certificate is finite, even where ĝ = 0.
constexpr double longest_radius = 1e300;

/// The weights of a certificate in the making. The last terms are the upper sides of the equalities, whose
/// weights may have either sign.
class Weights {
 public:
  Weights(const Task& task, std::vector<Term> terms, Cancelling judged);

  /// Completes the claim, if these weights show it.
  [[nodiscard]] std::optional<Certificate> certify(Certificate claim) const;
  void refine();

 private:
  /// ĝ, a bound on its error, and the sum of the sizes of its terms.
  struct Gradient {
    Vector value, error, size;
  };

  [[nodiscard]] Gradient gradient() const;
  [[nodiscard]] double room(const Certificate& claim) const;
  [[nodiscard]] Certificate::Cut written(std::size_t i) const;
  void cancel(const std::vector<Term*>& free, Cancelling judged);

  const Task& task_;
  Cancelling judged_;
  std::vector<Plane> equalities_;
  std::vector<Term> terms_;
  std::size_t signed_from_;
};

Weights::Weights(const Task& task, std::vector<Term> terms, Cancelling judged)
    : task_(task), judged_(judged), terms_(std::move(terms)), signed_from_(terms_.size()) {
  for (const auto& [upper, lower] : task.variables.equalities())
    equalities_.push_back(plane_of(task.rows, upper, {}, task.start));
  for (const Plane& plane : equalities_) terms_.push_back({&plane, 0});
  std::vector<Term*> free;
  for (std::size_t i = signed_from_; i < terms_.size(); ++i) free.push_back(&terms_[i]);
  cancel(free, Cancelling::in_norm);
}

Weights::Gradient Weights::gradient() const {
  const Index n = task_.problem.n();
  Gradient gradient{Vector(n), Vector(n), Vector(n)};
  for (Index j = 0; j < n; ++j) {
    AccurateSum sum;
    for (const auto& [plane, weight] : terms_) sum.add(weight, plane->g[j]);
    gradient.value[j] = sum.value();
    gradient.error[j] = sum.error();
    gradient.size[j] = sum.size();
  }
  return gradient;
}

/// A lower bound on S·gap − E, less the rounding error of the values themselves.
double Weights::room(const Certificate& claim) const {
  const bool optimal = claim.claim == Certificate::Claim::optimal;
  AccurateSum room;
  for (const auto& [plane, weight] : terms_) {
    AccurateSum height;
    height.add(1, plane->value);
    for (Index j = 0; j < claim.x.size(); ++j) {
      height.add(plane->g[j], claim.x[j]);
      height.add(-plane->g[j], plane->x[j]);
    }
    if (plane->side == Plane::of_f) {
      height.add(-1, claim.f);
      height.add(1, claim.gap);
    }
    // A run accepts a row that is broken by this much, so a proof of infeasibility must show more.
    const double accepted =
        optimal ? 0 : row_tolerance * plane->g.cwiseAbs().dot(claim.x.cwiseAbs().cwiseMax(1));
    room.add(weight, height.value());
    room.add(-std::abs(weight), 2 * height.error() + plane->rounding() + accepted);
  }
  return room.value() - 2 * room.error();
}

std::optional<Certificate> Weights::certify(Certificate claim) const {
  const double left = room(claim);
  if (!(left > 0)) return std::nullopt;
  const auto n = static_cast<double>(claim.x.size());
  const double negligible = left / (far_enough * std::max(1.0, claim.x.blueNorm()) * std::sqrt(n));
  const Gradient sum = gradient();
  const Vector bounds = sum.value.cwiseAbs() + sum.error;
  const bool cancels = judged_ == Cancelling::in_norm
                           ? bounds.blueNorm() <= 2 * down_to_rounding * sum.size.blueNorm()
                           : (bounds.array() <= down_to_rounding * sum.size.array() + negligible).all();
  // A slope that has been worth more than the gap on the way here is no rounding error.
  const Vector way = (claim.x - task_.problem.x0).cwiseAbs().cwiseMin(claim.x.cwiseAbs());
  if (!cancels || bounds.dot(way) > left) return std::nullopt;
  const double rounded_down = 1 - (n + 8) * machine_eps;  // for the norm and the division
  claim.radius = std::min(rounded_down * (left / bounds.blueNorm()), longest_radius);
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (terms_[i].weight != 0) claim.cuts.push_back(written(i));
  }
  return claim;
}

Certificate::Cut Weights::written(std::size_t i) const {
  const double weight = terms_[i].weight;
  const Plane plane = weight > 0 ? *terms_[i].plane
                                 : plane_of(task_.rows, task_.variables.equalities()[i - signed_from_].second,
                                            {}, task_.start);
  const std::string of = plane.side == Plane::of_f ? "f" : task_.rows.cut_name(plane.side);
  return {of, plane.x, plane.value, plane.g, std::abs(weight)};
}

// A step of iterative refinement on ĝ = 0, in the problem's own variables. The weights came from a dilated
// space, and have lost as many digits as its condition has. The heaviest cut keeps its weight, which fixes
// the scale.
void Weights::refine() {
  const auto heft = [](const Term& term) {
    return std::pair(term.plane->side == Plane::of_f, term.weight * term.plane->g.blueNorm());
  };
  const auto heaviest = std::ranges::max_element(terms_.begin(), terms_.begin() + signed_from_, {}, heft);
  std::vector<Term*> free;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (i >= signed_from_ || (terms_[i].weight > 0 && &terms_[i] != &*heaviest)) free.push_back(&terms_[i]);
  }
  cancel(free, judged_);
  for (std::size_t i = 0; i < signed_from_; ++i) terms_[i].weight = std::max(terms_[i].weight, 0.0);
}

/// Changes the free weights so that ĝ is least.
void Weights::cancel(const std::vector<Term*>& free, Cancelling judged) {
  if (free.empty()) return;
  const Index n = task_.problem.n();
  const Gradient sum = gradient();
  // Components below the rounding of the largest are not magnified any further.
  const Vector sizes =
      sum.size.cwiseMax((judged == Cancelling::in_norm ? 1 : machine_eps) * sum.size.maxCoeff());
  Matrix G(n, std::ssize(free));
  for (Index i = 0; i < G.cols(); ++i) G.col(i) = free[i]->plane->g.cwiseQuotient(sizes);
  const Vector lengths = G.colwise().blueNorm().cwiseMax(std::numeric_limits<double>::min());
  const Vector change = Eigen::ColPivHouseholderQR<Matrix>(G * lengths.cwiseInverse().asDiagonal())
                            .solve(Matrix(sum.value.cwiseQuotient(sizes)));
  if (!change.allFinite()) return;
  for (Index i = 0; i < G.cols(); ++i) free[i]->weight -= change[i] / lengths[i];
}

std::optional<Certificate> prove(const Task& task, std::vector<Term> terms, const Certificate& claim,
                                 Cancelling judged) {
  // The first steps drop the cuts that rounding brought in, and the last regains the digits.
  constexpr int most_refinements = 3;
  if (terms.empty()) return std::nullopt;
  Weights weights(task, std::move(terms), judged);
  std::optional<Certificate> best = weights.certify(claim);
  for (int step = 0; step < most_refinements && !(best && is_proof(*best, task.problem)); ++step) {
    weights.refine();
    std::optional<Certificate> next = weights.certify(claim);
    if (next && (!best || next->radius > best->radius)) best = std::move(next);
  }
  return best;
}

}  // namespace

std::optional<Certificate> prove_optimal(const Task& task, std::vector<Term> terms, const Point& answer,
                                         double gap, Cancelling judged) {
  double sum = 0;
  for (const Term& term : terms) sum += term.plane->side == Plane::of_f ? term.weight : 0;
  if (!(sum > 0)) return std::nullopt;
  for (Term& term : terms) term.weight /= sum;
  return prove(task, std::move(terms), {.x = answer.x, .f = answer.f, .gap = gap}, judged);
}

std::optional<Certificate> prove_infeasible(const Task& task, std::vector<Term> terms, const Vector& x) {
  std::erase_if(terms, [](const Term& term) { return term.plane->side == Plane::of_f; });
  return prove(task, std::move(terms), {.claim = Certificate::Claim::infeasible, .x = x},
               Cancelling::by_component);
}

bool is_proof(const Certificate& certificate, const Problem& problem) {
  return certificate.radius >= std::max(1.0, (certificate.x - problem.x0).blueNorm());
}

}  // namespace ravine::detail

// Let eᵢ be the height of f above a cut of f at the answer x, and for a cut of a row, the height of 0 above
// it. With weights λ ≥ 0, S the sum of those of f, E = Σλᵢeᵢ and ĝ = Σλᵢgᵢ, every feasible y has
//
//     f(y) ≥ f − (E + ‖ĝ‖·‖y − x‖)/S,
//
// so nothing within (S·gap − E)/‖ĝ‖ of x is more than gap lower. With no cuts of f, nothing within −E/‖ĝ‖ is
// feasible.
#include <algorithm>
#include <cassert>

#include <ravine/solvers/support/accurate_sum.hpp>
#include <ravine/solvers/cuts/proof.hpp>

namespace ravine::detail {
namespace {

using Kind = Limit::Kind;

/// Weights that are doubles leave about 2⁻⁵³ of the terms in ĝ. A factorisation that found k of them leaves
/// up to √k times this.
constexpr double down_to_rounding = 8 * machine_eps;
/// A radius of this many times the size of x is as good as infinite.
constexpr double far_enough = 2e9;
/// The radius of a certificate is finite, even where ĝ = 0.
constexpr double longest_radius = 1e300;

/// The weights of a certificate in the making. The last are those of the upper sides of the equalities and of
/// the fixed variables, and may have either sign.
class Proof {
 public:
  Proof(const Task& task, std::vector<Weighted> weights);

  /// The radius within which these weights show the claim, if they do.
  [[nodiscard]] std::optional<double> radius(const Certificate& claim) const;
  [[nodiscard]] Certificate written(Certificate claim) const;
  void refine();

 private:
  [[nodiscard]] std::vector<AccurateSum> gradient() const;
  [[nodiscard]] double room(const Certificate& claim) const;
  /// Changes the weights from this one on so that ĝ is least, but for one that is kept.
  void cancel(std::size_t first, const Weighted* kept);

  const Task& task_;
  std::vector<Weighted> weights_;
  std::size_t signed_from_;
};

Proof::Proof(const Task& task, std::vector<Weighted> weights)
    : task_(task), weights_(std::move(weights)), signed_from_(weights_.size()) {
  for (const Index j : task.variables.equalities()) weights_.push_back({{Kind::row, j}});
  for (Index i = 0; i < task.problem.n(); ++i) {
    if (task.box.fixes(i)) weights_.push_back({{.kind = Kind::upper, .variable = i}});
  }
  if (signed_from_ < weights_.size()) cancel(signed_from_, nullptr);
}

std::vector<AccurateSum> Proof::gradient() const {
  std::vector<AccurateSum> sums(task_.problem.n());
  for (const Weighted& limit : weights_) {
    spend(10 * limit.slope(task_).count);
    limit.slope(task_).for_each([&](Index i, double a) { sums[i].add(limit.weight, a); });
  }
  return sums;
}

/// A lower bound on S·gap − E, less the rounding error of the values themselves. It is 0 if what x gains by
/// breaking the rows is worth the gap, since f may then be that far below the least value.
double Proof::room(const Certificate& claim) const {
  const bool optimal = claim.claim == Certificate::Claim::optimal;
  AccurateSum room;
  double gained = 0;
  for (const Weighted& limit : weights_) {
    const Slope a = limit.slope(task_);
    spend(20 * a.count);
    AccurateSum height;
    height.add(1, limit.value(task_));
    a.for_each([&](Index i, double slope) {
      height.add(slope, claim.x[i]);
      if (limit.cut != nullptr) height.add(-slope, limit.cut->x[i]);
    });
    if (limit.of_f()) height.add(-1, claim.f);
    if (limit.of_f()) height.add(1, claim.gap);
    if (!limit.of_f()) gained += std::max(limit.weight * height.value(), 0.0);
    // A run accepts a row that is broken by this much, so a proof of infeasibility must show more.
    const double accepted = optimal || limit.is_bound() ? 0 : row_tolerance * a.size(claim.x, 1);
    room.add(limit.weight, height.value());
    room.add(-std::abs(limit.weight),
             2 * height.error() + accepted + (limit.cut != nullptr ? limit.cut->rounding : 0));
  }
  return optimal && gained > claim.gap ? 0 : room.value() - 2 * room.error();
}

// In a norm, a variable with large slopes would hide a true slope in another. So each is judged by itself.
std::optional<double> Proof::radius(const Certificate& claim) const {
  const double left = room(claim);
  const auto n = static_cast<double>(claim.x.size());
  const double negligible = left / (far_enough * std::max(1.0, claim.x.blueNorm()) * std::sqrt(n));
  const std::vector<AccurateSum> sums = gradient();
  const Index count = claim.x.size();
  const Vector sizes = Vector::NullaryExpr(count, [&](Index i) { return sums[i].size(); });
  const Vector slopes =
      Vector::NullaryExpr(count, [&](Index i) { return std::abs(sums[i].value()) + sums[i].error(); });
  // A scaling states the units, and in them the slopes may be compared after all.
  const Vector& units = task_.variables.units();
  const double noise = task_.problem.scaling ? machine_eps * sizes.dot(units) : 0;
  const double share = down_to_rounding * std::sqrt(weights_.size());
  const auto cancels = slopes.array() <= (share * sizes).array().max(noise / units.array());
  if (!(cancels || sizes.array() <= negligible).all() && !(slopes.maxCoeff() <= negligible))
    return std::nullopt;
  // A slope that is worth the gap over a unit, or over the way here, is too large to be put down to rounding.
  const Vector way = (claim.x - task_.problem.x0).cwiseAbs().cwiseMin(claim.x.cwiseAbs());
  const Vector unit = (task_.box.upper - task_.box.lower).cwiseAbs().cwiseMin(1);
  if (!(left > slopes.dot(way.cwiseMax(unit)))) return std::nullopt;
  const double rounded_down = 1 - (n + 8) * machine_eps;  // for the norm and the division
  return std::min(rounded_down * (left / slopes.blueNorm()), longest_radius);
}

Certificate Proof::written(Certificate claim) const {
  const Index n = task_.problem.n();
  for (Weighted limit : weights_) {
    if (limit.weight == 0) continue;
    if (limit.weight < 0) limit.is_bound() ? void(limit.kind = Kind::lower) : void(++limit.side);
    const std::string of = limit.of_f() ? "f" : cut_name(limit.source(task_), limit.slope(task_).sign < 0);
    spend(2 * n);
    claim.cuts.push_back({of, limit.cut != nullptr ? limit.cut->x : Vector::Zero(n), limit.value(task_),
                          limit.slope(task_).dense(n), std::abs(limit.weight)});
  }
  return claim;
}

// A step of iterative refinement on ĝ = 0, in the problem's own variables. The weights came from a dilated
// space, and have lost as many digits as its condition has. The heaviest keeps its weight, which fixes the
// scale.
void Proof::refine() {
  const auto heft = [&](const Weighted& limit) {
    return std::tuple(limit.of_f(), !limit.is_bound(), limit.weight * limit.slope(task_).norm());
  };
  cancel(0, &*std::ranges::max_element(weights_.begin(), weights_.begin() + signed_from_, {}, heft));
  for (std::size_t k = 0; k < signed_from_; ++k) weights_[k].weight = std::max(weights_[k].weight, 0.0);
}

// A bound takes up whatever is left in its variable, so only the other variables enter the least squares.
void Proof::cancel(std::size_t first, const Weighted* kept) {
  std::vector<Weighted*> free, bounds;
  for (std::size_t k = first; k < weights_.size(); ++k) {
    Weighted& limit = weights_[k];
    if (&limit != kept && (k >= signed_from_ || limit.weight > 0))
      (limit.is_bound() ? bounds : free).push_back(&limit);
  }
  const Index n = task_.problem.n();
  std::vector<AccurateSum> sums = gradient();
  Vector scales = Vector::NullaryExpr(n, [&](Index i) { return sums[i].size(); });
  // Components below the rounding of the largest are not magnified any further. Before the equalities have
  // their weights, the sizes mean nothing.
  scales = scales.cwiseMax((kept != nullptr ? machine_eps : 1) * scales.maxCoeff()).cwiseInverse();
  for (const Weighted* bound : bounds) scales[bound->variable] = 0;
  take_memory(24 * n * std::ssize(weights_));  // with the certificate
  Matrix G(n, std::ssize(free));
  for (Index k = 0; k < G.cols(); ++k) G.col(k) = free[k]->slope(task_).dense(n).cwiseProduct(scales);
  const Vector rest = Vector::NullaryExpr(n, [&](Index i) { return sums[i].value() * scales[i]; });
  const Vector change = PivotedQr(std::move(G), machine_eps * static_cast<double>(free.size())).solve(rest);
  for (Index k = 0; k < change.size() && change.allFinite(); ++k) free[k]->weight -= change[k];
  sums = gradient();
  for (Weighted* bound : bounds) {
    const double sign = bound->slope(task_).sign, step = -sign * sums[bound->variable].value();
    bound->weight += step;
    sums[bound->variable].add(sign, step);
  }
}

}  // namespace

std::optional<Certificate> prove(const Task& task, std::vector<Weighted> weights, const Certificate& claim) {
  // The first steps drop the cuts that rounding brought in, and the last regains the digits.
  constexpr int most_refinements = 3;
  double sum = 0;
  for (const Weighted& limit : weights) sum += limit.of_f() ? limit.weight : 0;
  if (weights.empty() || (claim.claim == Certificate::Claim::optimal) != (sum > 0)) return std::nullopt;
  for (Weighted& limit : weights) limit.weight /= sum > 0 ? sum : 1;

  Proof proof(task, std::move(weights));
  std::optional<Certificate> best;
  for (int step = 0;; ++step) {
    if (const auto radius = proof.radius(claim); radius > (best ? best->radius : 0)) {
      best = proof.written(claim);
      best->radius = *radius;
      assert(*radius > 0 && std::ranges::all_of(best->cuts, [](const auto& cut) { return cut.weight > 0; }));
    }
    if (step == most_refinements || (best && is_proof(*best, task.problem))) return best;
    proof.refine();
  }
}

bool is_proof(const Certificate& certificate, const Problem& problem) {
  return certificate.radius >= std::max(1.0, (certificate.x - problem.x0).blueNorm());
}

Claim certified(Certificate certificate, const Problem& problem) {
  const bool optimal = certificate.claim == Certificate::Claim::optimal;
  // Six digits could round the radius up.
  const std::string radius = rounded_text(0.9 * certificate.radius, 2);
  const std::string shown =
      optimal ? concat("no ", problem.constraints.empty() ? "" : "feasible ", "point within ", radius,
                       " of x is more than ", certificate.gap, " lower")
              : concat("no point within ", radius, " of the last one meets the constraints");
  Claim claim(optimal ? Status::certified : Status::infeasible,
              is_proof(certificate, problem) ? "proved: " + shown
                                             : concat("the cuts cancel to rounding, and ", shown,
                                                      ", but that is too short a radius to call a proof"));
  claim.certificate = std::move(certificate);
  return claim;
}

Claim contradicted(const std::string& how) {
  Claim claim(Status::stalled, how);
  claim.contradicted = true;
  return claim;
}

}  // namespace ravine::detail

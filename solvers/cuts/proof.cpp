#include <algorithm>

#include <ravine/solvers/cuts/proof.hpp>
#include <ravine/solvers/support/accurate_sum.hpp>

namespace ravine::detail {
namespace {

using Kind = Limit::Kind;

/// The weights of a certificate in the making. The last are those of the upper sides of the equalities and of
/// the fixed variables, and may have either sign.
class Proof {
 public:
  Proof(const Task& task, std::vector<Weighted> weights);

  [[nodiscard]] Combination parts() const;
  /// Those that were given.
  [[nodiscard]] std::vector<Weighted> weights() const {
    return {weights_.begin(), weights_.begin() + signed_from_};
  }
  void refine();

 private:
  [[nodiscard]] std::vector<AccurateSum> gradient() const;
  /// Changes the weights from this one on so that ĝ is least, but for one that is kept.
  void cancel(std::size_t first, const Weighted* kept);

  const Task& task_;
  std::vector<Weighted> weights_;
  std::size_t signed_from_;
};

Proof::Proof(const Task& task, std::vector<Weighted> weights)
    : task_(task), weights_(std::move(weights)), signed_from_(weights_.size()) {
  double sum = 0;
  for (const Weighted& limit : weights_) sum += limit.of_f() ? limit.weight : 0;
  for (Weighted& limit : weights_) limit.weight /= sum > 0 ? sum : 1;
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

Combination Proof::parts() const {
  Combination parts;
  parts.reserve(weights_.size());
  for (const Weighted& limit : weights_) parts.emplace_back(limit.part(task_)).weight = limit.weight;
  return parts;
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
  take_memory(24 * n * std::ssize(free));  // with the certificate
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

Combination combine(const Task& task, std::vector<Weighted> weights) {
  return Proof(task, std::move(weights)).parts();
}

std::optional<Certificate> prove(const Task& task, std::vector<Weighted>& weights, const Certificate& claim) {
  // The first steps drop the cuts that rounding brought in, and the last regains the digits.
  constexpr int most_refinements = 3;
  const bool optimal = claim.claim == Certificate::Claim::optimal;
  if (weights.empty() || optimal != std::ranges::any_of(weights, &Limit::of_f)) return std::nullopt;

  Proof proof(task, weights);
  std::optional<Certificate> best;
  for (int step = 0;; ++step) {
    std::optional<Certificate> certificate = certify(task, proof.parts(), claim);
    if (certificate && (!best || certificate->radius > best->radius)) {
      best = std::move(certificate);
      weights = proof.weights();
    }
    if (step == most_refinements || (best && is_proof(*best, task.problem))) return best;
    proof.refine();
  }
}

}  // namespace ravine::detail

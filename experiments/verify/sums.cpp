// A double is a whole number times a power of 2, and so are sums and products of doubles. The claim needs no
// more: it is multiplied by S to clear the division, and squared to clear the root in ‖ĝ‖.
#include <algorithm>
#include <cmath>

#include <boost/multiprecision/cpp_int.hpp>

#include <ravine/experiments/verify/form.hpp>
#include <ravine/experiments/verify/sums.hpp>
#include <ravine/solvers/kernels/qr.hpp>
#include <ravine/solvers/problem/terms.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {
namespace {

/// whole·2^exponent.
class Dyadic {
 public:
  Dyadic(double value = 0) {
    constexpr int digits = std::numeric_limits<double>::digits;
    whole_ = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent_), digits));
    exponent_ -= digits;
  }

  Dyadic& operator+=(Dyadic other) {
    if (other.sign() == 0) return *this;
    if (sign() == 0) return *this = std::move(other);
    if (other.exponent_ < exponent_) std::swap(*this, other);
    other.whole_ <<= other.exponent_ - exponent_;
    whole_ += other.whole_;
    return *this;
  }

  friend Dyadic operator+(Dyadic a, Dyadic b) { return std::move(a += std::move(b)); }
  friend Dyadic operator-(Dyadic a, Dyadic b) {
    b.whole_ = -b.whole_;
    return std::move(a += std::move(b));
  }
  friend Dyadic operator*(Dyadic a, const Dyadic& b) {
    a.whole_ *= b.whole_;
    a.exponent_ += b.exponent_;
    return a;
  }

  [[nodiscard]] int sign() const { return whole_.sign(); }
  [[nodiscard]] long double rounded() const {
    return std::ldexp(whole_.convert_to<long double>(), exponent_);
  }

 private:
  boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>
      whole_;
  int exponent_ = 0;
};

/// Writes ĝ too.
ExactSums sums_with(const Certificate& certificate, const std::vector<Dyadic>& weights, double charge,
                    std::vector<Dyadic>& g) {
  const Vector& x = certificate.x;
  Dyadic S, A = -charge;
  g.assign(x.size(), 0);
  const PointsOf point_of(certificate);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const Certificate::SparseCut& cut = certificate.sparse_cuts[k];
    Dyadic at_x = cut.value;
    for (std::size_t e = 0; e < cut.indices.size(); ++e) {
      const Index j = cut.indices[e];
      at_x += (Dyadic(x[j]) - point_of(cut)[j]) * cut.gradient[e];
      g[j] += weights[k] * cut.gradient[e];
    }
    A += weights[k] * at_x;
    if (cut.of == "f" && cut.term == 0) S += weights[k];
  }
  Dyadic g_squared;
  for (const Dyadic& component : g) g_squared += component * component;

  // Either claim says that radius·‖ĝ‖ fits into this room.
  const bool optimal = certificate.claim == Certificate::Claim::optimal;
  const Dyadic room = optimal ? A - S * (Dyadic(certificate.f) - certificate.gap) : A;
  const Dyadic spare = room * room - g_squared * certificate.radius * certificate.radius;
  const int least_sign = optimal ? 0 : 1;
  const bool has_room = room.sign() >= least_sign;
  return {
      .holds = has_room && spare.sign() >= least_sign,
      .bound_at_x = static_cast<double>(A.rounded() / (optimal ? S.rounded() : 1)),
      .largest_radius = has_room ? static_cast<double>(room.rounded() / std::sqrt(g_squared.rounded())) : -1};
}

/// In each later term, the heaviest cut makes up the difference from the first term's sum.
std::vector<Dyadic> weights_of(const Certificate& certificate) {
  const std::vector<Certificate::SparseCut>& cuts = certificate.sparse_cuts;
  std::vector<Dyadic> weights, sums(count_groups(certificate.terms, certificate.group));
  std::vector<Index> heaviest(sums.size(), -1);
  weights.reserve(cuts.size());
  for (const Certificate::SparseCut& cut : cuts) {
    weights.emplace_back(cut.weight);
    if (cut.of != "f") continue;
    sums[cut.term] += cut.weight;
    if (heaviest[cut.term] < 0 || cut.weight > cuts[heaviest[cut.term]].weight)
      heaviest[cut.term] = &cut - cuts.data();
  }
  for (std::size_t term = 1; term < sums.size() && heaviest[term] >= 0; ++term)
    weights[heaviest[term]] += sums[0] - sums[term];
  return weights;
}

}  // namespace

ExactSums exact_sums(const Certificate& certificate, double charge) {
  std::vector<Dyadic> g;
  return sums_with(certificate, weights_of(certificate), charge, g);
}

// Iterative refinement on ĝ = 0, with exact residuals. The heaviest cut keeps its weight.
bool holds_with_other_weights(const Certificate& certificate, double charge) {
  constexpr Index most_entries = 20'000'000;
  const std::vector<Certificate::SparseCut>& cuts = certificate.sparse_cuts;
  if (certificate.group < certificate.terms || certificate.x.size() * std::ssize(cuts) > most_entries)
    return false;
  Matrix terms = Matrix::Zero(certificate.x.size(), std::ssize(cuts));
  for (Index k = 0; k < terms.cols(); ++k)
    terms(cuts[k].indices, k) =
        cuts[k].weight * Vector::Map(cuts[k].gradient.data(), std::ssize(cuts[k].gradient));
  const Vector sizes = terms.cwiseAbs().rowwise().sum().cwiseMax(std::numeric_limits<double>::min());
  const auto heft = [](const Certificate::SparseCut& cut) { return std::pair(cut.of == "f", cut.weight); };
  if (cuts.empty() || !sizes.allFinite()) return false;
  terms.col(std::ranges::max_element(cuts, {}, heft) - cuts.begin()).setZero();
  const PivotedQr factors(sizes.cwiseInverse().asDiagonal() * terms, 64 * machine_eps);

  std::vector<Dyadic> weights = weights_of(certificate), g;
  for (double before = infinity; !sums_with(certificate, weights, charge, g).holds;) {
    const Vector rest = Vector::NullaryExpr(
        sizes.size(), [&](Index j) { return static_cast<double>(g[j].rounded() / sizes[j]); });
    const Vector change = factors.solve(rest);
    if (!(rest.blueNorm() < before / 2 && change.allFinite())) return false;
    before = rest.blueNorm();
    for (std::size_t k = 0; k < cuts.size(); ++k) {
      weights[k] += Dyadic(-change[static_cast<Index>(k)]) * cuts[k].weight;
      if (weights[k].sign() < 0 || (weights[k] - Dyadic(2) * cuts[k].weight).sign() > 0) return false;
    }
  }
  return true;
}

}  // namespace ravine::detail

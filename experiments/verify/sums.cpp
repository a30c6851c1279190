// A double is a whole number times a power of 2, and so are sums and products of doubles. The claim needs no
// more: it is multiplied by S to clear the division, and squared to clear the root in ‖ĝ‖.
#include <cmath>

#include <boost/multiprecision/cpp_int.hpp>

#include <ravine/experiments/verify/sums.hpp>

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

}  // namespace

ExactSums exact_sums(const Certificate& certificate) {
  const Vector& x = certificate.x;
  Dyadic S, A;
  std::vector<Dyadic> g(x.size());
  for (const Certificate::Cut& cut : certificate.cuts) {
    const Dyadic weight = cut.weight;
    Dyadic at_x = cut.value;
    for (Index j = 0; j < x.size(); ++j) {
      if (cut.gradient[j] == 0) continue;
      at_x += (Dyadic(x[j]) - cut.x[j]) * cut.gradient[j];
      g[j] += weight * cut.gradient[j];
    }
    A += weight * at_x;
    if (cut.of == "f") S += weight;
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

}  // namespace ravine::detail

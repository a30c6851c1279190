// Numbers that carry their gradient in N variables, so that a small function is written as its formula alone.
#pragma once

#include <array>
#include <cmath>

#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {

template <std::size_t N>
struct Dual {
  double value;
  std::array<double, N> gradient{};

  Dual(double constant = 0) : value(constant) {}

  static Dual variable(double value, std::size_t i) {
    Dual x(value);
    x.gradient[i] = 1;
    return x;
  }

  /// The chain rule: a value with these derivatives by a and by b.
  static Dual chain(double value, double by_a, const Dual& a, double by_b = 0, const Dual& b = {}) {
    Dual result(value);
    for (std::size_t i = 0; i < N; ++i) result.gradient[i] = by_a * a.gradient[i] + by_b * b.gradient[i];
    return result;
  }

  friend Dual operator+(const Dual& a, const Dual& b) { return chain(a.value + b.value, 1, a, 1, b); }
  friend Dual operator-(const Dual& a, const Dual& b) { return chain(a.value - b.value, 1, a, -1, b); }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return chain(a.value * b.value, b.value, a, a.value, b);
  }
  friend Dual operator/(const Dual& a, double b) { return chain(a.value / b, 1 / b, a); }
  friend Dual operator-(const Dual& a) { return chain(-a.value, -1, a); }
  Dual& operator+=(const Dual& b) { return *this = *this + b; }

  friend Dual sq(const Dual& a) { return a * a; }
  friend Dual pow(const Dual& a, int k) {
    return chain(std::pow(a.value, k), k * std::pow(a.value, k - 1), a);
  }
  friend Dual exp(const Dual& a) { return chain(std::exp(a.value), std::exp(a.value), a); }
  friend Dual cos(const Dual& a) { return chain(std::cos(a.value), -std::sin(a.value), a); }
  friend Dual abs(const Dual& a) { return chain(std::abs(a.value), sign(a.value), a); }
  /// The first of the two at a tie.
  friend Dual max(const Dual& a, const Dual& b) { return a.value >= b.value ? a : b; }
  /// The Euclidean norm, with the subgradient 0 at 0.
  friend Dual norm(const Dual& a, const Dual& b) {
    const double length = std::hypot(a.value, b.value);
    return length > 0 ? chain(length, a.value / length, a, b.value / length, b) : Dual();
  }
};

}  // namespace ravine::detail

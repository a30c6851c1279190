// The gradient of a row, without its zeros.
#pragma once

#include <vector>

#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// A view of sign·(some components of a vector a).
struct Slope {
  static Slope of(const Vector& g) { return {g.data(), g.size()}; }
  static Slope axis(Index i, double sign = 1) {
    static constexpr double one = 1;
    return {&one, 1, sign, nullptr, i};
  }

  /// Calls visit(i, aᵢ) for each component.
  void for_each(const auto& visit) const {
    for (Index k = 0; k < count; ++k) visit(indices != nullptr ? indices[k] : first + k, sign * values[k]);
  }
  [[nodiscard]] double dot(const Vector& d) const {
    if (indices == nullptr) return sign * inner_product(values, d.data() + first, count);
    double sum = 0;
    for_each([&](Index i, double a) { sum += a * d[i]; });
    return sum;
  }
  /// Σ|aᵢ|·|xᵢ|, with each |xᵢ| counted as at least `least` and at most `most`.
  [[nodiscard]] double size(const Vector& x, double least = 0, double most = infinity) const {
    double sum = 0;
    for_each([&](Index i, double a) { sum += std::abs(a) * std::clamp(std::abs(x[i]), least, most); });
    return sum;
  }
  /// The error to be expected in a function that has this slope and this value at x.
  [[nodiscard]] double rounding(double value, const Vector& x) const {
    return machine_eps * (std::abs(value) + size(x));
  }
  [[nodiscard]] double norm() const { return Vector::Map(values, count).blueNorm(); }
  void add_to(Vector& g, double weight = 1) const {
    for_each([&](Index i, double a) { g[i] += weight * a; });
  }
  [[nodiscard]] Vector dense(Index n) const {
    Vector g = Vector::Zero(n);
    add_to(g);
    return g;
  }

  const double* values;
  Index count;
  double sign = 1;
  const int* indices = nullptr;  ///< null if the components follow each other,
  Index first = 0;               ///< from this one on
};

/// Rows that are written one after another. It keeps its memory when it is cleared.
class Slopes {
 public:
  /// Adds a component to the row that is being written.
  void add(Index i, double a) {
    if (a == 0) return;
    indices_.push_back(static_cast<int>(i));
    values_.push_back(a);
  }
  void end_row() { starts_.push_back(std::ssize(values_)); }
  void clear() {
    starts_.resize(1);
    indices_.clear();
    values_.clear();
  }

  [[nodiscard]] Index size() const { return std::ssize(starts_) - 1; }
  [[nodiscard]] Index entries() const { return std::ssize(values_); }
  [[nodiscard]] Slope row(Index k, double sign = 1) const {
    return {values_.data() + starts_[k], starts_[k + 1] - starts_[k], sign, indices_.data() + starts_[k]};
  }

 private:
  std::vector<Index> starts_{0};
  std::vector<int> indices_;
  std::vector<double> values_;
};

}  // namespace ravine::detail

#pragma once

#include <cmath>

#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {

/// A sum of products in twice the precision of a double, with a bound on its error: Dot2 of Ogita, Rump and
/// Oishi (2005). Each product and each addition is split into its rounded result and the exact remainder.
class AccurateSum {
 public:
  void add(double a, double b) {
    const double product = a * b, sum = high_ + product, taken = sum - high_;
    low_ += std::fma(a, b, -product) + ((high_ - (sum - taken)) + (product - taken));
    high_ = sum;
    size_ += std::abs(product);
    ++count_;
  }

  [[nodiscard]] double value() const { return high_ + low_; }
  /// The exact sum is no farther than this from `value`. The last term covers underflow.
  [[nodiscard]] double error() const {
    return machine_eps * std::abs(value()) + square(count_ * machine_eps) * size_ +
           count_ * std::numeric_limits<double>::min();
  }
  /// The sum of the sizes of the products.
  [[nodiscard]] double size() const { return size_; }

 private:
  double high_ = 0, low_ = 0, size_ = 0, count_ = 0;
};

}  // namespace ravine::detail

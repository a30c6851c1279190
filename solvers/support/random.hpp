#pragma once

#include <cstdint>
#include <random>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Seeded numbers that are the same on every machine, which those of std's distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * (static_cast<double>(bits_() >> 11) * 0x1p-53);
  }

  /// One of 0, …, count − 1.
  Index below(Index count) { return static_cast<Index>(bits_() % static_cast<std::uint64_t>(count)); }

  /// Nearly standard normal components. Sums of twelve uniform numbers need no library function, whose last
  /// bit could differ between machines.
  Vector normal(Index n) {
    Vector v = Vector::Zero(n);
    for (double& component : v) {
      for (int k = 0; k < 12; ++k) component += uniform(-0.5, 0.5);
    }
    return v;
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace ravine::detail

// How much of f is rounding.
#pragma once

#include <algorithm>
#include <utility>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/pairs.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

/// The error to be expected in f: ε(Σ|gᵢxᵢ| + |f|). It is not finite if f or g is not.
inline double rounding_error(double f, const Vector& x, const Vector& g) {
  const auto terms = [&](auto at) { return (at(g.data()) * at(x.data())).abs().eval(); };
  return machine_eps * (sum_in_pairs(x.size(), terms) + std::abs(f));
}

/// A function may hold cancellation that its value and gradient do not show. So this many times the rounding
/// error is allowed, before it is called wrong or not convex.
inline constexpr double hidden_roundings = 1000;

/// For a run that ends because of it.
inline std::string rounding_text(double error, double eps) {
  return concat("the rounding error of f is about ", error, ", too much for eps = ", eps);
}

/// The largest rounding error among at least the last 10n evaluations, since one subgradient can vanish at a
/// kink.
class RoundingFloor {
 public:
  explicit RoundingFloor(Index n, double initial = 0) : span_(10 * n), older_(initial) {}

  /// Counts an evaluation that lies `excess` above the best value. One far up a wall says nothing about the
  /// error near the best point, and is ten digits clear of its own.
  void add(double error, double excess) {
    if (excess <= 1e10 * error) newer_ = std::max(newer_, error);
    if (++count_ < span_) return;
    older_ = std::exchange(newer_, 0);
    count_ = 0;
  }
  /// Counts an error for the rest of the run.
  void keep(double error) { kept_ = std::max(kept_, error); }
  [[nodiscard]] double value() const { return std::max({older_, newer_, kept_}); }

 private:
  Index span_, count_ = 0;
  double older_, newer_ = 0, kept_ = 0;
};

}  // namespace ravine::detail

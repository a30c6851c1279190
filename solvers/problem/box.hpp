// All the bounds of a problem together. No function is evaluated outside them.
#pragma once

#include <algorithm>
#include <vector>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/types.hpp>

namespace ravine::detail {

struct Box {
  struct Given {
    std::size_t source;  ///< its place in Problem::constraints
    Index index;
    double lower, upper;
  };

  explicit Box(Index n) : lower(Vector::Constant(n, -infinity)), upper(-lower) {}

  void add(const Given& bound) {
    const Index i = bound.index;
    given.push_back(bound);
    tightest.resize(lower.size());
    if (bound.lower > lower[i]) std::tie(lower[i], tightest[i].first) = std::pair(bound.lower, bound.source);
    if (bound.upper < upper[i]) std::tie(upper[i], tightest[i].second) = std::pair(bound.upper, bound.source);
    // Such as 3x ≥ 0.3 and x ≤ 0.1, which cross only by the rounding of a division.
    if (lower[i] - upper[i] <= 4 * machine_eps * std::abs(upper[i])) lower[i] = std::min(lower[i], upper[i]);
    any = any || limits(i);
  }

  /// The place of the tightest bound on xᵢ, from below or from above.
  [[nodiscard]] std::size_t source(Index i, bool below) const {
    return below ? tightest[i].first : tightest[i].second;
  }
  [[nodiscard]] bool limits(Index i) const { return lower[i] > -infinity || upper[i] < infinity; }
  [[nodiscard]] bool fixes(Index i) const { return lower[i] == upper[i]; }
  /// How far xᵢ lies outside its bounds. It is negative inside.
  [[nodiscard]] double excess(Index i, const Vector& x) const {
    return std::max(lower[i] - x[i], x[i] - upper[i]);
  }
  [[nodiscard]] bool holds(const Vector& x) const {
    return (lower.array() <= x.array() && x.array() <= upper.array()).all();
  }
  /// Moves each variable that is on or past a bound to this far inside it, relative to the bound if that is
  /// above 1.
  void clamp(Vector& x, double margin = 0) const {
    for (Index i = 0; any && i < x.size(); ++i) {
      const auto inset = [&](double bound) {
        return std::max(0.0, std::min((upper[i] - lower[i]) / 4, margin * std::max(1.0, std::abs(bound))));
      };
      if (x[i] <= lower[i]) x[i] = lower[i] + inset(lower[i]);
      if (x[i] >= upper[i]) x[i] = upper[i] - inset(upper[i]);
    }
  }
  /// The slope along a fixed variable does not matter. Where it is not finite, as that of √x at 0, it is 0.
  [[nodiscard]] double excused(Index i, double slope) const {
    return std::isfinite(slope) || !fixes(i) ? slope : 0;
  }
  void excuse(Vector& g) const {
    for (Index i = 0; any && i < g.size(); ++i) g[i] = excused(i, g[i]);
  }

  Vector lower, upper;
  std::vector<Given> given{};
  std::vector<std::pair<std::size_t, std::size_t>> tightest{};
  bool any = false;
};

}  // namespace ravine::detail

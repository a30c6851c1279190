// The exact penalty Σ wⱼ·max(0, cⱼ). With a weight for each side, the scale of a row does not matter. The sum
// of f and the penalty has the problem's own minimisers once each weight is above its multiplier.
#pragma once

#include <ravine/solvers/problem/rows.hpp>

namespace ravine::detail {

struct Penalty {
  [[nodiscard]] double value(const Sample& at) const {
    return (at.c.array() <= 0).select(0, weights.cwiseProduct(at.c)).sum();
  }
  void add_gradient(const Sample& at, Vector& g) const {
    for (Index j = 0; j < rows.size(); ++j) {
      if (at.c[j] > 0) rows.slope(j, at).add_to(g, weights[j]);
    }
  }

  const Rows& rows;
  Vector weights = Vector::Zero(rows.size());
};

}  // namespace ravine::detail

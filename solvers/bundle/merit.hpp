// The merit function f + Σ wⱼ·max(0, cⱼ), by which steps are judged where there are constraints.
#pragma once

#include <ravine/solvers/bundle/model.hpp>

namespace ravine::detail {

class MeritFunction {
 public:
  explicit MeritFunction(const Rows& rows)
      : rows_(rows), weights_(Vector::Zero(rows.size())), met_(rows.size()) {}

  /// The penalty is exact once each weight is above its multiplier. A weight follows twice the multiplier: up
  /// at once, and down by halves if it `may_fall`.
  void follow(const Vector& multipliers, bool may_fall) {
    if (may_fall) weights_ /= 2;
    weights_ = weights_.cwiseMax(2 * multipliers);
    for (Index j = 0; j < rows_.size(); ++j) {
      if (rows_[j].equality && rows_[j].sign > 0)
        weights_.segment(j, 2).setConstant(weights_.segment(j, 2).maxCoeff());
    }
  }

  [[nodiscard]] double penalty(const Sample& at) const {
    return at.feasible ? 0 : weights_.dot(at.sides.c.cwiseMax(0));
  }
  /// Notes the curved rows that the sample breaks, and tells if one is broken for the first time. Such a row
  /// has no weight yet, so the sample looks better than it is.
  bool meets_new_row(const Sample& at) {
    bool found = false;
    for (Index j = 0; j < rows_.size() && !at.feasible; ++j) {
      if (met_[j] || rows_[j].form != Side::Form::nonlinear || !(at.sides.c[j] > 0)) continue;
      met_[j] = true;
      found = true;
    }
    return found;
  }
  [[nodiscard]] double value(const Sample& at) const { return at.f + penalty(at); }
  [[nodiscard]] Vector gradient(const Sample& at) const {
    Vector g = at.g;
    for (Index j = 0; j < rows_.size() && !at.feasible; ++j) {
      if (at.sides.c[j] > 0) rows_.add_gradient(j, at.sides, weights_[j], g);
    }
    return g;
  }

 private:
  const Rows& rows_;
  Vector weights_;
  std::vector<bool> met_;
};

}  // namespace ravine::detail

// The terms of f at one point.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/problem/box.hpp>
#include <ravine/solvers/problem/slope.hpp>

namespace ravine::detail {

class Terms {
 public:
  /// Returns their sum, and adds their slopes to g. Throws InputError if they have the wrong shape, or if
  /// their number has changed.
  double evaluate(const VectorFunction& terms, const Vector& x, Vector& g);
  /// Takes f as the one term.
  void take(double f, const Vector& g);

  /// 0 before the first call.
  [[nodiscard]] Index count() const { return count_; }
  /// Adds up each `group` neighbours. The box excuses their slopes.
  void add_up(Index group, const Box& box, Vector& values, Slopes& slopes) const;

 private:
  Index count_ = 0;
  Vector values_;
  RowMatrix slopes_;
};

inline Index count_groups(Index terms, Index group) { return (terms - 1) / group + 1; }

}  // namespace ravine::detail

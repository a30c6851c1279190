// A problem, prepared for the methods and for the check.
#pragma once

#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/problem/variables.hpp>

namespace ravine::detail {

struct Task {
  /// The start is x0, moved inside the bounds and onto the equalities. It may still break a bound if there
  /// are both.
  explicit Task(const Problem& given);

  void start_at(const Vector& x) {
    start = x;
    variables.start_at(x);
  }
  /// x + Mz, within the bounds.
  [[nodiscard]] Vector moved(const Vector& x, const Vector& z) const;
  /// A method in the new variables has constraints to meet.
  [[nodiscard]] bool constrained() const;
  /// Cuts of f and of the rows hold everywhere.
  [[nodiscard]] bool convex() const { return problem.convex && rows.convex(); }
  /// A move inside keeps clear of this side. Plain bounds are left to `Rows::clamp`, which is far cheaper.
  [[nodiscard]] bool takes_margin(Index j) const {
    return !rows[j].equality && (variables.mixed() || rows[j].form != Side::Form::bound);
  }
  /// The sides whose linearisations are broken after the move d, the farthest first, and no more than can be
  /// active at once. An inequality is broken if less than `margin` inside. Sides that are `known` are left
  /// out.
  [[nodiscard]] std::vector<Index> broken_after(const SideValues& values, const Vector& d,
                                                const std::vector<bool>& known, double margin = 0) const;

  const Problem& problem;
  Rows rows;
  Variables variables;
  Vector start;
  /// For each side, whether it holds wherever the equalities do.
  std::vector<bool> settled;
};

}  // namespace ravine::detail

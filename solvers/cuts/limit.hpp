// What can hold a step back: a cut, a side of a linear row, or a bound. Only the first takes any memory.
#pragma once

#include <ravine/solvers/cuts/bundle.hpp>

namespace ravine::detail {

/// An affine function ℓ that lies below f, or that is at most 0 on the feasible set.
struct Limit {
  enum class Kind { cut, row, lower, upper };

  [[nodiscard]] bool is_bound() const { return kind == Kind::lower || kind == Kind::upper; }
  [[nodiscard]] bool of_f() const { return side == Cut::of_f && !is_bound(); }
  [[nodiscard]] bool of_row() const { return side >= 0; }
  [[nodiscard]] Slope slope(const Task& task) const {
    if (is_bound()) return Slope::axis(variable, kind == Kind::lower ? -1 : 1);
    return cut != nullptr ? Slope::of(cut->g) : task.rows.slope(side);
  }
  /// ℓ at the cut's point, or else at 0, where it is exact.
  [[nodiscard]] double value(const Task& task) const {
    if (is_bound()) return kind == Kind::lower ? task.box.lower[variable] : -task.box.upper[variable];
    return cut != nullptr ? cut->value : -task.rows[side].sign * task.rows[side].limit;
  }
  [[nodiscard]] Part part(const Task& task) const {
    if (cut != nullptr) return cut->part();
    return {is_bound() ? Part::Of::bound : Part::Of::side, is_bound() ? variable : side, slope(task),
            value(task)};
  }

  Kind kind = Kind::cut;
  Index side = Cut::of_f;
  Index variable = 0;  ///< of a bound
  Cut* cut = nullptr;
};

struct Weighted : Limit {
  double weight = 0;
};

}  // namespace ravine::detail

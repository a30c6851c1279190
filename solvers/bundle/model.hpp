// The cutting-plane model of f and of the constraints about a centre, and the steps that it proposes.
#pragma once

#include <ravine/solvers/cuts/store.hpp>
#include <ravine/solvers/problem/point.hpp>

namespace ravine::detail {

/// An evaluation: f and all sides of the constraints at x.
struct Sample : Point {
  SideValues sides{};
  bool feasible = false;
  bool finite = false;
};

struct Move {
  Vector z;            ///< in the task's variables
  double fall;         ///< of the model of f
  double t;            ///< the step size for which this is the proximal step
  double share;        ///< of the centre's violations that it removes
  Vector aggregate;    ///< ĝ, with the rows' cuts
  Vector multipliers;  ///< for each side
};

class Model {
 public:
  using Life = CutStore::Cut::Life;

  /// Differences of f that are `negligible` are never a contradiction.
  Model(const Task& task, double negligible);

  [[nodiscard]] const Sample& centre() const { return centre_; }
  void move_centre(const Sample& centre);
  void add(Plane plane, Life life = Life::lasting);
  /// Adds a cut of the merit function, which has this penalty at the centre, until the centre moves.
  void add_merit_cut(const Plane& plane, double penalty);
  /// Adds the cuts of the nonlinear rows that the sample breaks, if they are convex.
  void add_broken_rows(const Sample& sample);
  /// f is not declared convex, and its cuts have shown that it is not. Until then they are trusted.
  [[nodiscard]] bool bent() const { return bent_; }
  /// The problem is convex, as declared or for all that the cuts have shown.
  [[nodiscard]] bool looks_convex() const { return !bent_ && task_.rows.convex(); }
  /// Makes the steps end a hair inside the inequalities, where 0·log 0 and its like are finite.
  void keep_inside(bool keep) { inside_ = keep; }
  /// Drops all cuts of f but the one at the centre.
  void forget_f();
  /// Two cuts of what was declared convex, of which the first lies above the second's value.
  [[nodiscard]] const std::optional<std::pair<Plane, Plane>>& contradiction() const { return contradiction_; }

  // Both steps meet the rows' cuts, with only a share of the centre's violations removed. There is none if
  // that cannot be.
  /// The minimiser of the model plus ‖B⁻¹d‖²/2t. A fall below `least` need not be found accurately.
  std::optional<Move> proximal(double t, double share, double least);
  /// The shortest step, in the norm ‖B⁻¹d‖, at which the model is this far below f at the centre.
  std::optional<Move> level(double fall, double share);
  /// How far the model lies below f at the centre after this step, from the cuts as they were evaluated. It
  /// is −∞ if the step worsens a row against its cut.
  [[nodiscard]] double fall_along(const Vector& d);
  [[nodiscard]] double fall_along(const Move& move) {
    return fall_along(offset_ + task_.variables.move(move.z));
  }

  /// Of f and the curved rows that have weight in the last solution, those with cuts from only one point.
  [[nodiscard]] std::vector<Index> seen_once();
  /// In the last solution, ĝ is no more than this share of its terms.
  [[nodiscard]] bool cancels(double share) const;

  CutStore cuts;

 private:
  void place(CutStore::Cut& cut);
  void compare(const Plane& fresh);
  /// The step in the task's variables, with each cut of f lowered by `depth`.
  std::optional<Vector> solve(bool lifted, double depth, double share);
  [[nodiscard]] double weight_of_f() const;
  [[nodiscard]] Move describe(Vector z, double fall, double share) const;

  const Task& task_;
  double negligible_;
  Sample centre_;
  Vector offset_;        ///< from the centre back to the equalities, where a bound has held it off them
  double locality_ = 0;  ///< γ
  bool bent_ = false, inside_ = false;
  double last_fall_ = 0;
  std::optional<std::pair<Plane, Plane>> contradiction_;
};

}  // namespace ravine::detail

// The master problem: minimise the sum of the terms' models plus ‖d/units‖²/2t, within the limits.
#pragma once

#include <ravine/solvers/multicut/normal.hpp>

namespace ravine::detail {

class Master {
 public:
  /// The units must outlive it, and may change between solutions.
  explicit Master(const Vector& units) : planes(units.size()), units_(units), matrix_(planes) {}

  /// Call whenever the planes have changed.
  void prepare() { matrix_.analyse(); }
  /// Solves it to a tenth of its fall, or to the tolerance. Limits without an interior are broken by a
  /// little, or if `strict`, by next to nothing. Returns false if it gets no solution, as when the limits
  /// leave no step.
  bool solve(double t, double tolerance, bool strict);
  /// Changes the weights of that solution as little as it can, so that the slopes cancel. Returns the slope
  /// that is left, as a share of its parts.
  double cancel(Vector& slope);
  /// Gives each part its weight.
  void hand_over() const;

  [[nodiscard]] const Vector& d() const { return d_; }
  /// Of the models along the step.
  [[nodiscard]] double fall() const { return fall_; }

  MasterRows planes;

 private:
  using Kind = MasterRows::Kind;
  /// A Newton step, with the shares of it that keep the slacks and the weights positive.
  struct Direction {
    Vector d, s, w;
    double length = 0, dual_length = 0;
  };

  struct Correction {
    Vector w, slope{};
    double left = infinity;
  };

  /// A weight is large if its row's slope is then this many times that of f.
  static constexpr double large_factor = 100;

  void start(double t, double tolerance);
  void newton_step();
  void find(double mu, bool corrects);
  /// Makes each term's weights sum to 1, and does as `cancel` does with what is left.
  double normalise(Vector& w, Vector& slope, Vector& scales) const;
  void correct(Vector w, Correction& best);
  /// What the rounding of the weights leaves of the slopes, as `cancel` measures it.
  [[nodiscard]] double rounding() const { return machine_eps * std::sqrt(planes.n) / 4; }

  const Vector& units_;
  Vector P_, reach_;  ///< the latter is 1/√P
  NormalMatrix matrix_;
  Vector d_, s_, w_, W_;
  Vector dual_, q_;  ///< the residual of the slopes, and the part of Δw that does not depend on Δd
  /// The limits and the equalities come last, from this row on. Each has a residual, the part of it that a
  /// step is to remove, and the size of an unusually large weight.
  Index first_limit_ = 0;
  Vector primal_, removed_, large_;
  std::vector<Index> equalities_;
  Direction step_;
  double mu_ = 0, fall_ = 0, last_fall_ = infinity;
};

}  // namespace ravine::detail

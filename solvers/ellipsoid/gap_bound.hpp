// What the cuts so far prove, with rounding taken into account, and so when to stop.
#pragma once

#include <ravine/solvers/ellipsoid.hpp>
#include <ravine/solvers/ellipsoid/cut.hpp>
#include <ravine/solvers/problem/rounding.hpp>

namespace ravine::detail {

class GapBound {
 public:
  GapBound(Runner& run, EllipsoidOptions::Cuts cuts, double rounding)
      : run_(&run),
        deep_(cuts == EllipsoidOptions::Cuts::deep),
        convex_(run.problem().convex),
        saddle_(run.problem().is_saddle()),
        floor_(run.problem().n(), rounding) {}

  /// Takes in a cut and the half-width r‖Bᵀg‖ along it. Returns true if the search should end.
  bool add(const HalfSpace& cut, double width);
  /// Why it ended. `certified` here leaves the ball and convexity still to be checked.
  [[nodiscard]] const Ending& ending() const { return ending_; }

  /// How far past the centre the cut may go, as a share of the half-width.
  [[nodiscard]] double depth(const HalfSpace& cut, double width) const;
  /// The bound on the best point's gap within the ball; infinite before the first feasible point.
  [[nodiscard]] double gap() const { return gap_; }
  /// The half-width at the first feasible point: about how much f varies over the ball.
  [[nodiscard]] double first_width() const { return first_width_; }
  /// The ellipsoid was shown to hold no feasible point.
  [[nodiscard]] bool emptied() const { return emptied_; }
  [[nodiscard]] RoundingFloor& floor() { return floor_; }

 private:
  bool add_other(const HalfSpace& cut, double width);
  /// For a cut of f that is narrow enough to end the search, if rounding allows.
  bool conclude(const HalfSpace& cut, double width);
  bool add_constraint(const HalfSpace& cut, double width);
  bool end(Status status, std::string message);

  Runner* run_;
  bool deep_, convex_, saddle_;
  RoundingFloor floor_;
  double lower_ = -infinity;  ///< the largest f(x) − r‖Bᵀg‖ seen, less its rounding
  double gap_ = infinity;
  double first_width_ = infinity;
  bool paper_stop_passed_ = false;
  bool emptied_ = false;
  Ending ending_{Status::failed, ""};
};

// These two are inline, since a small iteration has only a few hundred instructions.
inline bool GapBound::add(const HalfSpace& cut, double width) {
  if (cut.kind != HalfSpace::Kind::objective || !std::isfinite(width)) return add_other(cut, width);
  floor_.add(cut.rounding, cut.excess);
  if (gap_ == infinity) first_width_ = width;
  // Once a cut is this near its own rounding, the centre can settle on its kink, where the term computes to 0
  // and is never seen again. Its error stays in f all the same.
  constexpr double near_rounding = 1e4;
  if (width < near_rounding * cut.rounding) floor_.keep(cut.rounding);
  const double floor = floor_.value();

  double proved = width;
  if (deep_) {
    lower_ = std::max(lower_, cut.value - width - cut.rounding);
    proved = std::clamp(run_->result().f - lower_, 0.0, width);
  }
  // The best point only improves, so an earlier bound still holds. A saddle problem has only its last point.
  gap_ = saddle_ ? proved + floor : std::max(std::min(gap_, proved + floor), floor);
  if (convex_) run_->result().gap_bound = gap_;
  const bool wide = proved >= run_->tolerance() && proved > cut.rounding * machine_eps;
  return !wide && conclude(cut, width);
}

inline double GapBound::depth(const HalfSpace& cut, double width) const {
  if (!deep_) return 0;
  // A shallower cut is as valid. The cap keeps β clear of 0, where B would lose its digits in one update.
  constexpr double deepest = 0.99;
  const double rounding = cut.kind == HalfSpace::Kind::objective ? floor_.value() : cut.rounding;
  return std::clamp((cut.excess - 2 * rounding) / width, 0.0, deepest);
}

}  // namespace ravine::detail

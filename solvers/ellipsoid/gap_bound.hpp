// What the cuts so far prove, with rounding taken into account, and so when to stop.
#pragma once

#include <ravine/solvers/core/rounding.hpp>
#include <ravine/solvers/ellipsoid.hpp>
#include <ravine/solvers/ellipsoid/cut.hpp>

namespace ravine::detail {

class GapBound {
 public:
  GapBound(Runner& run, EllipsoidOptions::Cuts cuts, double rounding)
      : run_(&run), deep_(cuts == EllipsoidOptions::Cuts::deep), floor_(run.problem().n(), rounding) {}

  /// Takes in a cut and the half-width r‖Bᵀg‖ along it. Returns true if the search should end.
  bool add(const Cut& cut, double width);
  /// Why it ended. `certified` here leaves the ball and convexity still to be checked.
  [[nodiscard]] const Ending& ending() const { return ending_; }

  /// How far past the centre the cut may go, as a share of the half-width.
  [[nodiscard]] double depth(const Cut& cut, double width) const;
  /// The bound on the best point's gap within the ball; infinite before the first feasible point.
  [[nodiscard]] double gap() const { return gap_; }
  /// The half-width at the first feasible point: about how much f varies over the ball.
  [[nodiscard]] double first_width() const { return first_width_; }
  /// The ellipsoid was shown to hold no feasible point.
  [[nodiscard]] bool emptied() const { return emptied_; }
  [[nodiscard]] RoundingFloor& floor() { return floor_; }

 private:
  bool add_objective(const Cut& cut, double width);
  bool add_constraint(const Cut& cut, double width);
  bool end(Status status, std::string message);

  Runner* run_;
  bool deep_;
  RoundingFloor floor_;
  double lower_ = -infinity;  ///< the largest f(x) − r‖Bᵀg‖ seen, less its rounding
  double gap_ = infinity;
  double first_width_ = infinity;
  bool paper_stop_passed_ = false;
  bool emptied_ = false;
  Ending ending_{Status::failed, ""};
};

}  // namespace ravine::detail

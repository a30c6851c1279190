// What the cuts so far prove, with rounding taken into account, and so when to stop.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/ellipsoid.hpp>
#include <ravine/solvers/ellipsoid/cut.hpp>

namespace ravine::detail {

/// The largest rounding error among at least the last 10n evaluations, since one subgradient can vanish at a
/// kink.
class RoundingFloor {
 public:
  RoundingFloor(Index n, double initial) : span_(10 * n), older_(initial) {}

  void add(double error) {
    newer_ = std::max(newer_, error);
    if (++count_ < span_) return;
    older_ = std::exchange(newer_, 0);
    count_ = 0;
  }
  /// Counts an error that no evaluation brought.
  void raise(double error) { newer_ = std::max(newer_, error); }
  /// Counts an error for the rest of the run.
  void keep(double error) { kept_ = std::max(kept_, error); }
  [[nodiscard]] double value() const { return std::max({older_, newer_, kept_}); }

 private:
  Index span_, count_ = 0;
  double older_, newer_ = 0, kept_ = 0;
};

class Certificate {
 public:
  Certificate(Run& run, EllipsoidOptions::Cuts cuts, double rounding)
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

  Run* run_;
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

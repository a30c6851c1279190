// The ellipsoid method within one ball.
#pragma once

#include <ravine/solvers/ellipsoid/gap_bound.hpp>
#include <ravine/solvers/ellipsoid/update.hpp>
#include <ravine/solvers/metric/dilation.hpp>

namespace ravine::detail {

class Search {
 public:
  Search(Runner& run, const EllipsoidOptions& settings, Dilation::Form form);

  /// Starts from the whole ball of this radius about x0, or from an ellipsoid that is left of it.
  void start(double radius);
  void resume(double radius, const Ellipsoid& from);

  /// Cuts until the bound ends the search.
  Ending shrink();
  /// The cut at x0 and the length of its g, before there is a ball. The next `shrink` begins with it.
  std::pair<HalfSpace, double> probe();

  [[nodiscard]] GapBound& bound() { return bound_; }
  [[nodiscard]] Dilation::Form form() const { return B_.form(); }
  /// The last cut had g = 0, which no other ball can improve on.
  [[nodiscard]] bool stationary() const { return cuts_.g().isZero(0); }
  /// The distance from x0, in the norm in which the ball is round.
  [[nodiscard]] double distance(const Vector& x) const;
  /// Gives up the ellipsoid. Nothing else may be called afterwards.
  Ellipsoid release();

 private:
  void restart_bound(double rounding);
  void apply(const Update& update);
  void review(const HalfSpace& cut, double width);

  Runner& run_;
  const EllipsoidOptions& settings_;
  Update central_;
  CutFinder cuts_;
  GapBound bound_;
  bool probed_ = false;
  Vector x_;
  Dilation B_;
  double r_ = 0;
  Vector reach_;  ///< the ball lies within x0 ± reach_
  Vector axis_;
};

}  // namespace ravine::detail

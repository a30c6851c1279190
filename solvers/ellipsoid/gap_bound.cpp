#include <cmath>

#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/ellipsoid/gap_bound.hpp>

namespace ravine::detail {

bool GapBound::add(const Cut& cut, double width) {
  if (cut.kind == Cut::Kind::none) {
    return end(Status::not_finite,
               "the function or its subgradient is not finite, and stepping back gave no cut");
  }
  if (!std::isfinite(width)) {
    return end(Status::precision_limit,
               "the ellipsoid's width along the cut is lost in rounding or overflow");
  }
  return cut.kind == Cut::Kind::objective ? add_objective(cut, width) : add_constraint(cut, width);
}

bool GapBound::add_objective(const Cut& cut, double width) {
  Result& result = run_->result();
  const double eps = run_->tolerance();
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
    proved = std::clamp(result.f - lower_, 0.0, width);
  }
  // The best point only improves, so an earlier bound still holds. A saddle problem has only its last point.
  gap_ = run_->problem().is_saddle() ? proved + floor : std::max(std::min(gap_, proved + floor), floor);
  if (run_->problem().convex) result.gap_bound = gap_;

  if (proved >= eps && proved > cut.rounding * machine_eps) return false;
  if (width < eps && !std::exchange(paper_stop_passed_, true)) {
    result.details["paper_iterations"] = static_cast<double>(result.iterations);
    result.details["paper_f"] = cut.value;
  }
  if (gap_ <= eps) return end(Status::certified, concat("the gap is at most ", gap_, " <= eps = ", eps));
  if (floor < eps) return false;
  // The floor is an estimate, and is now all that the bound consists of.
  gap_ = std::max(gap_, 4 * floor);
  if (run_->problem().convex) result.gap_bound = gap_;
  return end(Status::precision_limit, rounding_text(floor, run_->options().eps));
}

bool GapBound::add_constraint(const Cut& cut, double width) {
  // A step is about 1/(n + 1) of the width, and must stay clear of rounding for the cut to be made.
  const double blur = 4 * static_cast<double>(run_->problem().n() + 1) * cut.rounding;
  emptied_ = cut.excess > width + blur;
  if (emptied_ && std::isnan(run_->result().f)) {
    return end(Status::infeasible, concat("a constraint is violated by at least ", cut.excess - width,
                                          " in all that is left of the ball"));
  }
  if (!emptied_ && width > blur) return false;
  if (cut.kind == Cut::Kind::borrowed)
    return end(Status::not_finite, "the ellipsoid closed on a point where f is not finite");
  return end(
      Status::precision_limit,
      "the feasible part of the ellipsoid is thinner than rounding; a feasible set with no interior, such as "
      "a nonlinear equality, needs r-alpha or bundle");
}

double GapBound::depth(const Cut& cut, double width) const {
  if (!deep_) return 0;
  // A shallower cut is as valid. The cap keeps β clear of 0, where B would lose its digits in one update.
  constexpr double deepest = 0.99;
  const double rounding = cut.kind == Cut::Kind::objective ? floor_.value() : cut.rounding;
  return std::clamp((cut.excess - 2 * rounding) / width, 0.0, deepest);
}

bool GapBound::end(Status status, std::string message) {
  ending_ = {status, std::move(message)};
  return true;
}

}  // namespace ravine::detail

#include <cmath>

#include <ravine/solvers/ellipsoid/gap_bound.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

bool GapBound::add_other(const HalfSpace& cut, double width) {
  if (cut.kind == HalfSpace::Kind::none) {
    return end(Status::not_finite,
               "the function or its subgradient is not finite, and stepping back gave no cut");
  }
  if (!std::isfinite(width)) {
    return end(Status::precision_limit,
               "the ellipsoid's width along the cut is lost in rounding or overflow");
  }
  return add_constraint(cut, width);
}

bool GapBound::conclude(const HalfSpace& cut, double width) {
  Result& result = run_->result();
  const double eps = run_->tolerance(), floor = floor_.value();
  if (width < eps && !std::exchange(paper_stop_passed_, true)) {
    result.details["paper_iterations"] = static_cast<double>(result.iterations);
    result.details["paper_f"] = cut.value;
  }
  if (gap_ <= eps) return end(Status::certified, concat("the gap is at most ", gap_, " <= eps = ", eps));
  if (floor < eps) return false;
  // The floor is an estimate, and is now all that the bound consists of.
  gap_ = std::max(gap_, 4 * floor);
  if (convex_) result.gap_bound = gap_;
  return end(Status::precision_limit, rounding_text(floor, run_->eps()));
}

bool GapBound::add_constraint(const HalfSpace& cut, double width) {
  // A step is about 1/(n + 1) of the width, and must stay clear of rounding for the cut to be made.
  const double blur = 4 * static_cast<double>(run_->problem().n() + 1) * cut.rounding;
  emptied_ = cut.excess > width + blur;
  if (emptied_ && std::isnan(run_->result().f)) {
    return end(Status::infeasible, concat("a constraint is violated by at least ", cut.excess - width,
                                          " in all that is left of the ball"));
  }
  if (!emptied_ && width > blur) return false;
  if (cut.kind == HalfSpace::Kind::borrowed)
    return end(Status::not_finite, "the ellipsoid closed on a point where f is not finite");
  return end(
      Status::precision_limit,
      "the feasible part of the ellipsoid is thinner than rounding; a feasible set with no interior, such as "
      "a nonlinear equality, needs r-alpha or bundle");
}

bool GapBound::end(Status status, std::string message) {
  ending_ = {status, std::move(message)};
  return true;
}

}  // namespace ravine::detail

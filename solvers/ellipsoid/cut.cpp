#include <cmath>

#include <ravine/solvers/core/rounding.hpp>
#include <ravine/solvers/ellipsoid/cut.hpp>

namespace ravine::detail {

Cut CutFinder::at(const Vector& x) {
  const Cut cut = evaluate(x);
  return cut.kind == Cut::Kind::none ? borrow(x) : cut;
}

Cut CutFinder::evaluate(const Vector& x) {
  const Problem& problem = run_.problem();
  const double f = run_.evaluate(x, g_);
  Cut cut{Cut::Kind::objective, f, f - run_.result().f, 0};
  if (run_.violation() != 0) {
    cut = {Cut::Kind::constraint, run_.violation(), run_.violation(), 0};
    g_ = run_.violation_gradient();
  } else if (problem.is_saddle()) {
    g_.tail(problem.n() - problem.minimize_first) *= -1;
  }
  cut.rounding = rounding_error(cut.value, x, g_);
  if (!std::isfinite(cut.rounding)) cut.kind = Cut::Kind::none;
  return cut;
}

// The plane at a finite point z serves for x too if it has x on its far side: excess + gᵀ(x − z) ≥ 0. Such a
// z is sought by bisection between x and the best point, since a convex function rises towards a barrier.
Cut CutFinder::borrow(const Vector& x) {
  if (run_.best().size() > 0) anchor_ = run_.best();
  double finite = 0;
  double beyond = 1;
  // Enough halvings to come back from the largest double to a step of 1, and then to use up its digits.
  for (int k = 0; k < 1100 && anchor_ != x && beyond - finite > machine_eps * beyond; ++k) {
    const double t = (finite + beyond) / 2;
    trial_ = anchor_ + t * (x - anchor_);
    if (trial_ == anchor_) break;
    const Cut cut = evaluate(trial_);
    if (cut.kind != Cut::Kind::none && cut.excess + g_.dot(x - trial_) >= 0) {
      return {Cut::Kind::borrowed, cut.value, 0, cut.rounding};
    }
    (cut.kind == Cut::Kind::none ? beyond : finite) = t;
  }
  return {Cut::Kind::none, not_a_number, 0, 0};
}

}  // namespace ravine::detail

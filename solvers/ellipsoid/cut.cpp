#include <ravine/solvers/ellipsoid/cut.hpp>

namespace ravine::detail {

/// A violated constraint gives the cut in place of f, and a saddle function rises in its second part.
void CutFinder::adapt() {
  const Problem& problem = run_.problem();
  if (run_.violation() != 0) {
    cut_ = {HalfSpace::Kind::constraint, run_.violation(), run_.violation(), 0};
    g_ = run_.violation_gradient();
  } else if (problem.is_saddle()) {
    g_.tail(problem.n() - problem.minimize_first) *= -1;
  }
}

// The plane at a finite point z serves for x too if it has x on its far side: excess + gᵀ(x − z) ≥ 0. Such a
// z is sought by bisection between x and the best point, since a convex function rises towards a barrier.
void CutFinder::borrow(const Vector& x) {
  if (run_.best().size() > 0) anchor_ = run_.best();
  double finite = 0;
  double beyond = 1;
  // Enough halvings to come back from the largest double to a step of 1, and then to use up its digits.
  for (int k = 0; k < 1100 && anchor_ != x && beyond - finite > machine_eps * beyond; ++k) {
    const double t = (finite + beyond) / 2;
    trial_ = anchor_ + t * (x - anchor_);
    if (trial_ == anchor_) break;
    evaluate(trial_);
    if (cut_.kind != HalfSpace::Kind::none && cut_.excess + g_.dot(x - trial_) >= 0) {
      cut_ = {HalfSpace::Kind::borrowed, cut_.value, 0, cut_.rounding};
      return;
    }
    (cut_.kind == HalfSpace::Kind::none ? beyond : finite) = t;
  }
  cut_ = {HalfSpace::Kind::none, not_a_number, 0, 0};
}

}  // namespace ravine::detail

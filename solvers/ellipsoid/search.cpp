// The ellipsoid method with space dilation (the emshor paper; for any α, the preprint).
//
// Given g(x)ᵀ(x − x*) ≥ 0 and ‖x0 − x*‖ ≤ r, every iteration keeps ‖B⁻¹(x − x*)‖ ≤ r:
//
//     ξ = Bᵀg/‖Bᵀg‖,   x ← x − ½(1 − 1/α²) r Bξ,   B ← B + (1/α − 1)(Bξ)ξᵀ,   r ← ½(α + 1/α) r,
//
// until the half-width r‖Bᵀg‖, which bounds f(x) − f*, is below ε.
//
// Departures from the papers: the stop allows for rounding (gap_bound.cpp), cuts may be deep, a point where
// f is not finite borrows a cut (cut.cpp), and `review` keeps the ellipsoid within the reach of doubles.
#include <cmath>

#include <Eigen/LU>

#include <ravine/solvers/ellipsoid/search.hpp>

namespace ravine::detail {

Ending Search::shrink() {
  const HalfSpace& cut = cuts_.cut();
  for (Index until_review = B_.period();;) {
    if (!std::exchange(probed_, false)) cuts_.move_to(x_);
    const double width = r_ * B_.transform(cuts_.g());
    if (bound_.add(cut, width)) return bound_.ending();
    run_.next_iteration();
    const double depth = bound_.depth(cut, width);
    apply(depth > 0 ? central_.deepened(depth) : central_);
    if (--until_review > 0) continue;
    until_review = B_.period();
    r_ *= B_.normalise();
    review(cut, width);
  }
}

std::pair<HalfSpace, double> Search::probe() {
  cuts_.move_to(run_.problem().x0);
  probed_ = true;
  return {cuts_.cut(), cuts_.g().blueNorm()};
}

inline void Search::apply(const Update& update) {
  step_back(x_, update.step * r_, B_.direction().data(), x_);
  B_.dilate(update.beta);
  r_ *= update.growth;
}

// Along a direction in which f is flat, the ellipsoid grows as fast as it shrinks in the others. Unless that
// is an axis, r‖Bᵀg‖ becomes a difference of ever larger terms. Before its digits run out, the ellipsoid is
// trimmed to a slab that holds the whole ball.
void Search::review(const HalfSpace& cut, double width) {
  const double terms = r_ * cuts_.g().cwiseAbs().dot(B_.row_norms());
  if (cut.kind == HalfSpace::Kind::objective) bound_.floor().add(machine_eps * terms, cut.excess);
  // Each limit leaves four to six digits. H holds squares, and so loses them twice as fast.
  const double most_cancellation = B_.form() == Dilation::Form::factor ? 1e10 : 1e5;
  if (terms < most_cancellation * width) return;

  Index i = 0;
  const double overhang = r_ * B_.row_norms().cwiseQuotient(reach_).maxCoeff(&i);
  if (overhang < 4 * std::sqrt(static_cast<double>(x_.size()))) return;  // the volume would hardly fall
  axis_ = Vector::Unit(x_.size(), i);
  const double half_width = r_ * B_.transform(axis_);
  if (!(half_width > 0)) return;
  apply(Update::slab((run_.problem().x0[i] - x_[i]) / half_width, reach_[i] / half_width, x_.size()));
  ++run_.result().details["trims"];
}

Search::Search(Runner& run, const EllipsoidOptions& settings, Dilation::Form form)
    : run_(run),
      settings_(settings),
      central_(Update::central(settings.alpha, run.problem().n())),
      cuts_(run),
      bound_(run, settings.cuts, 0),
      x_(run.problem().x0),
      B_(x_.size(), run.options().threads, form),
      reach_(x_.size()),
      axis_(x_.size()) {}

void Search::start(double radius) {
  x_ = run_.problem().x0;
  settings_.B0 ? B_.assign(*settings_.B0) : B_.reset();
  r_ = radius * B_.normalise();
  reach_ = r_ * B_.row_norms();
  restart_bound(0);
}

void Search::resume(double radius, const Ellipsoid& from) {
  start(radius);
  x_ = from.x;
  B_.assign(from.B);
  r_ = from.r;
  restart_bound(from.rounding);
}

void Search::restart_bound(double rounding) {
  bound_ = GapBound(run_, settings_.cuts, rounding);
  run_.result().gap_bound.reset();
}

double Search::distance(const Vector& x) const {
  const Vector offset = x - run_.problem().x0;
  return settings_.B0 ? Vector(settings_.B0->partialPivLu().solve(offset)).blueNorm() : offset.blueNorm();
}

Ellipsoid Search::release() {
  return {.x = std::move(x_), .B = B_.release(), .r = r_, .rounding = bound_.floor().value()};
}

}  // namespace ravine::detail

// One step of the bundle method: steps 3 and 4 of descent.cpp.
#include <algorithm>

#include <ravine/solvers/bundle/descent.hpp>

namespace ravine::detail {
namespace {

/// The centre moves if f falls by this share of the promise. The counts hardly depend on it.
constexpr double serious = 0.05;

}  // namespace

BundleDescent::End BundleDescent::take(const Move& move, double promise, bool level) {
  const Sample& centre = model_.centre();
  double theta = level ? std::min(1.0, reach_ / task_.variables.move(move.z).blueNorm()) : 1;
  const Vector x = task_.moved(centre.x, theta * move.z);
  // The step came from the dilated columns. The cuts themselves say whether rounding has spoilt it.
  if (!x.allFinite() || x == centre.x ||
      !(model_.fall_along(x - centre.x) >= theta * (move.fall - promise / 2))) {
    if (level) return mend();
    model_.cuts.refresh();
    t_ = x == centre.x ? 0 : t_ / 10;
    return std::nullopt;
  }
  run_.next_iteration();
  theta = search(move, promise, level, theta);
  if (theta == 0) return mend();

  const double rho = (merit_.value(centre) - merit_.value(trial_)) / (theta * promise);
  // The minimiser of the parabola through what was promised and what came, but no more than ten steps on. A
  // level step sets the size anew, since the proximal step has just failed to promise anything. Longer
  // steps into rows that cost nothing yet would carry the centre ever farther outside.
  if (!merit_.meets_new_row(trial_) && rho > 0.5)
    t_ = theta * move.t / (2 * std::max(1 - rho, 0.05));
  else if (!level)
    t_ *= theta;
  learn(move, promise, rho);
  // With its allowance for rounding, or since x + d was rounded, the new cut may not rule out d. The same
  // step would then come again.
  const bool should_rule_out = rho < serious && trial_.feasible && (level || (theta == 1 && !model_.bent()));
  return should_rule_out && model_.fall_along(move) > move.fall - serious * promise ? mend() : std::nullopt;
}

// Evaluates at x + θd. Nearly always θ = 1 will do. It falls where f is not finite, or so large that rounding
// blurs the cut. A level step must also teach something, so θ is bisected until f has fallen or the new cut
// rules out the whole step. It is 0 if there is no such θ.
double BundleDescent::search(const Move& move, double promise, bool level, double theta) {
  const Sample& centre = model_.centre();
  const Vector d = task_.variables.move(move.z);
  walled_ = false;
  for (double low = 0, high = infinity; low < theta && theta < high;) {
    const Vector x = task_.moved(centre.x, theta * move.z);
    if (x == centre.x) break;
    evaluate(x);
    const Vector g = merit_.gradient(trial_);
    const double fall = merit_.value(centre) - merit_.value(trial_), slope = g.dot(d);
    const double error = fall + theta * slope;  // of the new cut at the centre
    const bool lower = fall >= serious * theta * promise;
    const bool rules_out = slope - (task_.convex() ? error : std::abs(error)) > -promise / 2;
    const bool blurred = rounding_error(trial_.f, x, g) > promise / 4 + least_fall() / 3;
    walled_ = walled_ || !trial_.finite;
    if (!trial_.finite && remedies_ == 0) model_.keep_inside(true);
    const bool past_hump = level && !rules_out && -fall > least_fall() / 10;
    if (!trial_.finite || (blurred && !lower) || past_hump) {
      high = theta;
    } else if (!level || theta == 1 || rules_out || fall >= serious * promise) {
      // On a parabola that rises by a hundred times the promise, a tenth of the step would have done.
      const double length = theta * d.blueNorm();
      if (level)
        reach_ = -fall > 100 * promise ? length / 10 : std::max(reach_, lower ? 10 * length : length);
      return theta;
    } else {
      low = theta;
    }
    // A step that ends on a row may have met 0·log 0 there, and need only stop short of it.
    const double back = theta == 1 && !trial_.finite && move.multipliers.any() ? 0.99 : theta / 10;
    theta = high == infinity ? std::min(1.0, 10 * theta) : low > 0 ? (low + high) / 2 : back;
  }
  return 0;
}

void BundleDescent::learn(const Move& move, double promise, double rho) {
  const Sample& centre = model_.centre();
  const Plane merit_cut{Plane::of_f, trial_.x, merit_.gradient(trial_), merit_.value(trial_)};
  const double error = merit_.value(centre) - merit_cut.at(centre.x);
  if (rho <= 0.5 && alpha_ > 1) {
    Vector change = trial_.g - move.aggregate;
    for (Index j = 0; j < task_.rows.size(); ++j) {
      if (move.multipliers[j] > 0) task_.rows.add_gradient(j, trial_.sides, move.multipliers[j], change);
    }
    const Vector xi = model_.cuts.transform(change);
    if (const double length = xi.blueNorm(); std::isnormal(length)) model_.cuts.dilate(xi / length, alpha_);
  }
  // With no dilation to shorten the step, t falls when f rose by more than it was to fall and the cut says
  // little here.
  if (alpha_ == 1 && rho < -1 && error > 3 * promise) t_ *= 0.7;
  // A cut above f at the centre shows that the step went past the convex part of f.
  if (!task_.convex() && error < 0 && rho < serious) t_ /= 2;

  if (rho >= serious) {
    model_.move_centre(trial_);
    share_ = std::min(1.0, 4 * share_);
  } else if (!task_.rows.convex()) {
    // Cuts of such rows cannot be trusted as limits. Weighted and added to f, they tell the model of the
    // rows' curvature.
    if (merit_.penalty(trial_) > 0) model_.add_merit_cut(merit_cut, merit_.penalty(centre));
    if (move.share * merit_.penalty(centre) > promise / 2) share_ /= 2;
  }
  keep_cuts();
  // A doubted cut may leave the step standing. With no dilation, only a smaller t gives another one.
  const bool must_shorten = alpha_ == 1 && rho < serious && !model_.looks_convex();
  if (must_shorten && model_.fall_along(move) > move.fall - promise / 2) t_ /= 2;
}

void BundleDescent::evaluate(const Vector& x) {
  trial_.f = run_.evaluate(x, trial_.g);
  trial_.x = run_.result().x_last;
  trial_.sides = run_.sides();
  trial_.feasible = run_.feasible();
  trial_.finite = run_.finite(trial_.f, trial_.g);
  if (trial_.feasible && std::isfinite(trial_.f) && trial_.f < best_.f) best_ = trial_;
}

void BundleDescent::keep_cuts() {
  if (trial_.finite)
    model_.add({Plane::of_f, trial_.x, trial_.g, trial_.f},
               local_from_ ? Model::Life::local : Model::Life::lasting);
  model_.add_broken_rows(trial_);
}

}  // namespace ravine::detail

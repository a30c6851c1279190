// Shor's r(α)-algorithm with an adaptive step. With d = B·unit(Bᵀg), an iteration is:
//
//   1. March: x ← x − h·d until the new subgradient has dᵀg⁺ ≤ 0. After every nh-th step, h ← q2·h.
//   2. If the march took one step, h ← q1·h. It takes n dilations to reach every direction, and a step that
//      shrinks much faster collapses on the way. So once h is down to a tenth of what it was, it falls at the
//      slower rate q1^(50/n).
//   3. Dilate B along unit(Bᵀ(g⁺ − g)) by α, and set g ← g⁺.
//
// Departures from the published form, none of which changes an ordinary march: a very long march speeds up, a
// step to where f is not finite is halved, and the stop is in units of f.
#include <cmath>

#include <ravine/solvers/r_algorithm/descent.hpp>

namespace ravine::detail {
namespace {

/// The swing of one march underrates the gap, by up to about this factor on the standard problems.
constexpr double swing_margin = 100;
/// Up to this n, q1 applies in full. With 100, `abs-linear` still jams at n = 1000; with 20, the chained
/// problems take half as long again.
constexpr double full_rate_size = 50;
/// From this step of a march on, h doubles each time: the first step was far too short for the problem's
/// scale.
constexpr Count long_march = 50;

}  // namespace

Claim Descent::descend() {
  const Index n = best_.x.size();
  // It takes n marches to look in every direction. With only three, a ravine at n = 100 can pass for a
  // minimum.
  const Index series = n + 3;
  // On a maximum of many terms, the best f can stand for 20n iterations before it falls again.
  least_h_ = 0;
  Standstill standstill(run_, 30 * n + 100);
  for (Index quiet = 0; quiet < series;) {
    if (here_.g.isZero(0) && here_.f <= best_.f + run_.tolerance()) return at_zero_gradient(run_, floor());
    if (!(space_.slope() > 0)) return tentative("the dilated subgradient is 0");
    if (standstill.reached(best_.f)) return tentative(standstill.message());
    run_.next_iteration();
    if (auto ending = march()) return std::move(*ending);
    const double power = space_.turn(here_.g);
    h_ *= power;
    least_h_ *= power;
    quiet = swing_ <= std::max(10 * floor(), run_.tolerance() / swing_margin) ? quiet + 1 : 0;
  }
  return at_rest(
      run_, floor(),
      concat("f varied by no more than eps/", swing_margin, " along ", series, " marches in a row"));
}

std::optional<Ending> Descent::march() {
  const auto d = space_.d();
  double length = 0;
  for (Count steps = 1;; ++steps) {
    step_back(here_.x, h_, d.data(), trial_);
    while (!evaluate_trial()) {
      h_ /= 2;
      least_h_ /= 2;
      step_back(here_.x, h_, d.data(), trial_);
      const bool no_room = trial_ == here_.x || !trial_.allFinite();
      if (no_room) return Ending{Status::not_finite, "f falls right up to where it is not finite"};
    }
    length += h_;
    if (steps >= settings_.nh && steps % settings_.nh == 0) h_ *= settings_.q2;
    if (const double slope = d.dot(here_.g); slope <= 0) {
      swing_ = length * std::max(space_.slope(), -slope);
      least_h_ = std::max(least_h_, h_ / 10) * (steps == 1 ? slowly_ : 1);
      if (steps == 1) h_ = std::max(h_ * settings_.q1, least_h_);
      return std::nullopt;
    }
    if (steps >= long_march) h_ *= 2;
    if (steps > 1 && here_.x.cwiseAbs().maxCoeff() > farthest) return unbounded(here_.f);
  }
}

bool Descent::evaluate_trial() {
  const double f = objective_(trial_, here_.g);
  const double rounding = rounding_error(f, trial_, here_.g);
  if (!std::isfinite(rounding)) return false;
  here_.x.swap(trial_);
  here_.f = f;
  if (f < best_.f) best_ = here_;
  floor_.add(rounding, f - best_.f);
  return true;
}

Descent::Descent(Runner& run, const RAlphaOptions& settings, Function objective)
    : run_(run),
      settings_(settings),
      objective_(std::move(objective)),
      B_(run.problem().n(), run.options().threads),
      floor_(run.problem().n()),
      slowly_(std::pow(settings.q1, std::min(1.0, full_rate_size / static_cast<double>(B_.size())))) {}

bool Descent::start(const Vector& x) {
  floor_ = RoundingFloor(x.size());
  trial_ = here_.x = x;
  best_ = {.x = trial_, .g = trial_};
  return evaluate_trial();
}

Claim Descent::minimise(const Vector& x) {
  if (!start(x)) return bad_start;
  space_.restart(here_.g, settings_.alpha);
  h_ = settings_.h0;
  return descend();
}

// The first step is the one that would gain as much again, but no longer than the way that the check went.
Claim Descent::resume(const Vector& x, double fall) {
  const double way = (x - best_.x).blueNorm();
  if (!start(x)) return tentative("f is not finite at the lower point that the check found");
  space_.adopt(here_.g);
  if (!(space_.slope() > 0)) space_.restart(here_.g, settings_.alpha);
  h_ = std::fmin(fall / space_.slope(), way / space_.d().blueNorm());
  return descend();
}

}  // namespace ravine::detail

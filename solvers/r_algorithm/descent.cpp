// Shor's r(α)-algorithm with an adaptive step. With d = B·unit(Bᵀg), an iteration is:
//
//   1. March: x ← x − h·d until the new subgradient has dᵀg⁺ ≤ 0. After every nh-th step, h ← q2·h.
//   2. If the march took one step, h ← q1·h.
//   3. Dilate B along unit(Bᵀ(g⁺ − g)) by α, and set g ← g⁺.
//
// Departures from the published form, none of which changes an ordinary march: a very long march speeds up, a
// step to where f is not finite is halved, and the stop is in units of f and is confirmed by a restart.
#include <cmath>

#include <ravine/solvers/core/random.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/r_algorithm/descent.hpp>

namespace ravine::detail {
namespace {

/// The swing of one march underrates the gap, by up to about this factor on the standard problems.
constexpr double swing_margin = 100;
/// A restart closes in much further. The slope of a long narrow valley shows only once the swings across it
/// are smaller than a step along it gains; this finds slopes down to about 1e-4·ε.
constexpr double restart_margin = 1e7;
/// From this step of a march on, h doubles each time: the first step was far too short for the problem's
/// scale.
constexpr Count long_march = 50;

}  // namespace

Ending Descent::descend(double h, double tolerance, double margin, double enough) {
  const Index n = best_.x.size();
  if (!std::isfinite(best_.f))
    return {Status::not_finite, "the function or its subgradient is not finite at the start"};
  here_ = best_;
  h_ = h;
  space_.restart(here_.g, settings_.alpha);
  double mark = best_.f;
  double widest = 0;  // of the swings in this stretch, and in the last
  double was_widest = infinity;
  const Index stretch = 30 * n + 100;
  for (Index k = 1, quiet = 0, all_quiet = 0; space_.slope() > 0; ++k) {
    run_.next_iteration();
    if (auto ending = march()) return std::move(*ending);
    if (best_.f < enough) return {Status::stalled, "f still falls"};
    h_ *= space_.turn(here_.g);

    const double negligible = std::max(tolerance / swing_margin, floor());
    quiet = swing_ <= std::max(10 * floor(), tolerance / margin) ? quiet + 1 : 0;
    if (quiet > n + 5) break;
    all_quiet += quiet > 0 || swing_ <= tolerance ? 1 : 0;
    widest = std::max(widest, swing_);
    if (k < stretch) continue;
    // The best f can stand still for long while the marches close in, which is headway too.
    const bool headway = best_.f < mark - negligible || widest < was_widest / 2;
    // Noise in f, or wild marches on a maximum of many squares, can keep breaking the series of quiet ones.
    if (!headway && all_quiet > n + 5) break;
    if (!headway) return {Status::stalled, concat("f has not fallen for ", stretch, " iterations")};
    k = all_quiet = 0;
    mark = best_.f;
    was_widest = std::exchange(widest, 0);
  }
  return {Status::converged, ""};
}

std::optional<Ending> Descent::march() {
  const auto d = space_.d();
  double length = 0;
  for (Count steps = 1;; ++steps) {
    trial_ = here_.x - h_ * d;
    while (!evaluate_trial()) {
      h_ /= 2;
      trial_ = here_.x - h_ * d;
      const bool no_room = trial_ == here_.x || !trial_.allFinite();
      if (no_room) return Ending{Status::not_finite, "f falls right up to where it is not finite"};
    }
    length += h_;
    if (steps >= settings_.nh && steps % settings_.nh == 0) h_ *= settings_.q2;
    if (const double slope = d.dot(here_.g); slope <= 0) {
      swing_ = length * std::max(space_.slope(), -slope);
      if (steps == 1) h_ *= settings_.q1;
      return std::nullopt;
    }
    if (steps >= long_march) h_ *= 2;
    if (steps > 1 && here_.x.cwiseAbs().maxCoeff() > farthest) {
      return Ending{Status::unbounded,
                    concat("f is down to ", here_.f, " and still falls at a distance of ", farthest)};
    }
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

Ending Descent::minimise(double tolerance) {
  settings_ = given_;
  Ending ending = descend(settings_.h0, tolerance, swing_margin, -infinity);
  while (ending.status == Status::converged || ending.status == Status::stalled) {
    const double before = best_.f;
    if (best_.g.isZero(0) && !falls_nearby(tolerance)) return at_rest(run_, floor(), "the subgradient is 0");
    ++run_.result().details["restarts"];
    ending = restart(tolerance);
    const double gain = before - best_.f;
    if (gain > std::max(tolerance, 10 * floor())) continue;
    if (ending.status != Status::converged) break;
    return at_rest(run_, floor(), concat("a restart from the best point lowered f by only ", gain));
  }
  return ending;
}

// The step is short enough to stay by a local minimum, and a march lengthens it wherever f goes on falling.
// The other settings are the most cautious: with a larger α the step can run away, and with q1 < 1 it can die
// out too soon.
Ending Descent::restart(double tolerance, double enough) {
  const double size =
      std::max(best_.x.cwiseAbs().maxCoeff(), (best_.x - run_.problem().x0).cwiseAbs().maxCoeff());
  settings_ = {.alpha = 2, .h0 = settings_.h0, .q1 = 1};
  const double h = 1e-3 * std::max(size, settings_.h0), before = best_.f;
  Ending ending = descend(h, tolerance, restart_margin, enough);
  if (ending.status != Status::stalled || best_.f < before - tolerance) return ending;
  // The step can run away even so, as on a flat optimal face. Then one that dies out slowly has the last
  // word.
  settings_.q1 = 0.97;
  return descend(h, tolerance, restart_margin, enough);
}

// Without convexity, g = 0 also holds at a maximum or a saddle point, and a start at 0 is often one.
bool Descent::falls_nearby(double tolerance) {
  const Point centre = best_;
  Random random(1);
  for (int k = 0; k < 12 && !run_.problem().convex && best_.f >= centre.f - tolerance; ++k) {
    const double reach = (k % 2 == 0 ? 1e-2 : 1e-1) * std::max(1.0, centre.x.cwiseAbs().maxCoeff());
    trial_ = centre.x + reach * random.normal(centre.x.size()).normalized();
    evaluate_trial();
  }
  return best_.f < centre.f - tolerance;
}

Descent::Descent(Runner& run, const RAlphaOptions& settings)
    : run_(run),
      given_(settings),
      settings_(settings),
      space_(run.problem().n(), run.options().threads),
      floor_(run.problem().n()) {}

void Descent::start(Function objective, const Vector& x) {
  objective_ = std::move(objective);
  floor_ = RoundingFloor(x.size());
  trial_ = x;
  best_ = {.x = trial_, .g = trial_};
  here_.x = x;
  evaluate_trial();
}

}  // namespace ravine::detail

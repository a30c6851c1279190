// The bundle method once a function is bent. The bundle then doubts far cuts of f, and keeps of a bent row
// only its linearisation at the centre. B was shaped by cuts that may be false, so it starts anew. An
// iteration is:
//
//   1. Take the proximal step, if it promises a fall of ε/100.
//   2. Otherwise move the centre onto the rows, and take the level step for such a fall. If there is none,
//      or if it is lost in the rounding of ĝ, the centre is stationary.
//   3. After a null step, halve t if the new cut lies above F at the centre, or if neither that cut nor a
//      dilation has changed the step. Add F's cut too, which knows how the rows curve. If the penalty is most
//      of the promise, no t can shorten the step, so move the centre onto the rows.
//   4. If rounding spoils a level step in any other way, restart.
#include <ravine/solvers/bundle/loops.hpp>

namespace ravine::detail {
namespace {

/// Along a curved kink, the cuts from its two sides bend as its walls do and not as its floor does. So they
/// underrate what is left to gain, by the ratio of the two curvatures. Over reruns of the standard problems
/// that reaches 16; the margin leaves room above it, and is the same as that of r-alpha.
constexpr double margin = 100;

std::optional<Claim> after_null_step(Stepper& stepper) {
  const Stepper::Trial& trial = stepper.trial;
  const Sample& at = stepper.run.here();
  const double penalty = stepper.penalty(stepper.centre);
  if (trial.error < 0 || !(trial.rules_out || trial.dilated)) stepper.t /= 2;
  if (at.finite && trial.f > at.f) stepper.cuts.add_penalised(trial, at.evaluation, penalty);
  return penalty > trial.promise / 2 ? stepper.restore() : std::nullopt;
}

}  // namespace

Claim descend_nonconvex(Stepper& stepper, double enough) {
  stepper.steps.reset(Vector::Ones(stepper.run.task().variables.size()));
  stepper.t = 0;
  std::optional<Claim> claim;
  while (!claim && !(claim = stepper.ended(enough))) {
    const double eps = stepper.least_fall(stepper.run.tolerance() / margin);
    const bool proximal = stepper.proximal(eps) && stepper.take();
    if (!proximal && !stepper.centre.feasible) {
      claim = stepper.restore();
      continue;
    }
    const bool has_step = proximal || stepper.level(stepper.best.f - 0.9 * eps);
    if (proximal || (has_step && stepper.take())) {
      if (!stepper.trial.serious) claim = after_null_step(stepper);
    } else if (!has_step || stepper.steps.cancels()) {
      claim =
          stepper.unless_rounding({Status::converged, "the cuts close by leave no point that is eps lower"});
    } else {
      claim = stepper.restart();
    }
  }
  return std::move(*claim);
}

}  // namespace ravine::detail

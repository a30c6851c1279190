// Cutting planes in a dilated space, for a convex problem. The method keeps a centre x, up to 3n + 20 cuts,
// the matrix B of the r-algorithms and a step size t. With f̂ the largest of f's cuts, an iteration is:
//
//   1. Let d minimise f̂(x + d) + ‖B⁻¹d‖²/2t, within the bounds, the linear rows and the other rows' cuts.
//      If it promises a fall of ε, take it. stepper.cpp says how.
//   2. Otherwise, if x is not feasible and promises a point that is ε/2 below the best, move it onto
//      the rows.
//   3. Otherwise take the level step: the shortest at which f̂ is 0.9ε below the best f. If there is none,
//      the weights that show this are the certificate. The last tenth of ε is for ‖ĝ‖ to use up.
//   4. If rounding spoils a step, restart.
#include <ravine/solvers/bundle/loops.hpp>

namespace ravine::detail {

std::optional<Claim> descend_convex(Stepper& stepper, double enough) {
  const Sample& centre = stepper.centre;
  const Result& best = stepper.best;
  while (!stepper.cuts.any_bent()) {
    if (auto claim = stepper.ended(enough)) return claim;
    const double eps = stepper.least_fall(stepper.run.tolerance());
    bool has_step = stepper.proximal(eps);
    if (!has_step && !centre.feasible && centre.f + stepper.penalty(centre) < best.f - eps / 2) {
      if (auto claim = stepper.restore()) return claim;
      continue;
    }
    if (!has_step) {
      has_step = stepper.level(best.f - 0.9 * eps);
      if (auto claim = stepper.conclude(best.x, best.f, eps, has_step)) return claim;
    }
    if (has_step && stepper.take()) continue;
    if (auto claim = stepper.restart()) return claim;
  }
  return std::nullopt;
}

}  // namespace ravine::detail

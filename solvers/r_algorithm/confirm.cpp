#include <cmath>

#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/r_algorithm/confirm.hpp>
#include <ravine/solvers/r_algorithm/descent.hpp>

namespace ravine::detail {

Ending confirm(Runner& run, const std::string& why_stopped) {
  const double f = run.result().f;
  const double eps = run.options().eps;
  if (!std::isfinite(f))
    return {Status::not_finite, "the function is not finite at any point that was tried"};
  if (run.options().stop == Stop::target) return {Status::stalled, why_stopped + ", short of the target"};
  return run.aside(Run::Finds::foreign, [&]() -> Ending {
    Descent descent(run, {});
    descent.start([&](const Vector& x, Vector& g) { return run.evaluate(x, g); }, run.best());
    if (descent.best().g.isZero(0)) descent.falls_nearby(eps);
    const Ending ending = descent.restart(eps, f - eps);
    if (f - descent.best().f > std::max(eps, descent.floor())) {
      return {Status::stalled,
              concat(why_stopped, ", but r-alpha gets more than eps = ", eps, " lower from there")};
    }
    if (ending.status != Status::converged && descent.floor() <= eps) {
      return {ending.status, concat(why_stopped, "; in a check by r-alpha, ", ending.message)};
    }
    return at_rest(run, descent.floor(), why_stopped + ", and r-alpha gets no lower from there");
  });
}

}  // namespace ravine::detail

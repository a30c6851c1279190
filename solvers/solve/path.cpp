#include <ravine/solvers/core/halt.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/kernels/pass.hpp>
#include <ravine/solvers/r_algorithm/confirm.hpp>
#include <ravine/solvers/solve/path.hpp>

namespace ravine {
namespace detail {
namespace {

/// Why this method cannot take this problem, if it cannot.
const char* obstacle(const Problem& problem, const Options& options, const Traits& traits) {
  const bool to_target = options.stop == Stop::target;
  if (problem.is_saddle() && !traits.takes_saddles) return "this method does not look for saddle points";
  if (!problem.constraints.empty() && !traits.takes_constraints) return "this method takes no constraints";
  if (traits.needs_smooth && !problem.smooth && !problem.hessian)
    return "this method needs a smooth function";
  if (traits.needs_f_star && !problem.f_star) return "this method needs f*, which the function does not give";
  if (to_target && !problem.f_star)
    return "stopping at the target needs f*, which the function does not give";
  if (to_target && problem.is_saddle()) return "f - f* is no measure of the way to a saddle point";
  return nullptr;
}

}  // namespace

Result follow(const Problem& problem, const Options& options, const Plan& plan) {
  validate(problem);
  validate(options);
  // The first call asks the processor what it can do, which is no part of any method's time.
  static const std::string target = vector_target();
  const Task task(problem);
  Runner run(task, options, plan.traits.default_iterations, plan.own_variables);
  if (const char* reason = obstacle(problem, options, plan.traits))
    return run.finish({Status::not_applicable, reason});
  require_matrices(problem.n(), plan.traits.matrices);
  const std::shared_ptr<void> resource = problem.begin_run ? problem.begin_run(options) : nullptr;
  Result result = run.finish(until_halt([&]() -> Ending {
    Claim claim = plan.loop(run);
    return claim.tentative ? confirm(run, claim.message) : claim;
  }));
  allow_for_rounding(result, run.hidden_rounding(), options.eps);
  return result;
}

void allow_for_rounding(Result& result, double rounding, double eps) {
  if (result.gap_bound) result.gap_bound = std::max(*result.gap_bound, rounding);
  if (rounding > eps && (result.status == Status::certified || result.status == Status::converged)) {
    result.status = Status::precision_limit;
    result.message = concat("the rounding error of f is about ", rounding, ", above eps = ", eps);
  }
}

}  // namespace detail

Result run_method(const Problem& problem, const Options& options, const Traits& traits,
                  const std::function<Ending(Run&)>& loop) {
  return detail::follow(problem, options, {.traits = traits, .own_variables = true, .loop = loop});
}

}  // namespace ravine

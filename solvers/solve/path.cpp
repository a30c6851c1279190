#include <ravine/solvers/kernels/pass.hpp>
#include <ravine/solvers/solve/path.hpp>
#include <ravine/solvers/solve/settle.hpp>
#include <ravine/solvers/solve/start.hpp>
#include <ravine/solvers/support/halt.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine {
namespace detail {
namespace {

/// Why this method cannot take this problem, if it cannot.
const char* obstacle(const Task& task, const Options& options, const Plan& plan) {
  const Problem& problem = task.problem;
  const Traits& traits = plan.traits;
  const bool to_target = options.stop == Stop::target;
  if (problem.is_saddle() && !traits.takes_saddles) return "this method does not look for saddle points";
  if (!traits.takes_constraints && plan.own_variables && task.rows.size() > 0)
    return "this method takes no constraints";
  if (!traits.takes_constraints && task.constrained())
    return "this method takes no constraints other than linear equalities";
  if (traits.needs_smooth && !problem.smooth && !problem.hessian)
    return "this method needs a smooth function";
  if (traits.needs_f_star && !problem.f_star) return "this method needs f*, which the function does not give";
  if (to_target && !problem.f_star)
    return "stopping at the target needs f*, which the function does not give";
  if (to_target && problem.is_saddle()) return "f - f* is no measure of the way to a saddle point";
  return nullptr;
}

/// x is so far out that the start is lost in its rounding.
bool ran_off(const Problem& problem, const Vector& x) {
  return machine_eps * x.blueNorm() > std::max(1.0, problem.x0.blueNorm());
}

Result prepare_and_run(const Problem& problem, const Options& options, const Plan& plan, Meter& meter) {
  Task task(problem);
  const char* refusal = obstacle(task, options, plan);
  if (refusal != nullptr) return {.status = Status::not_applicable, .message = refusal};
  require_matrices(problem.n(), plan.traits.matrices);
  const bool has_room = place_start(task);

  std::optional<Trail> trail;
  const bool may_prove =
      options.check == CheckMode::on || (options.check == CheckMode::automatic && !plan.proves);
  if (task.convex() && may_prove) trail.emplace(problem.n());
  Runner run(task, options, meter, plan.traits.default_iterations, plan.own_variables);
  if (trail) run.watch = [&](const Vector& x, double f, const Vector& g) { trail->add(x, f, g); };
  const std::shared_ptr<void> resource = problem.begin_run ? problem.begin_run(options) : nullptr;
  const Claim no_room(Status::infeasible, "the bounds and the linear rows contradict each other");
  const Claim claim = has_room ? until_halt([&] { return run_loop(task, run, plan); }) : no_room;
  Ending ending =
      until_halt([&] { return settle(run, claim, trail ? &*trail : nullptr, plan.traits.matrices); });

  Result result = run.finish(std::move(ending));
  if (plan.traits.needs_f_star) result.details[told_f_star_detail] = 1;
  if (plan.finish) plan.finish(result);
  if (!result.certificate) allow_for_rounding(result, run.hidden_rounding(), options.eps);
  if (result.status == Status::precision_limit && result.x.size() > 0 && ran_off(problem, result.x))
    result.message += concat("; x has run out to ", result.x.blueNorm(), ", so f may be unbounded below");
  if (result.success() && !problem.is_saddle() && run.first_f() - result.f <= options.eps)
    result.message +=
        "; the start was as good, and since eps is absolute, a function with small values needs a smaller "
        "one";
  return result;
}

}  // namespace

Result follow(const Problem& problem, const Options& options, const Plan& plan) {
  validate(problem);
  validate(options);
  // The first call asks the processor what it can do, which is no part of any method's time.
  static const std::string target = vector_target();
  Meter meter(options);
  try {
    return prepare_and_run(problem, options, plan, meter);
  } catch (const Halt& stop) {
    return {.status = stop.ending.status,
            .message = stop.ending.message + ", while the problem was being prepared",
            .seconds = meter.seconds()};
  }
}

void allow_for_rounding(Result& result, double rounding, double eps) {
  if (result.gap_bound) result.gap_bound = std::max(*result.gap_bound, rounding);
  if (rounding > eps && (result.status == Status::certified || result.status == Status::converged)) {
    result.status = Status::precision_limit;
    result.message = rounding_text(rounding, eps);
  }
}

}  // namespace detail

Result run_method(const Problem& problem, const Options& options, const Traits& traits,
                  const std::function<Ending(Run&)>& loop) {
  return detail::follow(problem, options, {.traits = traits, .own_variables = true, .loop = loop});
}

}  // namespace ravine

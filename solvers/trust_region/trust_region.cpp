#include <ravine/solvers/run/plans.hpp>
#include <ravine/solvers/support/validate.hpp>
#include <ravine/solvers/trust_region/iteration.hpp>

namespace ravine::detail {
namespace {

using Rule = StepOptions::Rule;

Claim step_on_ball(Runner& run, const BallQuadratic& ball, const StepOptions& settings) {
  Vector g;
  run.evaluate(run.problem().x0, g);
  const auto visit = [&](const Vector& s) {
    run.next_iteration();
    run.evaluate(s, g);
  };
  const Step step = ball.model.solve(ball.radius, settings,
                                     {.eps = run.tolerance(), .max_iterations = INT64_MAX, .watch = visit});
  Result& result = run.result();
  if (step.s.size() > 0 && result.iterations == 0) visit(step.s);
  // The step is the answer, even where the start is better or rounding hides the difference.
  result.x = step.s;
  result.f = step.q;
  result.gap_bound = step.gap_bound;
  if (step.multiplier) result.details["multiplier"] = *step.multiplier;
  if (step.tangent_steps > 0) result.details["tangent_steps"] = static_cast<double>(step.tangent_steps);
  Claim claim(step.status, step.message);
  claim.at_rest = false;  // a step says `converged` only with a bound on its gap
  return claim;
}

StepOptions read_settings(Rule rule, const Arguments& given) {
  StepOptions settings{.rule = rule};
  if ((rule == Rule::a1 || rule == Rule::a4) && given.has("leg"))
    settings.leg = given.choice<StepOptions::Curve>("leg", {"printed", "tabulated"});
  if (rule == Rule::a2 || rule == Rule::a4)
    settings.curve = given.choice<StepOptions::Curve>("curve", {"printed", "tabulated"});
  if (rule >= Rule::a3 && given.has("mu1")) settings.mu1 = given.number("mu1");
  if (rule >= Rule::a3 && given.has("mu2")) settings.mu2 = given.number("mu2");
  if (rule >= Rule::a3 && given.has("negate")) settings.negate = given.integer("negate");
  if (rule == Rule::a4) {
    settings.start = given.choice<StepOptions::Start>("start", {"newton", "a1", "a2", "a3"});
    settings.decrease = given.number("decrease");
  }
  return settings;
}

}  // namespace

void add_trust_region_methods(Recipes& recipes) {
  const auto add = [&](const char* name, Rule rule, const char* summary, std::vector<Parameter> parameters) {
    recipes.push_back({.name = name,
                       .summary = summary,
                       .source = rule == Rule::exact ? "Moré and Sorensen (1983)"
                                                     : "the paper on a convex quadratic on a ball",
                       .parameters = std::move(parameters),
                       .make = [rule](const Arguments& given) {
                         return with_settings(plan_trust_region, read_settings(rule, given));
                       }});
  };
  const Parameter curve{"curve", "printed",
                        "of a2: printed, the paper's formula, or tabulated, which its tables follow"};
  // These two are unset by default, because every value that is set enters the keys of stored studies.
  const Parameter leg{"leg", "",
                      "of a1: printed (if unset), or tabulated, the middle leg of the paper's tables"};
  const Parameter negate{"negate", "", "of a3: the entry that the paper's tables negate in the upper bend"};
  const Parameter mu1{"mu1", "", "of a3: sets the bend near the Newton point"};
  const Parameter mu2{"mu2", "", "of a3: sets the bend near 0"};
  add("a1", Rule::a1, "trust-region step: the double dogleg", {leg});
  add("a2", Rule::a2, "trust-region step: a plane curve", {curve});
  add("a3", Rule::a3, "trust-region step: a path with two bends", {mu1, mu2, negate});
  add("a4", Rule::a4, "trust-region step: a sequence of minimisations in planes",
      {{"start", "newton", "newton (the Newton point, cut back to the sphere), a1, a2 or a3"},
       {"decrease", "0", "also stop when q would fall by no more than this share"},
       curve,
       mu1,
       mu2,
       leg,
       negate});
  add("a3-a4", Rule::a3_a4, "trust-region step: a3 on a large ball, one iteration of a4 on a small one",
      {mu1, mu2, negate});
  add("exact", Rule::exact, "trust-region step: the global minimiser, for any symmetric Q", {});
}

Plan plan_trust_region(const Problem& problem, const StepOptions& settings) {
  validate(settings);
  const bool on_ball = problem.ball && problem.constraints.size() == 1;
  const Traits traits{.takes_constraints = on_ball,
                      .needs_smooth = true,
                      .matrices = on_ball ? 0 : 6,
                      .default_iterations = StepLimits().max_iterations};
  const auto loop = [=](Runner& run) {
    return on_ball ? step_on_ball(run, *run.problem().ball, settings) : iterate_trust_region(run, settings);
  };
  return {.traits = traits, .own_variables = on_ball, .loop = loop};
}

}  // namespace ravine::detail

// The subgradient method: x ← x − h·g/‖g‖, with Polyak's h = γ(f − f*)/‖g‖ where f* is known, and else h₁/√k.
// It projects on the bounds. From a point that breaks a row, it steps onto the linearisation of that row.
#include <cmath>

#include <ravine/solvers/run/plans.hpp>
#include <ravine/solvers/subgradient/walk.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {

Plan plan_subgradient(const Problem& given, const SubgradientOptions& settings) {
  require_positive("h", settings.h);
  require_positive("gamma", settings.gamma);
  const auto loop = [=](Runner& run) {
    const Problem& problem = run.problem();
    Walk walk(run, problem.f_star.has_value());
    Vector d(problem.n());
    for (Count k = 1; !walk.ending(); ++k) {
      const double length = walk.g.blueNorm();
      d = walk.g / length;
      const double aimed =
          problem.f_star ? settings.gamma * (walk.f - *problem.f_star) / length : settings.h / std::sqrt(k);
      walk.step(walk.outside ? walk.f / length : aimed, d);
    }
    return *walk.ending();
  };
  return {.traits = {.takes_constraints = true,
                     .needs_f_star = given.f_star.has_value(),
                     .default_iterations = 100000},
          .loop = loop};
}

void add_subgradient(Recipes& recipes) {
  const SubgradientOptions usual;
  recipes.push_back({.name = "subgradient",
                     .summary = "no dilation: Polyak's step where f* is known, else a diminishing one",
                     .source = "the classical method, as a baseline",
                     .parameters = {{"h", concat(usual.h), "without f*, step k has the length h/sqrt(k)"},
                                    {"gamma", concat(usual.gamma), "the factor of Polyak's step"}},
                     .make = [](const Arguments& given) {
                       return with_settings(plan_subgradient, {given.number("h"), given.number("gamma")});
                     }});
}

}  // namespace ravine::detail

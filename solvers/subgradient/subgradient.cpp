// The subgradient method: x ← x − h·g/‖g‖, with Polyak's h = γ(f − f*)/‖g‖ where f* is known, and else h₁/√k.
#include <cmath>

#include <ravine/solvers/core/entries.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/subgradient.hpp>
#include <ravine/solvers/subgradient/walk.hpp>

namespace ravine {

Result subgradient(const Problem& problem, const Options& options, const SubgradientOptions& settings) {
  detail::require_positive("h", settings.h);
  detail::require_positive("gamma", settings.gamma);
  return run_method(problem, options, {.default_iterations = 100000}, [&](Run& run) {
    detail::Walk walk(run, problem.f_star.has_value());
    Vector d(problem.n());
    for (Count k = 1; !walk.ending(); ++k) {
      const double length = walk.g.blueNorm();
      d = walk.g / length;
      walk.step(
          problem.f_star ? settings.gamma * (walk.f - *problem.f_star) / length : settings.h / std::sqrt(k),
          d);
    }
    return *walk.ending();
  });
}

void detail::add_subgradient(MethodRegistry& registry) {
  const SubgradientOptions usual;
  registry.add({.name = "subgradient",
                .summary = "no dilation: Polyak's step where f* is known, else a diminishing one",
                .source = "the classical method, as a baseline",
                .parameters = {{"h", concat(usual.h), "without f*, step k has the length h/sqrt(k)"},
                               {"gamma", concat(usual.gamma), "the factor of Polyak's step"}},
                .make = [](const Arguments& given) {
                  return with_settings(subgradient, {given.number("h"), given.number("gamma")});
                }});
}

}  // namespace ravine

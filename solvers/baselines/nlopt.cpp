// NLopt's methods for smooth functions. It does not report iterations, so each evaluation after the first is
// one.
#include <ravine/solvers/baselines/plans.hpp>

#ifdef RAVINE_HAVE_NLOPT
#include <cmath>
#include <exception>
#include <memory>

#include <nlopt.h>

#include <ravine/solvers/core/rest.hpp>
#include <ravine/solvers/core/rounding.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

struct Bridge {
  Runner& run;
  nlopt_opt optimiser;
  Vector x{}, g{};
  std::optional<Claim> ending{};
  std::exception_ptr thrown{};  ///< held here, since it must not pass through NLopt's C code
};

double evaluate(Bridge& bridge) {
  Runner& run = bridge.run;
  const bool first = run.result().evaluations == 0;
  if (!first) run.next_iteration();
  const double f = run.evaluate(bridge.x, bridge.g);
  const double rounding = rounding_error(f, bridge.x, bridge.g);
  if (first && !std::isfinite(rounding))
    bridge.ending = {Status::not_finite, "f or g is not finite at the start"};
  if (first && std::isfinite(f) && bridge.g.isZero(0)) bridge.ending = at_zero_gradient(run, rounding);
  return std::isfinite(rounding) ? f : infinity;
}

double objective(unsigned n, const double* x, double* gradient, void* data) {
  Bridge& bridge = *static_cast<Bridge*>(data);
  double f = infinity;
  try {
    bridge.x = Eigen::Map<const Vector>(x, n);
    if (!bridge.thrown && !bridge.ending && bridge.x.allFinite()) f = evaluate(bridge);
  } catch (...) {
    bridge.thrown = std::current_exception();
  }
  if (bridge.thrown || bridge.ending || !bridge.x.allFinite()) nlopt_force_stop(bridge.optimiser);
  if (f == infinity) bridge.g.setZero(n);
  if (gradient != nullptr) Eigen::Map<Vector>(gradient, n) = bridge.g;
  return f;
}

Claim minimise(Runner& run, nlopt_algorithm algorithm) {
  Vector x = run.problem().x0;
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(nlopt_create(algorithm, x.size()),
                                                                         nlopt_destroy);
  if (!optimiser) throw std::bad_alloc();
  Bridge bridge{run, optimiser.get()};
  nlopt_set_min_objective(optimiser.get(), objective, &bridge);
  nlopt_set_ftol_abs(optimiser.get(), run.tolerance() / 100);
  double f = 0;
  const nlopt_result code = nlopt_optimize(optimiser.get(), x.data(), &f);
  if (bridge.thrown) std::rethrow_exception(bridge.thrown);
  if (bridge.ending) return *bridge.ending;
  const char* word = nlopt_result_to_string(code);
  return tentative(concat("NLopt ended with ", word != nullptr ? word : "FAILURE"));
}

}  // namespace

void add_nlopt_methods(Recipes& recipes) {
  const auto add = [&](const char* name, const char* summary, nlopt_algorithm algorithm, int matrices) {
    const Recipe::Planner planner = [=](const Problem&) -> Plan {
      return {.traits = {.matrices = matrices, .default_iterations = 100000},
              .loop = [=](Runner& run) { return minimise(run, algorithm); }};
    };
    recipes.push_back({.name = name, .summary = summary, .source = "NLopt", .make = [=](const Arguments&) {
                         return Recipe::Planner(planner);
                       }});
  };
  add("nlopt-slsqp", "sequential quadratic programming, for smooth functions", NLOPT_LD_SLSQP, 10);
  add("nlopt-lbfgs", "limited-memory BFGS, for smooth functions", NLOPT_LD_LBFGS, 1);
  add("nlopt-var2", "a shifted limited-memory variable-metric method, for smooth functions", NLOPT_LD_VAR2,
      1);
}

}  // namespace ravine::detail
#else
void ravine::detail::add_nlopt_methods(Recipes& /*recipes*/) {}
#endif

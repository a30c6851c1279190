// r-alpha, and its exact penalty F = f + c·v, where v is the largest violation of a constraint.
//
// For any c the least F is at most f*. So a feasible point with f within eps of the least F is a solution,
// and otherwise c was too small.
#include <cmath>

#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/r_algorithm/descent.hpp>
#include <ravine/solvers/r_algorithm/plans.hpp>

namespace ravine::detail {
namespace {

/// Minimises v from an infeasible start. Returns an ending unless v gets down to rounding.
std::optional<Ending> seek_feasible(Runner& run, Descent& descent) {
  const auto violation = [&](const Vector& x, Vector& g) {
    run.evaluate(x, g);
    g = run.violation_gradient();
    if (run.violation() == 0) g.setZero();
    return run.violation();
  };
  descent.start(violation, run.problem().x0);
  if (descent.best().f == 0) return std::nullopt;
  const double tolerance = 1e-12 * descent.best().f;
  const Ending ending = descent.minimise(tolerance);
  const double least = descent.best().f;
  if (std::isfinite(least) && least <= 100 * std::max(tolerance, descent.floor())) return std::nullopt;
  if (ending.status != Status::converged && ending.status != Status::precision_limit) return ending;
  const bool proof = run.problem().convex || run.problem().convex_constraints;
  return Ending{proof ? Status::infeasible : Status::stalled,
                concat("the violation of the constraints does not go below ", least)};
}

/// Where the feasible set has no interior, no point is feasible to the last bit. Takes one that is as good.
bool accept_if_nearly_feasible(Runner& run, const Vector& x, double c) {
  Vector g;
  const double f = run.evaluate(x, g);
  const double v = run.violation();
  const double eps = run.options().eps;
  const double rounding = rounding_error(v, x, run.violation_gradient());
  if (!(v <= 100 * rounding || (v <= 1e-3 * eps && c * v <= eps))) return false;
  run.result().details["violation"] = v;
  run.accept(x, f);
  return true;
}

Ending minimise_with_penalty(Runner& run, Descent& descent) {
  if (auto ending = seek_feasible(run, descent)) return std::move(*ending);
  double c = 0;  // set at the first violation, to ten times a guess at the multiplier
  const auto penalised = [&](const Vector& x, Vector& g) {
    double f = run.evaluate(x, g);
    if (run.violation() == 0) return f;
    // Where the constraints fence in f's domain, the violation alone leads back, from the level of the best
    // point.
    if (!std::isfinite(f) || !g.allFinite()) {
      f = run.result().f;
      g.setZero();
    }
    if (c == 0) {
      const double guess = 10 * g.blueNorm() / run.violation_gradient().blueNorm();
      c = std::isnormal(guess) ? guess : 1;
    }
    g += c * run.violation_gradient();
    return f + c * run.violation();
  };
  const Vector feasible = descent.best().x;
  for (int round = 0; round < 20; ++round, c *= 10) {
    descent.start(penalised, std::isfinite(run.result().f) ? run.best() : feasible);
    Ending ending = descent.minimise(run.tolerance());
    run.result().details.insert_or_assign("penalty", c);
    run.result().details.insert_or_assign("violation", 0);
    const Point& least = descent.best();
    if (!std::isfinite(least.f) || run.result().f - least.f <= run.tolerance()) return ending;
    if (accept_if_nearly_feasible(run, least.x, c)) return ending;
  }
  return {Status::stalled,
          concat("the least penalised value is at an infeasible point, even with a penalty of ", c)};
}

}  // namespace

void add_r_alpha(Recipes& recipes) {
  const RAlphaOptions usual;
  recipes.push_back(
      {.name = "r-alpha",
       .summary = "Shor's r-algorithm with an adaptive step: the method to try first",
       .source = "Shor's r(alpha)-algorithm",
       .parameters = {{"alpha", concat(usual.alpha), "the dilation coefficient, usually 2 to 4"},
                      {"h0", concat(usual.h0), "the first step"},
                      {"q1", concat(usual.q1), "shrinks the step after a march of one step"},
                      {"q2", concat(usual.q2), "enlarges the step within a march"},
                      {"nh", concat(usual.nh), "the steps of a march between two enlargements"}},
       .make = [](const Arguments& given) {
         return with_settings(plan_r_alpha, {given.number("alpha"), given.number("h0"), given.number("q1"),
                                             given.number("q2"), given.integer("nh")});
       }});
}

Plan plan_r_alpha(const Problem& problem, const RAlphaOptions& settings) {
  require_alpha(settings.alpha);
  require_positive("h0", settings.h0);
  require(settings.q1 > 0 && settings.q1 <= 1, "q1", "above 0 and at most 1", settings.q1);
  require(settings.q2 >= 1, "q2", "1 or more", settings.q2);
  require(settings.nh >= 1, "nh", "1 or more", static_cast<double>(settings.nh));
  const Traits traits{
      .takes_constraints = true, .matrices = 1, .default_iterations = 100000 + 2000 * problem.n()};
  const auto loop = [=](Runner& run) {
    Descent descent(run, settings);
    if (!run.problem().constraints.empty()) return minimise_with_penalty(run, descent);
    descent.start([&](const Vector& x, Vector& g) { return run.evaluate(x, g); }, run.problem().x0);
    return descent.minimise(run.tolerance());
  };
  return {.traits = traits, .loop = loop};
}

}  // namespace ravine::detail

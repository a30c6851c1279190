// BFGS on the inverse Hessian H. With the step s and the change y of the gradient, and ρ = 1/sᵀy,
//
//     H ← (I − ρsyᵀ) H (I − ρysᵀ) + ρssᵀ.
//
// The line search doubles and bisects until the weak Wolfe conditions hold, which they can across a kink.
#include <cmath>

#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/run/plans.hpp>
#include <ravine/solvers/run/rest.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {
namespace {

enum class Found { step, nothing, no_bottom };

Found search(Runner& run, const Point& from, const Vector& d, const BfgsOptions& settings, Point& to) {
  const double slope = from.g.dot(d);
  double low = 0;
  double high = infinity;
  for (double t = 1; t > low && t < high; t = high < infinity ? (low + high) / 2 : 2 * t) {
    to.x = from.x + t * d;
    if (high < infinity && to.x == from.x) break;
    to.f = run.evaluate(to.x, to.g);
    if (!std::isfinite(to.f) || !to.g.allFinite() || to.f > from.f + settings.c1 * t * slope) {
      high = t;
    } else if (to.x.cwiseAbs().maxCoeff() > farthest) {
      return Found::no_bottom;
    } else if (to.g.dot(d) < settings.c2 * slope) {
      low = t;
    } else {
      return Found::step;
    }
  }
  return Found::nothing;
}

Claim iterate(Runner& run, const BfgsOptions& settings) {
  const Index n = run.problem().n();
  Point here{.x = run.problem().x0, .g = {}};
  here.f = run.evaluate(here.x, here.g);
  if (!std::isfinite(here.f) || !here.g.allFinite()) return bad_start;
  Point next = here;
  const double slope = here.g.blueNorm();
  Matrix H(n, n);
  for (Index j = 0; j < n; ++j) {
    spend(n);
    H.col(j) = Vector::Unit(n, j) / slope;  // a first step of length 1, whatever the scale of f
  }
  Vector d(n), s(n), y(n);
  Standstill standstill(run, 2 * n + 10);
  while (!here.g.isZero(0)) {
    d.noalias() = -H * here.g;
    // A breakdown is the usual end on a nonsmooth function. It is at rest if the model promises next to
    // nothing.
    const auto end = [&](const std::string& why) {
      const bool spent = std::abs(d.dot(here.g)) <= run.tolerance();
      return spent ? at_rest(run, rounding_error(here.f, here.x, here.g), why) : tentative(why);
    };
    if (!(d.dot(here.g) < 0)) return end("H is no longer positive definite");
    if (standstill.reached(run.result().f)) return end(standstill.message());
    run.next_iteration();
    const Found found = search(run, here, d, settings, next);
    if (found == Found::nothing) return end("the line search finds no step");
    if (found == Found::no_bottom) return unbounded(next.f);

    s = next.x - here.x;
    y = next.g - here.g;
    std::swap(here, next);
    if (!(s.dot(y) > 0)) continue;
    const double rho = 1 / s.dot(y);
    y *= rho;
    d.noalias() = H * y;
    d -= (y.dot(d) + rho) / 2 * s;
    for (Index j = 0; j < n; ++j) {
      spend(4 * n);
      H.col(j) -= d[j] * s + s[j] * d;
    }
  }
  return at_zero_gradient(run, rounding_error(here.f, here.x, here.g));
}

}  // namespace

void add_bfgs(Recipes& recipes) {
  const BfgsOptions usual;
  recipes.push_back(
      {.name = "bfgs",
       .summary = "full BFGS with a weak Wolfe line search",
       .source = "the classical method, as a baseline",
       .parameters = {{"c1", concat(usual.c1), "the share of the promised decrease that a step must reach"},
                      {"c2", concat(usual.c2), "the share of the slope that may remain after it"}},
       .make = [](const Arguments& given) {
         return with_settings(plan_bfgs, {given.number("c1"), given.number("c2")});
       }});
}

Plan plan_bfgs(const Problem& /*problem*/, const BfgsOptions& settings) {
  require(settings.c1 >= 0 && settings.c1 < 1, "c1", "at least 0 and below 1", settings.c1);
  require(settings.c2 > settings.c1 && settings.c2 < 1, "c2", "between c1 and 1", settings.c2);
  return {.traits = {.matrices = 2}, .loop = [=](Runner& run) { return iterate(run, settings); }};
}

}  // namespace ravine::detail

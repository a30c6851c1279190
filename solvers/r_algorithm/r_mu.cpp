// The monotone r-algorithms of the trap paper (Stetsyuk, Ivlichev and Ischenko, 2015). With d = BBᵀg:
//
//   1. Take the least h ≥ 0 at which some g⁺ in G(x − h·d) has cos(Bᵀg⁺, Bᵀg) ≤ μ. A step of h = 0 is a null
//   step.
//   2. Dilate B along unit(Bᵀ(g⁺ − g)) by α, and set g ← g⁺.
//
// r0 has μ = 0, and takes the g⁺ with the least (Bᵀg⁺)ᵀ(Bᵀg) = dᵀg⁺. r-mu takes the next that qualifies, or
// the one with the least cosine. The paper stops only where G = {0}; the other stops are ours.
#include <algorithm>
#include <cmath>

#include <ravine/solvers/core/entries.hpp>
#include <ravine/solvers/core/rounding.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/r_algorithm.hpp>
#include <ravine/solvers/r_algorithm/confirm.hpp>
#include <ravine/solvers/r_algorithm/hull.hpp>
#include <ravine/solvers/r_algorithm/line_search.hpp>

namespace ravine {
namespace detail {
namespace {

enum class Choice { next, least_cosine, least_product };

/// The member of G(x) with the least inner product with v; the subgradient in use if the function cannot
/// tell.
Vector least_member(const Problem& problem, const Point& here, double tolerance, const Vector& v) {
  if (problem.least_gradient) return problem.least_gradient(here.x, tolerance, v);
  if (!problem.active_gradients) return here.g;
  const std::vector<Vector> G = problem.active_gradients(here.x, tolerance);
  return G.empty() ? here.g : *std::ranges::min_element(G, {}, [&](const Vector& g) { return g.dot(v); });
}

/// Replaces here.g by the member of G(x) that the rule picks, if one qualifies.
bool pick(const Problem& problem, Space& space, Point& here, const Vector& current, Choice rule, double mu,
          double tolerance) {
  std::vector<Vector> G;
  if (rule != Choice::least_product && problem.active_gradients)
    G = problem.active_gradients(here.x, tolerance);
  if (G.empty()) G = {least_member(problem, here, tolerance, space.d())};
  const auto cosine = [&](const Vector& g) { return space.cosine(g); };
  const auto nearest =
      std::ranges::min_element(G, {}, [&](const Vector& g) { return (g - current).blueNorm(); });
  std::rotate(G.begin(), rule == Choice::next ? nearest + 1 : std::ranges::min_element(G, {}, cosine),
              G.end());
  for (const Vector& g : G) {
    if (!g.allFinite() || !(mu == 0 ? space.d().dot(g) <= 0 : cosine(g) <= mu)) continue;
    here.g = g;
    return true;
  }
  return false;
}

/// Whether 0 lies in the hull of G(x), with a hundred times the step's tolerance for "active".
bool is_stationary(Run& run, const Point& here) {
  const double loose = 0.1 * run.tolerance() / static_cast<double>(here.x.size());
  const auto least = [&](const Vector& v) { return least_member(run.problem(), here, loose, v); };
  return hull_holds_zero(least(here.g), least, 1e-6 * run.tolerance() * std::min(1.0, 1 / here.x.blueNorm()));
}

Ending iterate(Run& run, Space& space, Point& here, double alpha, Choice rule, double mu) {
  const Problem& problem = run.problem();
  const auto n = static_cast<double>(problem.n());
  here.f = run.evaluate(here.x, here.g);
  if (!std::isfinite(here.f) || !here.g.allFinite())
    return {Status::not_finite, "f or g is not finite at the start"};
  space.restart(here.g, alpha);
  LineSearch line(run, space, mu);
  // Runs of 44 null steps have been seen to end in an escape at n = 10.
  Standstill standstill(run, 10 * problem.n() + 20);
  Vector current, scratch;
  for (bool after_null_step = false; !standstill.reached();) {
    const double rounding = rounding_error(here.f, here.x, here.g);
    if (here.g.isZero(0) && here.f <= run.result().f) return at_zero_gradient(run, rounding);
    if (!(space.slope() > 0)) break;
    run.next_iteration();
    // Up to n active pieces, each this far from its kink, cost a thousandth of eps.
    const double tolerance = std::max(1e-3 * run.tolerance() / n, 4 * rounding);
    current = here.g;
    const bool null_step = pick(problem, space, here, current, rule, mu, tolerance);
    if (!null_step) {
      if (auto ending = line.step(here, tolerance)) return std::move(*ending);
      pick(problem, space, here, current, rule, mu, 2 * tolerance);
    }
    if (null_step || here.x != run.result().x_last)
      run.evaluate(here.x, scratch);  // asking for G(x) counts as one
    run.result().details["null_steps"] += null_step ? 1 : 0;
    space.turn(here.g);

    const bool first_null_step = !std::exchange(after_null_step, null_step) && null_step;
    if (first_null_step && is_stationary(run, here))
      return at_rest(run, rounding, "0 lies in the convex hull of the active gradients");
  }
  return confirm(run, standstill.message());
}

Result solve(const Problem& problem, const Options& options, double alpha, Choice rule, double mu) {
  require_alpha(alpha);
  require(mu >= 0 && mu < 1, "mu", "at least 0 and below 1", mu);
  std::optional<Space> space;
  Point here{.x = problem.x0, .g = {}};
  Result result = run_method(
      problem, options, {.matrices = 2, .default_iterations = 100000 + 2000 * problem.n()}, [&](Run& run) {
        return iterate(run, space.emplace(problem.n(), options.threads), here, alpha, rule, mu);
      });
  if (space) result.space = {space->release(), here.g};
  return result;
}

}  // namespace

void add_r_mu_and_r0(MethodRegistry& registry) {
  const std::string source = "Stetsyuk, Ivlichev and Ischenko (2015)";
  const Parameter alpha{"alpha", concat(RMuOptions().alpha), "the dilation coefficient"};
  registry.add(
      {.name = "r-mu",
       .summary = "the r-algorithm whose steps never raise f, and which can be trapped",
       .source = source,
       .parameters = {alpha,
                      {"mu", concat(RMuOptions().mu),
                       "a step ends where the cosine of two gradients is this or less"},
                      {"pick", "next", "of the gradients that qualify, the next, or that of least cosine"}},
       .make = [](const Arguments& given) {
         return with_settings(r_mu, {given.number("alpha"), given.number("mu"),
                                     given.choice<RMuOptions::Pick>("pick", {"next", "least"})});
       }});
  registry.add({.name = "r0",
                .summary = "the r-algorithm with exact line searches and the most opposed gradient",
                .source = source,
                .parameters = {alpha},
                .make = [](const Arguments& given) { return with_settings(r0, {given.number("alpha")}); }});
}

}  // namespace detail

Result r_mu(const Problem& problem, const Options& options, const RMuOptions& settings) {
  const auto rule =
      settings.pick == RMuOptions::Pick::next ? detail::Choice::next : detail::Choice::least_cosine;
  return detail::solve(problem, options, settings.alpha, rule, settings.mu);
}

Result r0(const Problem& problem, const Options& options, const R0Options& settings) {
  return detail::solve(problem, options, settings.alpha, detail::Choice::least_product, 0);
}

}  // namespace ravine

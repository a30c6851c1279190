// Stetsyuk's amsg2p: Polyak steps in a space that is transformed whenever the new subgradient ξ⁺ makes an
// obtuse angle with p, an aggregate of the earlier ones. With μ = pᵀξ⁺ and s = √(1 − μ²),
//
//     η = (1/s − 1)ξ⁺ − (μ/s)p,   B ← B + (Bη)ξ⁺ᵀ,   h ← h/s,   p ← (p − μξ⁺)/s.
#include <cmath>

#include <ravine/solvers/metric/dilation.hpp>
#include <ravine/solvers/run/plans.hpp>
#include <ravine/solvers/run/rest.hpp>
#include <ravine/solvers/subgradient/walk.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {
namespace {

Claim iterate(Runner& run, Metric& B, double gamma) {
  const Index n = run.problem().n();
  Walk walk(run, true);
  Standstill standstill(run, 100 * n + 1000);
  Vector p = Vector::Zero(n), xi = Vector::Zero(n), next(n), eta(n), d(n);
  while (!walk.ending()) {
    B.transposed_times(walk.g, next.data());
    const double length = next.blueNorm();
    double h = gamma * (walk.f - *run.problem().f_star) / length;
    if (!std::isfinite(h) || standstill.reached(run.result().f))
      return {Status::stalled, "f has stopped falling, short of f*"};
    next /= length;

    const double a = std::max(0.0, -p.dot(next));
    const double b = std::max(0.0, -xi.dot(next));
    p = a * p + b * xi;
    if (a + b > 0) p /= std::hypot(a, b);
    if (const double mu = p.dot(next); mu > -1 && mu < 0) {
      const double s = std::sqrt(1 - mu * mu);
      eta = (1 / s - 1) * next - (mu / s) * p;
      B.times(eta.data(), d);
      B.direction() = d;
      B.xi() = next;
      B.dilate(2);  // adds (Bη)ξ⁺ᵀ once
      h /= s;
      p = (p - mu * next) / s;
    } else {
      p.setZero();
    }
    xi = next;
    B.times(xi.data(), d);
    walk.step(h, d);
  }
  return *walk.ending();
}

}  // namespace

void add_amsg2p(Recipes& recipes) {
  recipes.push_back(
      {.name = "amsg2p",
       .summary = "Polyak's step in a transformed space; needs f*",
       .source = "Stetsyuk",
       .parameters = {{"gamma", concat(Amsg2pOptions().gamma), "the factor of the step; 2 suits quadratics"}},
       .make = [](const Arguments& given) { return with_settings(plan_amsg2p, {given.number("gamma")}); }});
}

Plan plan_amsg2p(const Problem& /*problem*/, const Amsg2pOptions& settings) {
  require_positive("gamma", settings.gamma);
  const auto loop = [=](Runner& run) {
    Dilation B(run.problem().n(), run.options().threads);
    return iterate(run, B, settings.gamma);
  };
  return {.traits = {.needs_f_star = true, .matrices = 1}, .loop = loop};
}

}  // namespace ravine::detail

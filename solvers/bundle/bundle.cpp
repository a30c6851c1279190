// The bundle method as a method of the registry. descent.cpp has its rules.
#include <ravine/solvers/bundle/descent.hpp>
#include <ravine/solvers/bundle/plans.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {
namespace {

Claim claim_of(const Conclusion& finding, Runner& run) {
  using Kind = Conclusion::Kind;
  if (finding.certificate || finding.kind == Kind::contradiction) enter(finding, run.task(), run.result());
  switch (finding.kind) {
    case Kind::optimal:
      return {run.result().certificate ? Status::certified : Status::converged, finding.message};
    case Kind::level:
      return {Status::converged, finding.message};
    case Kind::infeasible:
      return {Status::infeasible, finding.message};
    case Kind::rounding:
      return {Status::precision_limit, finding.message};
    case Kind::not_finite:
      return {Status::not_finite, finding.message};
    case Kind::unbounded:
      return {Status::unbounded, finding.message};
    case Kind::contradiction:
      return {Status::stalled, finding.message};
    default:
      return tentative(finding.message,
                       finding.kind == Kind::stuck ? Status::precision_limit : Status::stalled);
  }
}

Claim descend_from(Runner& run, const Vector& x, double first_step, double alpha) {
  BundleDescent descent(run, run.tolerance(), alpha);
  descent.start(x, first_step);
  Claim claim = claim_of(descent.descend(), run);
  claim.resume = [&run, alpha](const Vector& lower, double) {
    const Vector& from = run.best().size() > 0 ? run.best() : run.problem().x0;
    return descend_from(run, lower, (lower - from).blueNorm(), alpha);
  };
  return claim;
}

}  // namespace

void add_bundle(Recipes& recipes) {
  recipes.push_back(
      {.name = "bundle",
       .summary = "cutting planes in a dilated space: few evaluations, and a proof of the answer",
       .source = "the proximal bundle method, with Shor's dilation",
       .parameters = {{"alpha", concat(BundleOptions().alpha),
                       "the dilation coefficient; 1 gives the classical method"}},
       .make = [](const Arguments& given) { return with_settings(plan_bundle, {given.number("alpha")}); }});
}

Plan plan_bundle(const Problem& problem, const BundleOptions& settings) {
  require(settings.alpha >= 1 && settings.alpha <= 1e8, "alpha", "at least 1 and at most 1e8",
          settings.alpha);
  const auto loop = [=](Runner& run) {
    const Vector& x0 = run.problem().x0;
    // A scaling puts the start at 0, in units of its own.
    return descend_from(run, x0, run.problem().scaling ? 1 : std::max(1.0, x0.blueNorm()), settings.alpha);
  };
  // 3n cuts have a point, a gradient and a column each; then come B and two factorisations.
  return {
      .traits = {.takes_constraints = true, .matrices = 15, .default_iterations = 10000 + 200 * problem.n()},
      .own_variables = true,
      .proves = true,
      .loop = loop};
}

}  // namespace ravine::detail

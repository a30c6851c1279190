// The multicut method as a method of the registry. loop.cpp has its rules.
#include <ravine/solvers/multicut/loop.hpp>
#include <ravine/solvers/run/plans.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {
namespace {

Claim run_multicut(Runner& run, const Vector& x, Index most_groups) {
  Claim claim = Multicut(run, most_groups).minimise(x);
  claim.resume = [&run, most_groups](const Vector& lower, double) {
    return run_multicut(run, lower, most_groups);
  };
  return claim;
}

}  // namespace

void add_multicut(Recipes& recipes) {
  const auto make = [](const Arguments& given) {
    return with_settings(plan_multicut,
                         {given.has("groups") ? std::optional(given.integer("groups")) : std::nullopt});
  };
  recipes.push_back(
      {.name = "multicut",
       .summary = "the bundle method with a sparse model for each term of a sum: for duals and large sums",
       .source = "the proximal bundle method, with an interior-point method for its steps",
       .parameters = {{"groups", "",
                       "the most models, for which terms are added up; by default max(1000, 20n)"}},
       .make = make});
}

Plan plan_multicut(const Problem& problem, const MulticutOptions& settings) {
  // At the minimum at most n terms have a kink, so with 20n groups most kinks still have a model of their
  // own.
  const Index groups = settings.groups.value_or(std::max<Index>(1000, 20 * problem.n()));
  require(groups >= 1, "groups", "at least 1", static_cast<double>(groups));
  const auto loop = [groups](Runner& run) -> Claim {
    const Rows& rows = run.task().rows;
    for (Index j = 0; j < rows.size(); ++j) {
      if (rows[j].equality && !rows[j].linear)
        return {Status::not_applicable, "this method takes no nonlinear equality"};
    }
    return run_multicut(run, run.problem().x0, groups);
  };
  return {.traits = {.takes_constraints = true, .default_iterations = 10000},
          .own_variables = true,
          .proves = true,
          .loop = loop};
}

}  // namespace ravine::detail

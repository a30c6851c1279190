#include <utility>

#include <ravine/experiments/catalog.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/testfuncs/transforms.hpp>

namespace ravine {

Outcome run_case(const Catalog& catalog, const Case& the_case) {
  Options options = the_case.options;
  detail::validate(options);
  const Method method = make_method(catalog.methods, the_case.method);

  std::optional<Index> n = the_case.n;
  if (!n && the_case.x0 && !find_function(catalog.functions, the_case.function).fixed)
    n = the_case.x0->size();
  Problem problem = make_problem(catalog.functions, the_case.function, n);
  if (the_case.x0) problem.start_at(*the_case.x0);
  if (options.radius && !problem.scaling) problem.radius = std::exchange(options.radius, std::nullopt);
  if (the_case.repeat > 0) problem = perturbed(std::move(problem), the_case.repeat);

  Result result = method(problem, options);
  return {std::move(problem), std::move(result)};
}

}  // namespace ravine

#include <ravine/testfuncs/core/entries.hpp>

namespace ravine {

FunctionRegistry builtin_functions() {
  FunctionRegistry registry;
  detail::add_weighted_abs(registry);
  detail::add_trap(registry);
  detail::add_dilation_note(registry);
  detail::add_ball_quadratics(registry);
  detail::add_saddle_quadratic(registry);
  detail::add_rosen_suzuki(registry);
  detail::add_standard_plane(registry);
  detail::add_standard_few_variables(registry);
  detail::add_colville(registry);
  detail::add_standard_maxima(registry);
  detail::add_standard_chained(registry);
  detail::add_fits(registry);
  return registry;
}

namespace detail {

void add_scalable(FunctionRegistry& registry, const std::string& name, const std::string& summary,
                  const decltype(FunctionEntry::make)& make) {
  registry.add({.name = name,
                .summary = summary,
                .source = "Haarala, Miettinen and Mäkelä (2004)",
                .sets = {"standard", "scalable"},
                .least_n = 2,
                .make = make});
}

Parameter merit_parameter() {
  return {"merit", "max-square", "of the residuals: max-square, max-abs, sum-abs or sum-square"};
}

Merit read_merit(const Arguments& arguments) {
  return arguments.choice<Merit>("merit", {"max-square", "max-abs", "sum-abs", "sum-square"});
}

}  // namespace detail
}  // namespace ravine

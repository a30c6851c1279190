// The built-in functions. Each file of formulas adds its own entries.
#include <ravine/testfuncs/functions.hpp>

namespace ravine {
namespace detail {

void add_weighted_abs(FunctionRegistry& registry);
void add_trap(FunctionRegistry& registry);
void add_dilation_note(FunctionRegistry& registry);
void add_ball_quadratics(FunctionRegistry& registry);
void add_saddle_quadratic(FunctionRegistry& registry);
void add_rosen_suzuki(FunctionRegistry& registry);
void add_standard_plane(FunctionRegistry& registry);
void add_standard_few_variables(FunctionRegistry& registry);
void add_colville(FunctionRegistry& registry);
void add_standard_maxima(FunctionRegistry& registry);
void add_standard_chained(FunctionRegistry& registry);
void add_hock_schittkowski(FunctionRegistry& registry);
void add_fits(FunctionRegistry& registry);

}  // namespace detail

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
  detail::add_hock_schittkowski(registry);
  detail::add_fits(registry);
  return registry;
}

}  // namespace ravine

// The built-in functions. Each file of formulas adds its own entries.
#pragma once

#include <ravine/testfuncs/functions.hpp>

namespace ravine::detail {

void add_weighted_abs(FunctionRegistry& registry);
void add_rosen_suzuki(FunctionRegistry& registry);
void add_saddle_quadratic(FunctionRegistry& registry);

}  // namespace ravine::detail

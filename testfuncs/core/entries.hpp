// The built-in functions. Each file of formulas adds its own entries.
#pragma once

#include <ravine/testfuncs/functions.hpp>
#include <ravine/testfuncs/pieces.hpp>

namespace ravine::detail {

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
void add_fits(FunctionRegistry& registry);

/// The collection of the small standard problems, cited where no earlier source was checked.
inline constexpr const char* luksan_vlcek = "Lukšan and Vlček (2000)";

/// Adds a problem of the scalable standard set.
void add_scalable(FunctionRegistry& registry, const std::string& name, const std::string& summary,
                  const decltype(FunctionEntry::make)& make);
double chained_mifflin2_optimum(Index n);

/// `merit`, for any system of equations.
Parameter merit_parameter();
Merit read_merit(const Arguments& arguments);

}  // namespace ravine::detail

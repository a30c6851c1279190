// From a table and a fit's options to its response and its predictors.
#pragma once

#include <optional>

#include <ravine/solvers/registry.hpp>

namespace ravine::detail {

struct Design {
  Matrix A{};  ///< the predictors, without the intercept
  Vector y{};
  bool intercept = true;
  std::vector<std::string> names{};     ///< of the coefficients, the intercept first
  std::optional<Count> rows_dropped{};  ///< set by `missing=drop`
};

std::vector<Parameter> design_parameters();
Design read_design(const Arguments& arguments);

}  // namespace ravine::detail

#pragma once

#include <ravine/solvers/core/variables.hpp>
#include <ravine/solvers/problem.hpp>

namespace ravine::detail {

/// A problem, prepared for the methods and for the check.
struct Task {
  const Problem& problem;
  Variables variables;
  Vector start;
};

}  // namespace ravine::detail

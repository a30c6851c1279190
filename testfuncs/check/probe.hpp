// A function's value and subgradient at one point.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/problem/rounding.hpp>

namespace ravine::detail {

struct Probe {
  Probe(const Function& function, Vector at)
      : x(std::move(at)), g(Vector::Zero(x.size())), f(function(x, g)) {}
  [[nodiscard]] bool finite() const { return std::isfinite(f); }
  [[nodiscard]] double noise() const { return hidden_roundings * rounding_error(f, x, g); }

  Vector x, g;
  double f;
};

}  // namespace ravine::detail

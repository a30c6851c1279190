#include <iostream>

#include <ravine/solvers/r_algorithm.hpp>

int main() {
  const auto f = [](const ravine::Vector& x, ravine::Vector& g) {
    g = (x.array() - 1).sign();
    return (x.array() - 1).abs().sum();
  };
  const ravine::Result result = ravine::r_alpha({.f = f, .x0 = ravine::Vector::Zero(5)}, {.eps = 1e-8});
  std::cout << to_string(result.status) << ": f = " << result.f << " at " << result.x.transpose() << '\n';
  return result.success() && result.f < 1e-8 ? 0 : 1;
}

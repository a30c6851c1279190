// A trust-region step: the model is prepared once, and solved again after each rejected step.
#include <iostream>

#include <ravine/solvers/quadratic.hpp>

int main() {
  const ravine::QuadraticModel model(ravine::Matrix{{1, 0}, {0, 3}}, ravine::Vector{{1.2, 3.2}});
  for (const double radius : {2.0, 1.0, 0.5}) {
    const ravine::Step best = model.solve(radius);
    const ravine::Step dogleg = model.solve(radius, {.rule = ravine::StepOptions::Rule::a1});
    std::cout << "radius " << radius << ": q = " << best.q << " at " << best.s.transpose()
              << "; the dogleg reaches " << dogleg.q << '\n';
  }
  return model.solve(1).s.isApprox(ravine::Vector{{-0.6, -0.8}}) ? 0 : 1;
}

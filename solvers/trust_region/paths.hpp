// A1 to A4, for a positive definite Q and a Newton point outside the ball, in the units of the prepared
// model.
#pragma once

#include <ravine/solvers/trust_region/prepared.hpp>

namespace ravine::detail {

Vector a1(const Prepared& model, double delta, StepOptions::Curve leg);
Vector a2(const Prepared& model, double delta, StepOptions::Curve curve);
Vector a3(const Prepared& model, double delta, const StepOptions& options);

/// Iterates from s, which it moves. It fills in all of the step but s and q.
Step a4(const Prepared& model, double delta, Vector& s, double decrease, const StepLimits& limits);

/// The lengths at which the paths bend, in the caller's units: ‖sc‖, η‖sN‖, ‖s(μ2)‖, ‖s(μ1)‖ and ‖sN‖.
std::vector<double> bend_radii(const QuadraticModel& model, const StepOptions& options);

}  // namespace ravine::detail

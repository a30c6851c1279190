// Points close to a given one, within the constraints.
#pragma once

#include <ravine/solvers/cuts/limit.hpp>
#include <ravine/solvers/run/runner.hpp>

namespace ravine::detail {

/// A point that is about `margin` inside the bounds and the linearisations at the sample, or as far as there
/// is room. There is none if they contradict each other.
std::optional<Vector> move_inside(const Task& task, Sample at, double margin);

/// A seeded point close to x, within the bounds and the linear rows. A `side` of 1 and of −1 give opposite
/// ones.
std::optional<Vector> nearby(const Task& task, const Vector& x, double side);

/// A lone cut has been compared with nothing, and at a maximum it would prove a minimum. So if one has
/// weight, two points near the centre get the chance to contradict it. Returns whether one had.
bool probe(Runner& run, Bundle& cuts, const std::vector<Weighted>& weights);

}  // namespace ravine::detail

// Moves onto the constraints, through their linearisations.
#pragma once

#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/run/runner.hpp>

namespace ravine::detail {

/// The shortest move, in the task's variables, that meets the linearisations, with the inequalities at least
/// `margin` inside. There is none if they contradict each other.
std::optional<Vector> step_inside(const Task& task, const SideValues& values, double margin = 0);

/// A point near x that is about `margin` inside the bounds and the linearisations at x, or as far as there is
/// room. There is none if they contradict each other.
std::optional<Vector> move_inside(const Task& task, const Vector& x, SideValues values, double margin);

/// A seeded point close to x, within the bounds and the linear rows. A `side` of 1 and of −1 give opposite
/// ones.
std::optional<Vector> nearby(const Task& task, const Vector& x, double side);

/// Newton's method for a feasible point near `point.x`, in the run's variables. It leaves `point` at the last
/// one that it evaluated, and returns whether that is feasible.
bool restore(Runner& run, Point& point);

}  // namespace ravine::detail

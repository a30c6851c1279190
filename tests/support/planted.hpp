// Seeded problems whose optimum is known because it was put there.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/result.hpp>

namespace ravine::test {

struct Planted {
  Problem problem;  ///< it is not told f*
  double f_star;
  double eps;
  /// f − f* at x, free of the rounding that adding f* brings.
  std::function<double(const Vector&)> gap;
  /// The size of each variable near the minimiser, by which feasibility is judged.
  Vector sizes = Vector::Ones(problem.n());
};

/// A sum of absolute values, a maximum of affine functions, a quadratic, a norm or a smooth maximum, of 1 to
/// 10 variables. It is rotated, and by turns scaled by 1e±8, shifted up to 1e8 from 0, ill-conditioned, and
/// flat in some directions.
Planted planted_convex(int seed);

/// A linear or quadratic programme with bounds, equalities and inequalities. Some rows are redundant, some
/// are active with no multiplier, and more may be active than there are variables. With `infeasible`, one
/// more row contradicts them.
Planted planted_programme(int seed, bool infeasible = false);

/// A linear or quadratic programme of 2 to 6 variables with small whole coefficients, from the start 0. In
/// most, the minimisers fill a ray. Rows repeat or follow from others, and in half of them the variables and
/// the rows have units that differ by up to 1e6. With `unbounded`, f falls along the ray.
Planted planted_ray(int seed, bool unbounded = false);

/// A sum of absolute values, hinges and squares, each of one to three of 2 to 40 variables, and a linear
/// term. Some terms repeat or are dense, some variables are bounded or in no term, and in half of them the
/// units differ by up to 1e6.
Planted planted_sum(int seed);

/// The negated Lagrangian dual of opening 3 to 30 depots for 5 to 80 customers, or with `capacities`, of
/// assigning them to depots that each take a few. Its costs are whole numbers, so it is highly degenerate.
Problem location_dual(int seed, bool capacities);

/// What is false in the result of a run on a feasible problem. It is empty if nothing is.
std::string false_claim(const Planted& planted, const Result& result);

}  // namespace ravine::test

// Full BFGS with a weak Wolfe line search: the usual rival of the r-algorithms on nonsmooth problems.
#pragma once

#include <ravine/solvers/options.hpp>
#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/result.hpp>

namespace ravine {

/// A step must lower f by c1 times what the slope promises, and flatten the slope to c2 times its size.
struct BfgsOptions {
  double c1 = 1e-4;
  double c2 = 0.9;
};

Result bfgs(const Problem& problem, const Options& options = {}, const BfgsOptions& settings = {});

}  // namespace ravine

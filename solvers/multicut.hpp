// The bundle method with a model for each term of a sum, which proves its answer. See docs/sums.md.
#pragma once

#include <ravine/solvers/options.hpp>
#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/result.hpp>

namespace ravine {

struct MulticutOptions {
  /// The most models. Neighbouring terms are added up to keep within it. The default is max(1000, 20n).
  std::optional<Count> groups{};
};

/// It uses Problem::terms if there are any, and takes all constraints but nonlinear equalities. On a convex
/// problem it ends `certified`, with Result::certificate. The detail `told_terms` is 1 if it had several
/// terms.
Result multicut(const Problem& problem, const Options& options = {}, const MulticutOptions& settings = {});

}  // namespace ravine

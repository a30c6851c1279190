// Tests a problem's subgradients and its claims from outside.
#pragma once

#include <ravine/solvers/options.hpp>
#include <ravine/solvers/problem.hpp>

namespace ravine {

struct CheckResult {
  enum class Outcome { passed, finding, skipped };

  /// "differences", "lines", "convexity", "xstar", "fstar", "radius", "smoothness" or "evaluation"
  std::string check{};
  std::string of{};  ///< "f" or "constraint 2"
  Outcome outcome = Outcome::passed;
  std::string message{};
  Vector point{};                    ///< of a finding
  std::optional<Index> component{};  ///< from 1, where one is to blame
};

/// The points are seeded, so the same problem gives the same results. Of the options, the time limit and the
/// interrupt hold.
std::vector<CheckResult> check_problem(const Problem& problem, const Options& options = {});

}  // namespace ravine

// A proof of an answer, which a reader can check without trusting any solver. See docs/proofs.md.
#pragma once

#include <string>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine {

/// A weighted sum of cuts. Let S be the sum of the weights of the cuts of f, and over all cuts let
/// A = Σ weight·(value + gradientᵀ(x − its x)) and ĝ = Σ weight·gradient. The claim holds in exact arithmetic
/// on these numbers.
struct Certificate {
  enum class Claim {
    optimal,  ///< f − (A − radius·‖ĝ‖)/S ≤ gap: no feasible point within radius of x is more than gap lower
    infeasible,  ///< A − radius·‖ĝ‖ > 0, with no cuts of f: no point within radius of x is feasible
  };

  /// A convex function lies above the plane that its value and subgradient at x define.
  struct Cut {
    /// "f", or a function that is ≤ 0 on the feasible set. "constraint K" is the K-th of
    /// Problem::constraints, counted from 1, and for a row with two sides it is the value less the upper
    /// limit. "constraint K from below" is the lower limit less the value.
    std::string of = "f";
    Vector x{};
    double value = 0;
    Vector gradient{};
    double weight = 0;
  };

  Claim claim = Claim::optimal;
  Vector x{};
  double f = 0;  ///< 0 in a claim of infeasibility, as is the gap
  double gap = 0;
  double radius = 0;
  std::vector<Cut> cuts{};
};

}  // namespace ravine

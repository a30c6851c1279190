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
    /// limit. "constraint K from below" is the lower limit less the value. "domain" is a feasibility cut.
    std::string of = "f";
    Vector x{};
    double value = 0;
    Vector gradient{};
    double weight = 0;
  };

  /// The same with a sparse gradient, and with its x among the `points`.
  struct SparseCut {
    std::string of = "f";
    Index term = 0;    ///< of a cut of f: the group of terms that it belongs to
    Index point = -1;  ///< −1 stands for x = 0
    double value = 0;
    std::vector<Index> indices{};  ///< they rise
    std::vector<double> gradient{};
    double weight = 0;
  };

  Claim claim = Claim::optimal;
  Vector x{};
  double f = 0;  ///< 0 in a claim of infeasibility, as is the gap
  double gap = 0;
  double radius = 0;
  std::vector<Cut> cuts{};
  /// A certificate with terms has these in place of `cuts`, and so has one whose cuts would be too large.
  std::vector<Vector> points{};
  std::vector<SparseCut> sparse_cuts{};
  /// Each `group` neighbouring terms are added up. S is the sum of the first group's weights. In every other
  /// group, the heaviest cut makes up the rounding by which its weights miss S.
  Index terms = 1, group = 1;
  bool negated = false;  ///< the problem is a maximisation, and all this is of −f
  bool warm = false;     ///< some cuts were kept from an earlier run, whose problem may have been another
};

}  // namespace ravine

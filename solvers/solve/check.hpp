// The check of an answer, which belongs to no method. See docs/proofs.md.
#pragma once

#include <ravine/solvers/bundle/conclusion.hpp>
#include <ravine/solvers/cuts/trail.hpp>
#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

struct Checked {
  Conclusion finding;
  Point lower{};  ///< the point that refutes the answer
};

/// What the check may draw on, and what it is to look for.
struct Evidence {
  const Claim& claim;
  const Trail* trail;  ///< the run's cuts, if they were kept
  int matrices;        ///< as in the method's Traits
  double demand;       ///< once the answer is refuted, the check goes on until f is this much lower
};

/// Checks the run's best point, or if it has none, looks for a feasible one. It halts the run if the user
/// ends it.
Checked check_answer(Runner& run, const Evidence& evidence);

}  // namespace ravine::detail

// The check of an answer, which belongs to no method. See docs/proofs.md.
#pragma once

#include <ravine/solvers/cuts/trail.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// How the check's own descent ended, and the point that refutes the answer, if it found one.
struct CheckFinding {
  Claim claim;
  std::optional<Point> lower{};
};

/// What the check may draw on, and what it is to look for.
struct Brief {
  const Claim& claim;
  const Trail* trail;  ///< the run's cuts, if they were kept
  int matrices;        ///< as in the method's Traits
  double demand;       ///< once the answer is refuted, the check goes on until f is this much lower
};

/// Checks the run's best point, or if it has none, looks for a feasible one. It halts the run if the user
/// ends it.
CheckFinding check_answer(Runner& run, const Brief& brief);

}  // namespace ravine::detail

#pragma once

#include <ravine/solvers/cuts/plane.hpp>
#include <ravine/solvers/problem/task.hpp>
#include <ravine/solvers/result.hpp>

namespace ravine::detail {

/// Why a descent ended.
struct Conclusion {
  enum class Kind {
    optimal,        ///< the certificate shows it
    infeasible,     ///< the certificate shows it
    level,          ///< without convexity: the cuts close by leave no point that is eps lower
    none_feasible,  ///< no feasible point was found, and none was ruled out
    lower,          ///< f is as far down as was asked
    contradiction,
    rounding,  ///< the rounding error of f is above eps
    stuck,     ///< no step gains anything, for want of digits
    not_finite,
    unbounded,
    stopped,    ///< by the user
    cut_short,  ///< by a budget
  };

  Kind kind;
  std::string message{};
  std::optional<Certificate> certificate{};
};

/// A certificate, with a message that says what it shows and whether that is a proof.
Conclusion certified(Certificate certificate, const Problem& problem);
/// The first cut lies above the value that came with the second.
Conclusion contradicted(const Plane& above, const Plane& below, const Rows& rows);
/// Writes the verdict of the check, and the certificate if it is a proof.
void enter(const Conclusion& finding, const Task& task, Result& result);

}  // namespace ravine::detail

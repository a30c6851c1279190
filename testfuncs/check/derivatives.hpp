// The checks of one function: f, or a constraint.
#pragma once

#include <ravine/testfuncs/check.hpp>

namespace ravine::detail {

CheckResult check_differences(const Function& f, const std::vector<Vector>& points);
CheckResult check_lines(const Function& f, const std::vector<Vector>& points);
/// f should be convex in the variables from `first` to before `last`, with the sign 1, or concave with −1.
CheckResult check_convexity(const Function& f, const std::vector<Vector>& points, Index first, Index last,
                            double sign);
/// Looks for a kink along lines between the points, and along a short one through each suspect.
CheckResult check_smoothness(const Function& f, const std::vector<Vector>& points,
                             const std::vector<Vector>& suspects);

inline CheckResult finding(std::string message, Vector point, std::optional<Index> component = {}) {
  return {.outcome = CheckResult::Outcome::finding,
          .message = std::move(message),
          .point = std::move(point),
          .component = component};
}

}  // namespace ravine::detail

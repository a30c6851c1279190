#include <array>

#include <ravine/solvers/result.hpp>

namespace ravine {

std::string_view to_string(Status status) {
  static constexpr std::array names{"certified",       "converged",        "target-reached", "approximate",
                                    "iteration-limit", "evaluation-limit", "time-limit",     "stopped",
                                    "stalled",         "precision-limit",  "outside-ball",   "infeasible",
                                    "unbounded",       "not-finite",       "not-applicable", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

bool is_success(Status status) { return status <= Status::approximate; }

Vector Ellipsoid::half_widths() const {
  Vector squares = Vector::Zero(B.rows());
  for (Index j = 0; j < B.cols(); ++j) squares += B.col(j).cwiseAbs2();
  return r * squares.cwiseSqrt();
}

}  // namespace ravine

#include <utility>

#include <ravine/solvers/result.hpp>

namespace ravine {
namespace {

constexpr std::pair<Status, std::string_view> status_names[] = {
    {Status::certified, "certified"},
    {Status::converged, "converged"},
    {Status::target_reached, "target-reached"},
    {Status::approximate, "approximate"},
    {Status::iteration_limit, "iteration-limit"},
    {Status::evaluation_limit, "evaluation-limit"},
    {Status::time_limit, "time-limit"},
    {Status::stopped, "stopped"},
    {Status::stalled, "stalled"},
    {Status::precision_limit, "precision-limit"},
    {Status::outside_ball, "outside-ball"},
    {Status::infeasible, "infeasible"},
    {Status::unbounded, "unbounded"},
    {Status::not_finite, "not-finite"},
    {Status::not_applicable, "not-applicable"},
    {Status::failed, "failed"},
};

}  // namespace

std::string_view to_string(Status status) {
  for (const auto& [value, name] : status_names) {
    if (value == status) return name;
  }
  throw InputError("no such status");
}

std::optional<Status> status_named(std::string_view name) {
  for (const auto& [value, known] : status_names) {
    if (known == name) return value;
  }
  return std::nullopt;
}

bool is_success(Status status) {
  return status == Status::certified || status == Status::converged || status == Status::target_reached ||
         status == Status::approximate;
}

bool is_cut_short(Status status) {
  return status == Status::iteration_limit || status == Status::evaluation_limit ||
         status == Status::time_limit || status == Status::stopped;
}

Vector Ellipsoid::half_widths() const {
  Vector squares = Vector::Zero(B.rows());
  for (Index j = 0; j < B.cols(); ++j) squares += B.col(j).cwiseAbs2();
  return r * squares.cwiseSqrt();
}

}  // namespace ravine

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
    {Status::cutoff, "cutoff"},
};

constexpr std::pair<CheckStatus, std::string_view> check_names[] = {
    {CheckStatus::skipped, "skipped"}, {CheckStatus::proved, "proved"},       {CheckStatus::passed, "passed"},
    {CheckStatus::refuted, "refuted"}, {CheckStatus::undecided, "undecided"},
};

std::string_view name_in(const auto& table, auto wanted) {
  for (const auto& [value, name] : table) {
    if (value == wanted) return name;
  }
  throw InputError("no such status");
}

template <class Value>
std::optional<Value> value_in(const auto& table, std::string_view wanted) {
  for (const auto& [value, name] : table) {
    if (name == wanted) return value;
  }
  return std::nullopt;
}

}  // namespace

std::string_view to_string(Status status) { return name_in(status_names, status); }
std::string_view to_string(CheckStatus status) { return name_in(check_names, status); }

std::optional<Status> status_named(std::string_view name) { return value_in<Status>(status_names, name); }
std::optional<CheckStatus> check_status_named(std::string_view name) {
  return value_in<CheckStatus>(check_names, name);
}

bool is_success(Status status) {
  return status == Status::certified || status == Status::converged || status == Status::target_reached ||
         status == Status::approximate;
}

bool is_cut_short(Status status) {
  return status == Status::iteration_limit || status == Status::evaluation_limit ||
         status == Status::time_limit || status == Status::stopped || status == Status::cutoff;
}

Vector Ellipsoid::half_widths() const {
  Vector squares = Vector::Zero(B.rows());
  for (Index j = 0; j < B.cols(); ++j) squares += B.col(j).cwiseAbs2();
  return r * squares.cwiseSqrt();
}

}  // namespace ravine

#include <ravine/experiments/output/run_row.hpp>

namespace ravine::detail {

RunSummary RunSummary::of(const Result& result) {
  RunSummary run{result.status,
                 result.message,
                 result.iterations,
                 result.evaluations,
                 result.evaluations_to_target,
                 std::isfinite(result.f) ? std::optional(result.f) : std::nullopt,
                 result.gap_bound,
                 result.seconds};
  run.check = result.check;
  run.check_evaluations = result.check_evaluations;
  run.check_seconds = result.check_seconds;
  run.violation = result.violation;
  if (const auto& proof = result.certificate) {
    run.proof_radius = proof->radius;
    if (proof->claim == Certificate::Claim::optimal) run.proof_gap = proof->gap;
  }
  return run;
}

Record check_fields(const RunSummary& run) {
  return {{"check", run.check ? Value(std::string(to_string(*run.check))) : Value()},
          {"proof_gap", or_nothing(run.proof_gap)},
          {"proof_radius", or_nothing(run.proof_radius)},
          {"check_evaluations", or_nothing(run.check_evaluations)},
          {"check_seconds", or_nothing(run.check_seconds)},
          {"violation", or_nothing(run.violation)}};
}

std::vector<std::string> run_columns() {
  std::vector<std::string> columns{"function",   "method",      "n",
                                   "eps",        "repeat",      "status",
                                   "iterations", "evaluations", "evaluations_to_target",
                                   "f",          "f_star",      "gap_bound",
                                   "seconds",    "message"};
  for (const auto& field : check_fields({})) columns.push_back(field.first);
  return columns;
}

Row run_row(const Case& the_case, std::optional<double> f_star, const RunSummary& run) {
  Row row{the_case.function,
          the_case.method,
          or_nothing(the_case.n),
          the_case.options.eps,
          static_cast<Count>(the_case.repeat),
          std::string(to_string(run.status)),
          or_nothing(run.iterations),
          or_nothing(run.evaluations),
          or_nothing(run.evaluations_to_target),
          or_nothing(run.f),
          or_nothing(f_star),
          or_nothing(run.gap_bound),
          run.seconds,
          run.message};
  for (const auto& field : check_fields(run)) row.push_back(field.second);
  return row;
}

}  // namespace ravine::detail

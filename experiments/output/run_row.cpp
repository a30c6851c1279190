#include <ravine/experiments/output/run_row.hpp>

namespace ravine::detail {

RunSummary RunSummary::of(const Result& result) {
  return {result.status,
          result.message,
          result.iterations,
          result.evaluations,
          result.evaluations_to_target,
          std::isfinite(result.f) ? std::optional(result.f) : std::nullopt,
          result.gap_bound,
          result.seconds};
}

std::vector<std::string> run_columns() {
  return {"function",   "method",      "n",
          "eps",        "repeat",      "status",
          "iterations", "evaluations", "evaluations_to_target",
          "f",          "f_star",      "gap_bound",
          "seconds",    "message"};
}

Row run_row(const Case& the_case, std::optional<double> f_star, const RunSummary& run) {
  return {the_case.function,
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
}

}  // namespace ravine::detail

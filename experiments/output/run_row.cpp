#include <ravine/experiments/output/run_row.hpp>

namespace ravine::detail {

std::vector<std::string> run_columns() {
  return {"function",   "method",      "n",
          "eps",        "repeat",      "status",
          "iterations", "evaluations", "evaluations_to_target",
          "f",          "f_star",      "gap_bound",
          "seconds",    "message"};
}

Row run_row(const Case& the_case, Index n, std::optional<double> f_star, const Result& result) {
  return {the_case.function,
          the_case.method,
          n,
          the_case.options.eps,
          static_cast<Count>(the_case.repeat),
          std::string(to_string(result.status)),
          result.iterations,
          result.evaluations,
          or_nothing(result.evaluations_to_target),
          result.f,
          or_nothing(f_star),
          or_nothing(result.gap_bound),
          result.seconds,
          result.message};
}

}  // namespace ravine::detail

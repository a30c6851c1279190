#include <ostream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/cli/interrupt.hpp>
#include <ravine/experiments/cli/run_flags.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/check.hpp>

namespace ravine::detail {
namespace {

int check(const Invocation& call) {
  const Format format = call.format();
  const Problem problem = make_problem(call.catalog.functions, one_function(call), call.count("n", 1));
  const InterruptGuard guard;
  Sheet sheet{.columns = {"check", "of", "outcome", "message", "component", "point"}};
  bool found = false;
  for (const CheckResult& result : check_problem(
           problem, {.time_limit = call.positive("time-limit"), .interrupt = &InterruptGuard::flag()})) {
    const char* outcome =
        std::array{"passed", "finding", "skipped"}.at(static_cast<std::size_t>(result.outcome));
    found = found || result.outcome == CheckResult::Outcome::finding;
    sheet.rows.push_back(
        {result.check, result.of, outcome, result.message, or_nothing(result.component), result.point});
    if (format != Format::table) continue;
    sheet.rows.back().resize(4);
    if (result.point.size() == 0) continue;
    const std::string component = result.component ? concat("in component ", *result.component, ", ") : "";
    sheet.rows.push_back({{}, {}, {}, concat(component, "at x = (", brief_text(result.point), ")")});
  }
  if (format == Format::table) sheet.columns.resize(4);
  call.out << in_format(sheet, format);
  return found ? 1 : 0;
}

}  // namespace

Command check_command() {
  const std::vector<Flag> own{{"n", "N", "the number of variables (default: the function's own)"},
                              {"time-limit", "S", "the most seconds"},
                              format_flag()};
  return {.name = "check",
          .usage = "--function SPEC [OPTION...]",
          .summary =
              "Test a function's subgradients, and its claims of convexity, smoothness, f*, x* and radius.",
          .example = "ravine check --function maxquad",
          .flags = all_of({function_flags(false), own}),
          .run = check};
}

}  // namespace ravine::detail

#include <ostream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/cli/interrupt.hpp>
#include <ravine/experiments/output/trace.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

constexpr const char* default_method = "r-alpha";

Case read_case(const Invocation& call) {
  const auto function = call.text("function");
  if (!function) refuse("--function is missing; 'ravine list functions' shows the choices");
  return {
      .function = *function,
      .method = call.text("method").value_or(default_method),
      .n = call.count("n", 1),
      .x0 = call.numbers("x0"),
      .options = {.eps = call.positive("eps").value_or(Options().eps),
                  .stop = static_cast<Stop>(call.choice("stop", {"own", "target"})),
                  .max_iterations = call.count("max-iter", 0),
                  .max_evaluations = call.count("max-evals", 0),
                  .time_limit = call.positive("time-limit"),
                  .radius = call.positive("radius"),
                  .threads = static_cast<int>(std::min<Count>(call.count("threads", 1).value_or(1), 1024))}};
}

/// The bounds on the minimisers in the ball, where the last ellipsoid can be trusted to hold them.
std::pair<Value, Value> bounds(const Problem& problem, const Result& result) {
  const bool intact =
      result.success() || (result.status >= Status::iteration_limit && result.status <= Status::stopped);
  if (!result.ellipsoid || !problem.convex || !intact) return {};
  const Vector half_widths = result.ellipsoid->half_widths();
  return {Vector(result.ellipsoid->x - half_widths), Vector(result.ellipsoid->x + half_widths)};
}

Record to_record(const Case& the_case, const Outcome& outcome) {
  const auto& [problem, result] = outcome;
  const auto [lower, upper] = bounds(problem, result);
  Record record{{"function", the_case.function},
                {"method", the_case.method},
                {"n", problem.n()},
                {"eps", the_case.options.eps},
                {"status", std::string(to_string(result.status))},
                {"message", result.message},
                {"iterations", result.iterations},
                {"evaluations", result.evaluations},
                {"evaluations_to_target", or_nothing(result.evaluations_to_target)},
                {"f", result.f},
                {"f_star", or_nothing(problem.f_star)},
                {"x", result.x},
                {"f_last", result.f_last},
                {"x_last", result.x_last},
                {"gap_bound", or_nothing(result.gap_bound)},
                {"radius", or_nothing(result.radius)},
                {"x_lower", lower},
                {"x_upper", upper},
                {"seconds", result.seconds}};
  record.insert(record.end(), result.details.begin(), result.details.end());
  return record;
}

int solve(const Invocation& call) {
  const Format format = call.format();
  Case the_case = read_case(call);
  const InterruptGuard guard;
  the_case.options.interrupt = &InterruptGuard::flag();
  std::optional<Trace> trace;
  if (const auto path = call.text("trace")) {
    the_case.options.callback = [&file = trace.emplace(*path)](const Progress& progress) {
      file.add(progress);
      return true;
    };
  }

  const Outcome outcome = run_case(call.catalog, the_case);
  const Record record = to_record(the_case, outcome);
  call.out << (format == Format::table ? to_table(record)
               : format == Format::csv ? to_csv(to_sheet({record}))
                                       : to_json(record));
  if (trace) trace->commit();
  return outcome.result.success() ? 0 : 1;
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .usage = "--function SPEC [OPTION...]",
          .summary = "Run one method on one function.",
          .example = "ravine solve --function abs-linear --n 5 --method emshor --radius 5 --eps 1e-5",
          .flags = {{"function", "SPEC", "name or name:key=value,...; see 'ravine list functions'"},
                    {"method", "SPEC", concat("see 'ravine list methods' (default ", default_method, ")")},
                    {"n", "N", "the number of variables (default: the function's own)"},
                    {"x0", "1,2,3", "the start (default: the function's own)"},
                    {"radius", "R",
                     "the first ball of an ellipsoid method (default: the function's own, or automatic)"},
                    {"eps", "E", "the tolerance (default 1e-6)"},
                    {"stop", "RULE", "own: the method's own test (the default); target: f - f* <= eps"},
                    {"max-iter", "K", "the most iterations; 0 only evaluates the start"},
                    {"max-evals", "K", "the most evaluations"},
                    {"time-limit", "S", "the most seconds"},
                    {"trace", "FILE", "write one CSV row for each iteration"},
                    {"threads", "T", "the most threads within the run (default 1)"},
                    format_flag()},
          .run = solve};
}

}  // namespace ravine::detail

#include <algorithm>
#include <chrono>
#include <ostream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/solvers/core/clock.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/data/matrix_file.hpp>

namespace ravine::detail {
namespace {

Record to_record(double radius, const std::string& method, const Result& result) {
  const auto multiplier = result.details.find("multiplier");
  return {{"radius", radius},
          {"method", method},
          {"status", std::string(to_string(result.status))},
          {"message", result.message},
          {"f", result.f},
          {"x", result.x},
          {"multiplier", multiplier == result.details.end() ? Value() : multiplier->second},
          {"iterations", result.iterations},
          {"seconds", result.seconds}};
}

void add_comparison(Record& record, const Result& result, const Step& best) {
  const double f_star = is_success(best.status) ? best.q : NAN;
  record.insert(record.end(),
                {{"f_star", f_star},
                 {"gap", result.f - f_star},
                 {"share", result.f == f_star ? 1 : result.f / f_star},
                 {"distance", result.x.size() == best.s.size() ? (result.x - best.s).blueNorm() : NAN}});
}

/// The long columns go last, and x only if it is short.
std::string as_table(std::vector<Record> records, Index n) {
  for (Record& record : records) {
    std::stable_partition(record.begin(), record.end(),
                          [](const auto& field) { return field.first != "x" && field.first != "message"; });
    if (n > 5) record.pop_back();
  }
  return to_table(to_sheet(records));
}

int trs(const Invocation& call) {
  const Format format = call.format();
  const std::string matrix = call.required("matrix"), gradient = call.required("gradient");
  const Vector radii = call.numbers("radius").value_or(Vector());
  if (radii.size() == 0) refuse("--radius is missing");
  if (radii.minCoeff() <= 0) refuse("--radius must be positive, not ", radii.minCoeff());
  std::vector<std::pair<std::string, Method>> methods;
  for (const std::string& spec :
       call.text("method") ? call.texts("method") : std::vector<std::string>{"exact"})
    methods.emplace_back(spec, make_method(call.catalog, spec));
  const Options options{.eps = call.positive("eps").value_or(Options().eps),
                        .max_iterations = call.count("max-iter", 0),
                        .time_limit = call.positive("time-limit")};

  const ModelFiles files = read_model_files(matrix, gradient);
  const auto start = std::chrono::steady_clock::now();
  const QuadraticModel model(files.Q, files.g);
  double preparation = seconds_since(start);
  const bool convex =
      std::ranges::any_of(methods, [](const auto& method) { return method.first != "exact"; }) &&
      model.positive_definite();
  std::vector<Record> records;
  bool all_succeed = true;
  for (const double radius : radii) {
    Problem problem = ball_problem(model, radius);
    problem.convex = convex;
    const Step best = call.text("compare") ? model.solve(radius) : Step();
    for (const auto& [spec, method] : methods) {
      Result result = method(problem, options);
      result.seconds += std::exchange(preparation, 0);
      all_succeed = all_succeed && result.success();
      records.push_back(to_record(radius, spec, result));
      if (call.text("compare")) add_comparison(records.back(), result, best);
    }
  }
  call.out << (format == Format::table ? as_table(records, files.g.size())
                                       : in_format(to_sheet(records), format));
  return all_succeed ? 0 : 1;
}

}  // namespace

Command trs_command() {
  return {.name = "trs",
          .usage = "--matrix FILE --gradient FILE --radius R[,R...] [OPTION...]",
          .summary = "Minimise s'Qs/2 + g's on a ball: the trust-region subproblem.",
          .example = "ravine trs --matrix Q.mtx --gradient g.csv --radius 1,10 --method a4 --compare",
          .flags = {{"matrix", "FILE", "the symmetric Q, in Matrix Market format or CSV"},
                    {"gradient", "FILE", "g, as a row or a column in either format"},
                    {"radius", "R,...", "the radii; Q is prepared once for all"},
                    {"method", "SPEC", "exact (the default), a1, a2, a3, a4 or a3-a4; may be repeated", true},
                    {"compare", "", "add the optimum, and how far each step lies from it"},
                    {"eps", "E", "a4's tolerance on q - q* (default 1e-6)"},
                    {"max-iter", "K", "a4's most iterations (default 100000)"},
                    {"time-limit", "S", "a4's most seconds for each radius"},
                    format_flag()},
          .run = trs};
}

}  // namespace ravine::detail

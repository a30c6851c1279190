#include <algorithm>
#include <chrono>
#include <ostream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/solvers/support/clock.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/matrix_file.hpp>

namespace ravine::detail {
namespace {

struct TrsAnswer {
  double radius;
  std::string method;
  Result result;
  std::optional<Step> best;  ///< with --compare
};

Record comparison(const Result& result, const Step& best) {
  const double f_star = is_success(best.status) ? best.q : NAN;
  return {{"f_star", f_star},
          {"gap", result.f - f_star},
          {"share", result.f == f_star ? 1 : result.f / f_star},
          {"distance", result.x.size() == best.s.size() ? (result.x - best.s).blueNorm() : NAN}};
}

/// In a table the long fields go last, and x only if it fits a line.
Record to_record(const TrsAnswer& answer, Format format, Index n) {
  constexpr Index longest_shown = 5;
  const Result& result = answer.result;
  const bool table = format == Format::table;
  const auto multiplier = result.details.find("multiplier");
  Record record{{"radius", answer.radius},
                {"method", answer.method},
                {"status", std::string(to_string(result.status))}};
  Record last;
  (table ? last : record).emplace_back("message", result.message);
  record.emplace_back("f", result.f);
  if (!table || n <= longest_shown) (table ? last : record).emplace_back("x", result.x);
  record.emplace_back("multiplier", multiplier == result.details.end() ? Value() : multiplier->second);
  record.emplace_back("iterations", result.iterations);
  record.emplace_back("seconds", result.seconds);
  if (answer.best) std::ranges::copy(comparison(result, *answer.best), std::back_inserter(record));
  std::ranges::copy(last, std::back_inserter(record));
  return record;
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
  // The default method has no use for the answer, which may cost a factorisation.
  const bool convex = call.text("method") && model.positive_definite();
  double preparation = seconds_since(start);
  std::vector<Record> records;
  bool all_succeed = true;
  for (const double radius : radii) {
    Problem problem = ball_problem(model, radius);
    problem.convex = convex;
    std::optional<Step> best;
    for (const auto& [spec, method] : methods) {
      Result result = method(problem, options);
      result.seconds += std::exchange(preparation, 0);
      all_succeed = all_succeed && result.success();
      // After the method, whose time must include whatever part of Q's preparation it needs.
      if (call.text("compare") && !best) best = model.solve(radius);
      records.push_back(to_record({radius, spec, result, best}, format, files.g.size()));
    }
  }
  call.out << in_format(to_sheet(records), format);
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

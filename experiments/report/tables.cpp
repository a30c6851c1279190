#include <algorithm>

#include <ravine/experiments/report/sections.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

void append_spread(Row& row, const std::vector<double>& values) {
  if (values.empty()) return row.resize(row.size() + 3);
  row.insert(row.end(), {median(values), std::ranges::min(values), std::ranges::max(values)});
}

std::string why_unsolved(const RunRecord* run) {
  if (run == nullptr) return "missing";
  if (run->claims_solution()) return "above eps";
  return run->status == Status::not_applicable ? "n/a" : std::string(to_string(run->status));
}

}  // namespace

std::string eps_text(double eps) { return rounded_text(eps, 15); }

std::string radius_text(std::optional<double> radius) { return radius ? eps_text(*radius) : "default"; }

std::string contest_text(const Study& study, const Contest& contest, const char* word) {
  return concat(word, " = ", eps_text(study.eps[contest.eps]),
                study.radii.size() > 1 ? ", radius " + radius_text(study.radii[contest.radius]) : "");
}

std::string contest_slug(const Study& study, const Contest& contest) {
  return concat(slug(eps_text(study.eps[contest.eps])),
                study.radii.size() > 1 ? "--r" + radius_text(study.radii[contest.radius]) : "");
}

Sheet blank_sheet(const Study& study, std::vector<std::string> keys, const std::vector<std::string>& others) {
  if (study.radii.size() > 1) keys.emplace_back("radius");
  Sheet sheet{.columns = keys, .keys = keys.size()};
  sheet.columns.insert(sheet.columns.end(), others.begin(), others.end());
  for (const std::string& column : sheet.columns) sheet.headings.push_back(join(split(column, '_'), " "));
  return sheet;
}

Row keyed_row(const Study& study, Row keys, std::size_t radius, const Row& others) {
  if (study.radii.size() > 1) keys.push_back(or_nothing(study.radii[radius]));
  keys.insert(keys.end(), others.begin(), others.end());
  return keys;
}

Sheet summary_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet =
      blank_sheet(study, {"eps", "method"},
                  {"solved", "problems", "cheapest", "median_evaluations", "median_seconds", "false_claims",
                   "proved", "claimed", "maybe_local", "below_f_star", "told_f_star", "told_terms"});
  std::ranges::copy(std::array{"below f*", "told f*", "told terms"}, sheet.headings.end() - 3);
  for (const Contest& contest : results.contests) {
    for (const Standing& one : contest.standings) {
      const auto& [false_claims, maybe_local, below_f_star] = one.doubted;
      sheet.rows.push_back(keyed_row(
          study, {study.eps[contest.eps], study.methods[one.method].label()}, contest.radius,
          {one.solved, std::ssize(results.problems), one.cheapest, one.median_evaluations, one.median_seconds,
           false_claims, one.proved, one.claimed, maybe_local, below_f_star,
           results.told_f_star[one.method] ? "yes" : "no", results.told_terms[one.method] ? "yes" : "no"}));
    }
  }
  return sheet;
}

Sheet cost_sheet(const Results& results, const Contest& contest) {
  Sheet sheet{.columns = {"function", "n"}, .headings = {"function", "n"}, .keys = 2};
  for (const Subject& method : results.study.methods) {
    sheet.columns.push_back(method.spec);
    sheet.headings.push_back(method.name);
  }
  for (Index p = 0; p < contest.evaluations.rows(); ++p) {
    const Instance& problem = results.problems[p];
    Row& row =
        sheet.rows.emplace_back(Row{results.study.functions[problem.function].label(), problem.facts.n});
    for (Index m = 0; m < contest.evaluations.cols(); ++m) {
      const double cost = contest.evaluations(p, m);
      row.push_back(cost < infinity ? Value(static_cast<Count>(cost))
                                    : Value(why_unsolved(results.find(Results::place(problem, m, contest)))));
    }
  }
  return sheet;
}

Sheet doubt_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet =
      blank_sheet(study, {"function", "n", "method", "eps"}, {"repeat", "status", "f", "gap", "doubt"});
  for (const GridPoint& at : results.doubted) {
    const RunRecord& run = *results.find(at);
    const double f = run.f.value_or(not_a_number);
    sheet.rows.push_back(
        keyed_row(study,
                  {study.functions[at.function].label(), study.size(at).n, study.methods[at.method].label(),
                   study.eps[at.eps]},
                  at.radius,
                  {at.repeat, concat(to_string(run.status)), f, results.problem_at(at)->gap(f),
                   concat(describe(results.doubt(at).value_or(Doubt::false_claim)))}));
  }
  return sheet;
}

Sheet spread_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet =
      blank_sheet(study, {"function", "n", "method", "eps"},
                  {"runs", "successes", "iterations_median", "iterations_min", "iterations_max",
                   "evaluations_median", "evaluations_min", "evaluations_max", "f_median", "f_min", "f_max"});
  if (study.repeat == 1) return sheet;
  for (GridPoint at : study.grid()) {
    if (at.repeat > 0) continue;
    std::vector<double> iterations, evaluations, values;
    Count runs = 0, successes = 0;
    for (; at.repeat < study.repeat; ++at.repeat) {
      const RunRecord* run = results.find(at);
      if (run == nullptr) continue;
      ++runs;
      successes += is_success(run->status) ? 1 : 0;
      if (run->iterations) iterations.push_back(static_cast<double>(*run->iterations));
      if (run->evaluations) evaluations.push_back(static_cast<double>(*run->evaluations));
      if (run->f) values.push_back(*run->f);
    }
    Row& row = sheet.rows.emplace_back(keyed_row(study,
                                                 {study.functions[at.function].label(), study.size(at).n,
                                                  study.methods[at.method].label(), study.eps[at.eps]},
                                                 at.radius, {runs, successes}));
    for (const auto* list : {&iterations, &evaluations, &values}) append_spread(row, *list);
  }
  return sheet;
}

Sheet missing_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet = blank_sheet(study, {"function", "method", "n", "eps"}, {"repeat"});
  for (const GridPoint& at : results.missing) {
    sheet.rows.push_back(keyed_row(study,
                                   {study.functions[at.function].label(), study.methods[at.method].label(),
                                    study.size(at).n, study.eps[at.eps]},
                                   at.radius, {at.repeat}));
  }
  return sheet;
}

}  // namespace ravine::detail

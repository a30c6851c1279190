#include <algorithm>

#include <ravine/experiments/report/sections.hpp>
#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

/// The problem, the method and the eps of every case.
void for_each_case(const Results& results, const auto& visit) {
  for (const Instance& problem : results.problems) {
    for (std::size_t m = 0; m < results.study.methods.size(); ++m) {
      for (std::size_t e = 0; e < results.study.eps.size(); ++e) visit(problem, m, e);
    }
  }
}

void append_spread(Row& row, const std::vector<double>& values) {
  if (values.empty()) return row.resize(row.size() + 3);
  row.insert(row.end(), {median(values), std::ranges::min(values), std::ranges::max(values)});
}

}  // namespace

std::string eps_text(double eps) { return rounded_text(eps, 15); }

Sheet summary_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet{.columns = {"eps", "method", "solved", "problems", "cheapest", "median_evaluations",
                          "median_seconds", "false_claims", "proved", "claimed"}};
  for (const std::size_t e : results.by_eps) {
    const Costs evaluations = results.costs(e, Cost::evaluations), seconds = results.costs(e, Cost::seconds);
    const Costs ratios = ratios_to_best(evaluations, 1);
    std::vector<Row> rows;
    for (Index m = 0; m < evaluations.cols(); ++m) {
      std::vector<double> counts, times;
      Count false_claims = 0, proved = 0, claimed = 0;
      for (Index p = 0; p < evaluations.rows(); ++p) {
        const RunRecord* run = results.find(results.problems[p], m, e);
        if (run != nullptr && results.doubt(results.problems[p], *run, study.eps[e]) == "false claim")
          ++false_claims;
        if (run != nullptr && run->claims_solution()) ++(run->proves_solution() ? proved : claimed);
        if (evaluations(p, m) == infinity) continue;
        counts.push_back(evaluations(p, m));
        times.push_back(seconds(p, m));
      }
      rows.push_back({study.eps[e], study.methods[m].name, std::ssize(counts), evaluations.rows(),
                      (ratios.col(m).array() == 1).count(), median(counts), median(times), false_claims,
                      proved, claimed});
    }
    std::ranges::stable_sort(rows, std::greater(), [](const Row& row) {
      return std::pair(std::get<Count>(row[2]), std::get<Count>(row[4]));
    });
    sheet.rows.insert(sheet.rows.end(), rows.begin(), rows.end());
  }
  return sheet;
}

Sheet cost_sheet(const Results& results, std::size_t eps) {
  Sheet sheet{.columns = {"function", "n"}};
  for (const Subject& method : results.study.methods) sheet.columns.push_back(method.name);
  const Costs costs = results.costs(eps, Cost::evaluations);
  for (Index p = 0; p < costs.rows(); ++p) {
    Row& row = sheet.rows.emplace_back(Row{results.problems[p].name, results.problems[p].facts.n});
    for (Index m = 0; m < costs.cols(); ++m) {
      const RunRecord* run = results.find(results.problems[p], m, eps);
      const bool claimed = run != nullptr && run->claims_solution();
      const std::string why = run == nullptr                          ? "missing"
                              : claimed                               ? "above eps"
                              : run->status == Status::not_applicable ? "n/a"
                                                                      : std::string(to_string(run->status));
      row.push_back(costs(p, m) < infinity ? Value(static_cast<Count>(costs(p, m))) : Value(why));
    }
  }
  return sheet;
}

Sheet doubt_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet{.columns = {"function", "n", "method", "eps", "repeat", "status", "f", "gap", "doubt"}};
  for_each_case(results, [&](const Instance& problem, std::size_t m, std::size_t e) {
    for (Count r = 0; r < study.repeat; ++r) {
      const RunRecord* run = results.find(problem, m, e, r);
      const std::string doubt = run == nullptr ? "" : results.doubt(problem, *run, study.eps[e]);
      if (doubt.empty()) continue;
      const double f = run->f.value_or(not_a_number);
      sheet.rows.push_back({problem.name, problem.facts.n, study.methods[m].name, study.eps[e], r,
                            concat(to_string(run->status)), f, f - problem.f_low, doubt});
    }
  });
  return sheet;
}

Sheet spread_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet{.columns = {"function", "n", "method", "eps", "runs", "successes", "iterations_median",
                          "iterations_min", "iterations_max", "evaluations_median", "evaluations_min",
                          "evaluations_max", "f_median", "f_min", "f_max"}};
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
    Row& row =
        sheet.rows.emplace_back(Row{study.functions[at.function].name, study.size(at).n,
                                    study.methods[at.method].name, study.eps[at.eps], runs, successes});
    for (const auto* list : {&iterations, &evaluations, &values}) append_spread(row, *list);
  }
  return sheet;
}

Sheet missing_sheet(const Results& results) {
  const Study& study = results.study;
  Sheet sheet{.columns = {"function", "method", "n", "eps", "repeat"}};
  for (const GridPoint& at : study.grid()) {
    if (results.find(at) == nullptr)
      sheet.rows.push_back({study.functions[at.function].name, study.methods[at.method].name,
                            study.size(at).n, study.eps[at.eps], at.repeat});
  }
  return sheet;
}

// That reader takes only a finite positive cost, even for a failure.
std::vector<std::pair<std::string, std::string>> perprof_files(const Results& results) {
  const Study& study = results.study;
  const std::vector<std::string> functions = distinct_slugs(study.functions);
  std::vector<std::pair<std::string, std::string>> files;
  for (const std::string& name : distinct_slugs(study.methods))
    files.emplace_back(name + ".txt", concat("---\nalgname: ", name, "\n---\n"));
  for (std::size_t e = 0; e < study.eps.size(); ++e) {
    const Costs costs = results.costs(e, Cost::evaluations);
    for (Index p = 0; p < costs.rows(); ++p) {
      const Instance& problem = results.problems[p];
      for (Index m = 0; m < costs.cols(); ++m) {
        const RunRecord* run = results.find(problem, m, e);
        const Count spent = std::max<Count>(1, run == nullptr ? 1 : run->evaluations.value_or(1));
        files[m].second +=
            concat(functions[problem.function], "-n", problem.facts.n,
                   study.eps.size() > 1 ? "-eps" + eps_text(study.eps[e]) : "",
                   costs(p, m) < infinity ? " c " + exact_text(costs(p, m)) : concat(" d ", spent), "\n");
      }
    }
  }
  return files;
}

}  // namespace ravine::detail

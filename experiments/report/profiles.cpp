// Performance profiles (Dolan and Moré, 2002) and data profiles (Moré and Wild, 2009).
#include <algorithm>

#include <ravine/experiments/report/sections.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

/// Shorter times are the clock's noise, and count as this.
constexpr double least_seconds = 1e-6;

/// Three for each of the first contests.
constexpr std::size_t most_profiles = 18;

enum class Cost { evaluations, budget, seconds };

Costs profiled_costs(const Contest& contest, Cost cost) {
  if (cost == Cost::budget) return contest.budget;
  return cost == Cost::seconds ? ratios_to_best(contest.seconds, least_seconds)
                               : ratios_to_best(contest.evaluations, 1);
}

void add_profile(Profiles& profiles, const Results& results, const Contest& contest, Cost cost) {
  const Study& study = results.study;
  const bool data = cost == Cost::budget;
  const std::string kind = data ? "data" : "performance",
                    unit = cost == Cost::seconds ? "seconds" : "evaluations";
  const Costs costs = profiled_costs(contest, cost);
  // The curves run on a little before the first step and after the last.
  const auto finite = costs.array().isFinite();
  const double start = data && finite.any() ? costs.minCoeff() / 1.5 : 1;
  const double end = std::max(2 * start, 1.3 * finite.select(costs, 0).maxCoeff());
  const auto axis = [&](double x) { return data ? x : std::log2(x); };

  Figure figure{.name = concat(kind, "-", unit, "-", contest_slug(study, contest)),
                .title = concat(data ? "Data profile" : "Performance profile of " + unit, ", ",
                                contest_text(study, contest)),
                .x_label = data ? "evaluations / (n + 1)" : "log₂ of the cost over the best method's",
                .y_label = "share of the problems solved",
                .log_x = data,
                .settings = "set yrange [-0.02:1.02]\nset autoscale xfix\n"};
  if (cost == Cost::seconds && results.processors.size() > 1)
    figure.note = "Warning: timed on different processors";
  for (std::size_t m = 0; m < study.methods.size(); ++m) {
    const Subject& method = study.methods[m];
    Points steps = staircase(costs.col(static_cast<Index>(m)));
    if (steps.empty() || (!data && steps[0][0] > 1)) steps.insert(steps.begin(), {data ? 0.0 : 1.0, 0});
    Points line{{axis(start), 0}};
    for (const auto& [x, share] : steps) {
      profiles.sheet.rows.push_back(
          keyed_row(study, {kind, unit, study.eps[contest.eps]}, contest.radius, {method.label(), x, share}));
      if (share > 0) line.push_back({axis(x), share});
    }
    line.push_back({axis(end), line.back()[1]});
    figure.series.push_back({method.name + (results.told_f_star[m]  ? " (told f*)"
                                            : results.told_terms[m] ? " (told terms)"
                                                                    : ""),
                             m, Series::Kind::steps, std::move(line)});
  }
  if (profiles.figures.size() < most_profiles) profiles.figures.push_back(std::move(figure));
}

}  // namespace

Profiles profiles(const Results& results) {
  Profiles all{blank_sheet(results.study, {"kind", "cost", "eps"}, {"method", "x", "share"})};
  if (results.problems.empty()) return all;
  for (const Contest& contest : results.contests) {
    for (const Cost cost : {Cost::evaluations, Cost::budget, Cost::seconds})
      add_profile(all, results, contest, cost);
  }
  return all;
}

}  // namespace ravine::detail

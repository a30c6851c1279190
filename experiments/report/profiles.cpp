// Performance profiles (Dolan and Moré, 2002) and data profiles (Moré and Wild, 2009).
#include <algorithm>

#include <ravine/experiments/report/sections.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

/// Shorter times are the clock's noise, and count as this.
constexpr double least_seconds = 1e-6;

void add_profile(Section& section, const Results& results, std::size_t e, Cost cost, bool drawn) {
  const double eps = results.study.eps[e];
  const bool data = cost == Cost::budget;
  const std::string kind = data ? "data" : "performance",
                    unit = cost == Cost::seconds ? "seconds" : "evaluations";
  const Costs costs = data
                          ? results.costs(e, cost)
                          : ratios_to_best(results.costs(e, cost), cost == Cost::seconds ? least_seconds : 1);
  const auto finite = costs.array().isFinite();
  const double start = data && finite.any() ? costs.minCoeff() / 1.5 : 1;
  const double end = std::max(2 * start, 1.3 * finite.select(costs, 0).maxCoeff());
  const auto axis = [&](double x) { return data ? x : std::log2(x); };

  Figure figure{.name = concat(kind, "-", unit, "-", slug(eps_text(eps))),
                .title = data ? "Data profile, tolerance " + eps_text(eps)
                              : concat("Performance profile of ", unit, ", ε = ", eps_text(eps)),
                .x_label = data ? "evaluations / (n + 1)" : "log₂ of the cost over the best method's",
                .y_label = "share of the problems solved",
                .log_x = data,
                .settings = "set yrange [0:1.02]\nset autoscale xfix\n"};
  for (Index m = 0; m < costs.cols(); ++m) {
    const std::string& method = results.study.methods[m].name;
    Points steps = staircase(costs.col(m));
    if (steps.empty() || (!data && steps[0][0] > 1)) steps.insert(steps.begin(), {data ? 0.0 : 1.0, 0});
    Points line{{axis(start), 0}};
    for (const auto& [x, share] : steps) {
      section.sheet.rows.push_back({kind, unit, eps, method, x, share});
      if (share > 0) line.push_back({axis(x), share});
    }
    line.push_back({axis(end), line.back()[1]});
    figure.series.push_back({method, static_cast<std::size_t>(m), Series::Kind::steps, std::move(line)});
  }
  if (drawn) section.figures.push_back(std::move(figure));
}

}  // namespace

Section profiles(const Results& results) {
  Section section{.sheet = {.columns = {"kind", "cost", "eps", "method", "x", "share"}}};
  if (results.problems.empty()) return section;
  for (const std::size_t e : results.by_eps) {
    for (const Cost cost : {Cost::evaluations, Cost::budget, Cost::seconds})
      add_profile(section, results, e, cost, section.figures.size() < 18);
  }
  return section;
}

}  // namespace ravine::detail

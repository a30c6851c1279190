// Iterations ≈ c·nᵖ at each ε; and the same for the iterations that a decade of ε costs.
#include <algorithm>

#include <ravine/experiments/report/sections.hpp>
#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

/// The successful runs of one method on one function.
struct Samples {
  std::vector<Points> by_eps;   ///< (n, iterations)
  std::vector<Points> by_size;  ///< (decades, iterations)
  std::vector<Count> left_out;  ///< by eps
};

Samples collect(const Results& results, std::size_t function, std::size_t method) {
  const Study& study = results.study;
  const auto& sizes = study.functions[function].sizes;
  Samples samples{std::vector<Points>(study.eps.size()), std::vector<Points>(sizes.size()),
                  std::vector<Count>(study.eps.size())};
  for (std::size_t s = 0; s < sizes.size(); ++s) {
    for (std::size_t e = 0; e < study.eps.size(); ++e) {
      for (Count r = 0; r < study.repeat; ++r) {
        const RunRecord* run = results.find({function, method, s, e, r});
        if (run == nullptr || !is_success(run->status) || run->iterations.value_or(0) == 0) {
          ++samples.left_out[e];
          continue;
        }
        const auto iterations = static_cast<double>(run->iterations.value_or(0));
        samples.by_eps[e].push_back({static_cast<double>(sizes[s].n), iterations});
        samples.by_size[s].push_back({-std::log10(study.eps[e]), iterations});
      }
    }
  }
  return samples;
}

/// Appends c, p, r2 and the counts to a row that names the fit; and to the figure the points, with their
/// line.
void add_fit(Section& section, Row row, const Points& points, Count left_out, Figure* figure,
             std::size_t look) {
  Points logarithms;
  for (const auto& [n, y] : points) logarithms.push_back({std::log(n), std::log(y)});
  const auto line = fit_line(logarithms);
  if (!line) section.unfitted += left_out > 0 ? 1 : 0;
  if (!line) return;
  const double c = std::exp(line->intercept);
  if (figure != nullptr) {
    const double first = std::ranges::min(points)[0], last = std::ranges::max(points)[0];
    figure->series.push_back({exact_text(row[1]), look, Series::Kind::marks, points});
    figure->series.push_back(
        {"",
         look,
         Series::Kind::line,
         {{first, c * std::pow(first, line->slope)}, {last, c * std::pow(last, line->slope)}}});
  }
  row.insert(row.end(), {c, line->slope, line->r2, std::ssize(points), left_out});
  section.sheet.rows.push_back(std::move(row));
}

void add_function(Section& section, const Results& results, std::size_t f, const std::string& file_name) {
  const Study& study = results.study;
  const StudyFunction& function = study.functions[f];
  const auto [smallest, largest] = std::ranges::minmax(function.sizes, {}, &StudyFunction::Size::n);
  const auto low = static_cast<double>(smallest.n), high = static_cast<double>(largest.n);
  const std::string axis = concat(
      "set xrange [", low / 1.1, ":", high * 1.1, "]\n",
      high < 100 * low ? "set xtics (1,2,3,5,10,20,30,50,100,200,300,500,1000,2000,5000,10000)\n" : "");
  const std::size_t tightest = results.by_eps[0];
  Figure total{"growth-" + file_name,
               concat(function.name, ", ε = ", eps_text(study.eps[tightest])),
               "n",
               "iterations",
               true,
               true,
               axis};
  Figure decade{"decade-" + file_name, function.name, "n", "iterations per decade of ε", true, true, axis};
  bool has_ellipsoid = false;
  for (std::size_t m = 0; m < study.methods.size(); ++m) {
    const std::string& method = study.methods[m].name;
    has_ellipsoid = has_ellipsoid || method.starts_with("emshor") || method.starts_with("ellipsoid");
    const Samples samples = collect(results, f, m);
    Count left_out = 0;
    for (std::size_t e = 0; e < study.eps.size(); ++e) {
      add_fit(section, {function.name, method, "eps=" + eps_text(study.eps[e])}, samples.by_eps[e],
              samples.left_out[e], e == tightest ? &total : nullptr, m);
      left_out += samples.left_out[e];
    }
    Points slopes;
    for (std::size_t s = 0; s < function.sizes.size(); ++s) {
      const auto line = fit_line(samples.by_size[s]);
      if (!line || line->slope <= 0) left_out += std::ssize(samples.by_size[s]);
      if (line && line->slope > 0) slopes.push_back({static_cast<double>(function.sizes[s].n), line->slope});
    }
    if (study.eps.size() > 1)
      add_fit(section, {function.name, method, "per-decade"}, slopes, left_out, &decade, m);
  }
  if (has_ellipsoid && !decade.series.empty())
    decade.series.push_back({"4.6 n², the ellipsoid's theory",
                             0,
                             Series::Kind::guide,
                             {{low, 4.6 * square(low)}, {high, 4.6 * square(high)}}});
  for (Figure* figure : {&total, &decade}) {
    if (!figure->series.empty() && section.figures.size() < most_figures)
      section.figures.push_back(std::move(*figure));
  }
}

}  // namespace

Section growth(const Results& results) {
  Section section{
      .sheet = {.columns = {"function", "method", "quantity", "c", "p", "r2", "points", "left_out"}}};
  const std::vector<std::string> names = distinct_slugs(results.study.functions);
  for (std::size_t f = 0; f < names.size(); ++f) {
    if (results.study.functions[f].sizes.size() > 1) add_function(section, results, f, names[f]);
  }
  return section;
}

}  // namespace ravine::detail

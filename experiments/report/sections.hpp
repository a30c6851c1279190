// The tables and figures of a study.
#pragma once

#include <ravine/experiments/report/figure.hpp>
#include <ravine/experiments/report/results.hpp>

namespace ravine::detail {

/// Beyond this many figures of one kind, the rest is left to the tables.
inline constexpr std::size_t most_figures = 48;

struct Section {
  Sheet sheet{};
  std::vector<Figure> figures{};
  Count unfitted = 0;  ///< of `growth`: the fits that failed runs left with fewer than two sizes
};

/// For each eps from the smallest, the methods from the best.
Sheet summary_sheet(const Results& results);
/// The evaluations to the target, or else the status, for each problem and method.
Sheet cost_sheet(const Results& results, std::size_t eps);
Sheet doubt_sheet(const Results& results);
Sheet spread_sheet(const Results& results);
Sheet missing_sheet(const Results& results);

Section profiles(const Results& results);
Section growth(const Results& results);
std::vector<Figure> convergence(const Results& results);
std::vector<Figure> paths(const Results& results);

/// The input of perprof-py: a file name and a content for each method.
std::vector<std::pair<std::string, std::string>> perprof_files(const Results& results);

/// As in "1e-06", and as printf writes it.
std::string eps_text(double eps);
/// Slugs of these names, no two alike.
std::vector<std::string> distinct_slugs(const auto& subjects) {
  std::vector<std::string> names;
  std::unordered_map<std::string, int> uses;
  for (const Subject& subject : subjects) {
    const std::string name = slug(subject.name);
    const int use = ++uses[name];
    names.push_back(use == 1 ? name : name + "--" + std::to_string(use));
  }
  return names;
}

}  // namespace ravine::detail

// A study with its records, arranged for comparing the methods. Every count in a report is made here.
#pragma once

#include <ravine/experiments/report/statistics.hpp>
#include <ravine/experiments/study/records.hpp>

namespace ravine::detail {

/// One function at one size.
struct Instance {
  std::size_t function, size;
  StudyFunction::Size facts;
  /// f*, or else the best value that any run reached, in the sign in which lower is better.
  double f_low;
  bool trusted;  ///< f* is known, or some run succeeded

  /// By how much a value is worse than that.
  [[nodiscard]] double gap(double f) const { return facts.low(f) - f_low; }
};

/// Why a run's value or its status may be wrong.
enum class Doubt {
  false_claim,    ///< success, far above the least value of a convex problem
  local_minimum,  ///< the same without convexity, where the claim may hold locally
  below_f_star,
};
inline constexpr std::array all_doubts{Doubt::false_claim, Doubt::local_minimum, Doubt::below_f_star};
std::string_view describe(Doubt doubt);

/// How one method did in one contest.
struct Standing {
  std::size_t method = 0;
  Count solved = 0, cheapest = 0, proved = 0, claimed = 0;
  double median_evaluations = 0, median_seconds = 0;
  std::array<Count, all_doubts.size()> doubted{};  ///< reruns included
};

/// The methods side by side at one ε and one radius. The costs are those of the unmoved runs.
struct Contest {
  std::size_t eps, radius;
  Costs evaluations{}, seconds{};     ///< to reach f − f_low ≤ ε
  Costs budget{};                     ///< for a data profile: evaluations over n + 1, to its looser test
  std::vector<Standing> standings{};  ///< from the most problems solved, and then the most often cheapest

  [[nodiscard]] Count doubted(Doubt doubt) const;
};

class Results {
 public:
  Results(const Study& the_study, const Records& the_records);

  /// Null if that run is missing.
  [[nodiscard]] const RunRecord* find(const GridPoint& at) const;
  [[nodiscard]] static GridPoint place(const Instance& problem, std::size_t method, const Contest& contest) {
    return {problem.function, method, problem.size, contest.eps, contest.radius};
  }
  /// Null for a saddle problem.
  [[nodiscard]] const Instance* problem_at(const GridPoint& at) const;
  [[nodiscard]] std::optional<Doubt> doubt(const GridPoint& at) const;

  const Study& study;
  const Records& records;
  std::vector<Instance> problems;  ///< without saddle problems, where f − f* measures nothing
  std::vector<Contest> contests;   ///< from the smallest ε
  std::vector<GridPoint> missing, doubted;
  std::vector<bool> told_f_star, told_terms;  ///< of each method
  std::map<std::string, Count> processors;    ///< with the number of runs that each made
  Count runs = 0, failed = 0, by_other_builds = 0;

 private:
  [[nodiscard]] double tolerance(const Instance& problem, std::size_t eps) const;
  void find_problems();
  void survey_runs();
  void add_costs(Contest& contest) const;
  [[nodiscard]] Standing standing(const Contest& contest, std::size_t method) const;
};

}  // namespace ravine::detail

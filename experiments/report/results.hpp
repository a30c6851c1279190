// A study with its records, arranged for comparing the methods.
#pragma once

#include <ravine/experiments/report/statistics.hpp>
#include <ravine/experiments/study/records.hpp>

namespace ravine::detail {

/// One function at one size.
struct Instance {
  std::size_t function, size;
  std::string name;
  StudyFunction::Size facts;
  /// f*, or else the least value that any run reached.
  double f_low;
  bool trusted;  ///< f* is known, or some run succeeded
};

enum class Cost { evaluations, seconds, budget };

class Results {
 public:
  Results(const Study& the_study, const Records& the_records);

  /// Null if that run is missing.
  [[nodiscard]] const RunRecord* find(const GridPoint& at) const;
  [[nodiscard]] const RunRecord* find(const Instance& problem, std::size_t method, std::size_t eps,
                                      Count repeat = 0) const {
    return find({problem.function, method, problem.size, eps, repeat});
  }

  /// What the unmoved runs spent to reach f − f_low ≤ eps. `budget` is for a data profile: evaluations over n
  /// + 1, to reach f − f_low ≤ eps·(f(x0) − f_low).
  [[nodiscard]] Costs costs(std::size_t eps, Cost kind) const;
  /// Why the run's value or its status cannot be right; empty if they can.
  [[nodiscard]] std::string doubt(const Instance& problem, const RunRecord& run, double eps) const;

  const Study& study;
  const Records& records;
  std::vector<Instance> problems;   ///< without saddle problems, where f − f* measures nothing
  std::vector<std::size_t> by_eps;  ///< from the smallest
};

}  // namespace ravine::detail

// How far rounding alone moves a figure, and whether a printed figure lies that near.
#pragma once

#include <ravine/experiments/papers/table.hpp>

namespace ravine::detail {

class Spread {
 public:
  /// `moved` gives, for each repeat from 1, a case that differs from the table's by rounding alone.
  Spread(const Catalog& catalog, std::function<Case(std::uint64_t repeat)> moved)
      : catalog_(catalog), moved_(std::move(moved)) {}

  /// `rounding` if the computed and the printed figure both lie in the range of the reruns, or within half
  /// its width of it, on a logarithmic scale. Forty reruns can miss a long tail, so `mismatch` takes four
  /// hundred.
  Finding judge(const std::function<double(const Result&)>& figure, double computed, double printed);

 private:
  void extend(std::size_t count);

  const Catalog& catalog_;
  std::function<Case(std::uint64_t)> moved_;
  std::vector<Result> results_;
};

}  // namespace ravine::detail

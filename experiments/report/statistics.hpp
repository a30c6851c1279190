// The mathematics of a report.
#pragma once

#include <optional>

#include <ravine/experiments/output/points.hpp>

namespace ravine::detail {

/// One row for each problem and one column for each method; infinity is a failure.
using Costs = Matrix;

/// (x, the share of all the values that are at most x), at each finite value.
Points staircase(Vector values);

/// Of Dolan and Moré: each cost over the least of its row. A cost below `least` counts as `least`.
Costs ratios_to_best(const Costs& costs, double least);

struct Line {
  double intercept, slope, r2;
};

/// By least squares. Nothing unless two points differ in x.
std::optional<Line> fit_line(const Points& points);

/// NaN for no values.
double median(std::vector<double> values);

}  // namespace ravine::detail

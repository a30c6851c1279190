#include <algorithm>

#include <ravine/experiments/report/statistics.hpp>
#include <ravine/solvers/core/numbers.hpp>

namespace ravine::detail {

Points staircase(Vector values) {
  std::sort(values.begin(), values.end());
  Points steps;
  for (Index k = 0; k < values.size() && std::isfinite(values[k]); ++k) {
    if (k > 0 && values[k] == values[k - 1]) steps.pop_back();
    steps.push_back({values[k], static_cast<double>(k + 1) / static_cast<double>(values.size())});
  }
  return steps;
}

Costs ratios_to_best(const Costs& costs, double least) {
  Costs ratios = costs.cwiseMax(least);
  for (auto row : ratios.rowwise()) {
    if (const double best = row.minCoeff(); best < infinity) row /= best;
  }
  return ratios;
}

std::optional<Line> fit_line(const Points& points) {
  if (std::ranges::all_of(points, [&](const auto& point) { return point[0] == points[0][0]; }))
    return std::nullopt;
  const auto xy = Matrix::Map(points[0].data(), 2, std::ssize(points));
  const Vector mean = xy.rowwise().mean();
  const Vector x = xy.row(0).array() - mean[0], y = xy.row(1).array() - mean[1];
  if (xy.row(1).minCoeff() == xy.row(1).maxCoeff()) return Line{xy(1, 0), 0, 1};
  const double slope = x.dot(y) / x.squaredNorm();
  return Line{mean[1] - slope * mean[0], slope, 1 - (y - slope * x).squaredNorm() / y.squaredNorm()};
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.empty() ? not_a_number : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace ravine::detail

// The variants of the ellipsoid method side by side, with the volume ratio per iteration, measured and in
// theory.
#include <cmath>

#include <Eigen/LU>

#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

/// The geometric mean over the run, from the determinant of the last B.
Value measured_ratio(const Result& result) {
  if (result.status != Status::certified || !result.ellipsoid || !result.radius) return {};
  const Vector pivots = result.ellipsoid->B.partialPivLu().matrixLU().diagonal();
  const double log_volume = (pivots.array().abs() * result.ellipsoid->r / *result.radius).log().sum();
  return std::exp(log_volume / static_cast<double>(result.iterations));
}

/// For central cuts; deep cuts do better by an amount that depends on f.
double theoretical_ratio(const std::string& name, double n) {
  const double alpha = name == "shor" ? std::sqrt((n + 1) / (n - 1)) : std::sqrt(1 + 1 / (n * n)) + 1 / n;
  return std::pow((alpha + 1 / alpha) / 2, n) / alpha;
}

void add_rows(Table& table, const Catalog& catalog, const std::string& function, Index n) {
  for (const char* alpha : {"shor", "approx"}) {
    for (const char* cuts : {"central", "deep"}) {
      for (const char* method : {"ellipsoid-b", "ellipsoid-h"}) {
        const std::string spec = concat(method, ":alpha=", alpha, ",cuts=", cuts);
        const Result result = run_case(catalog, {.function = function, .method = spec, .n = n}).result;
        table.rows.push_back({{function},
                              {n},
                              {method},
                              {alpha},
                              {cuts},
                              {concat(to_string(result.status))},
                              {result.iterations},
                              {result.f},
                              {or_nothing(result.gap_bound)},
                              {measured_ratio(result)},
                              {theoretical_ratio(alpha, static_cast<double>(n))}});
      }
    }
  }
}

Table ellipsoid_forms_table(const Catalog& catalog) {
  Table table{.columns = {"function", "n", "method", "alpha", "cuts", "status", "iterations", "f",
                          "gap_bound", "volume_ratio", "theory"}};
  for (const auto& [function, n] : {std::pair("abs-linear", 10), {"abs-pow2", 20}, {"abs-pow2", 30}}) {
    for (const char* rotation : {"", ":rotate=1"}) add_rows(table, catalog, concat(function, rotation), n);
  }
  return table;
}

}  // namespace

void add_ellipsoid_forms(TableRegistry& registry) {
  registry.add({.name = "ellipsoid-forms",
                .summary = "B against H, shor against approx, central against deep cuts, at eps = 1e-6",
                .source = own_source,
                .make = ellipsoid_forms_table});
}

}  // namespace ravine::detail

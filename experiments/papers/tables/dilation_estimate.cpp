// sdg with an estimated f*, beside sdg that is told f*.
#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

Table dilation_estimate_table(const Catalog& catalog) {
  Table table{.columns = {"function", "step", "alpha", "status", "iterations", "evaluations_to_target", "f",
                          "estimate", "f_star"}};
  for (const char* function : {"cliff", "powell-singular"}) {
    for (const char* step : {"estimate", "polyak"}) {
      for (const double alpha : {1.5, 2.0, 3.0}) {
        const std::string method = concat("sdg:step=", step, ",alpha=", alpha);
        const auto [problem, result] =
            run_case(catalog, {.function = function, .method = method, .options = {.eps = 1e-9}});
        const Value estimate =
            result.details.contains("estimate") ? Value(result.details.at("estimate")) : Value();
        table.rows.push_back({{function},
                              {step},
                              {alpha},
                              {concat(to_string(result.status))},
                              {result.iterations},
                              {or_nothing(result.evaluations_to_target)},
                              {result.f},
                              {estimate},
                              {or_nothing(problem.f_star)}});
      }
    }
  }
  return table;
}

}  // namespace

void add_dilation_estimate(TableRegistry& registry) {
  registry.add({.name = "dilation-estimate",
                .summary = "sdg that estimates f*, beside sdg that knows it, at eps = 1e-9",
                .source = own_source,
                .make = dilation_estimate_table});
}

}  // namespace ravine::detail

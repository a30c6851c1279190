// The four merit functions of system-3x3 under each method. The residual and the distance compare across
// them.
#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

Table system_merits_table(const Catalog& catalog) {
  const Problem largest_residual = make_problem(catalog.functions, "system-3x3:merit=max-abs");
  Table table{
      .columns = {"merit", "method", "status", "iterations", "evaluations", "f", "residual", "distance"}};
  for (const char* merit : {"max-square", "max-abs", "sum-abs", "sum-square"}) {
    for (const std::string& method : catalog.methods.names()) {
      const Case the_case{
          .function = concat("system-3x3:merit=", merit), .method = method, .options = {.eps = 1e-10}};
      const Result result = run_case(catalog, the_case).result;
      Value residual, distance;
      if (Vector g = Vector::Zero(3); result.x.size() > 0) {
        residual = largest_residual.f(result.x, g);
        distance =
            std::min((result.x - Vector{{0, 0, 1}}).norm(), (result.x - Vector{{2.5, -2.5, 1}}).norm());
      }
      table.rows.push_back({{merit},
                            {method},
                            {concat(to_string(result.status))},
                            {result.iterations},
                            {result.evaluations},
                            {result.f},
                            {residual},
                            {distance}});
    }
  }
  return table;
}

}  // namespace

void add_system_merits(TableRegistry& registry) {
  registry.add({.name = "system-merits",
                .summary = "four merit functions of one system under each method, with the distance to the "
                           "nearer root, at eps = 1e-10",
                .source = own_source,
                .make = system_merits_table});
}

}  // namespace ravine::detail

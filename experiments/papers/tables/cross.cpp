// Every function of the papers against every method, each function at its default size.
#include <map>

#include <ravine/experiments/output/run_row.hpp>
#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

Table cross_table(const Catalog& catalog) {
  Table table{.columns = run_columns()};
  for (const std::string& function : expand_set(catalog.functions, "@papers")) {
    for (const std::string& method : catalog.methods.names()) {
      Case the_case{.function = function, .method = method, .options = {.max_iterations = 50000}};
      const auto [problem, result] = run_case(catalog, the_case);
      the_case.n = problem.n();
      auto& row = table.rows.emplace_back();
      for (const Value& value : run_row(the_case, problem.f_star, RunSummary::of(result)))
        row.push_back({value});
    }
  }
  return table;
}

/// Methods down and functions across, by number, since their names would not fit.
std::pair<Sheet, std::string> as_matrix(const Sheet& sheet) {
  const std::map<Status, std::string> marks{
      {Status::not_applicable, "."}, {Status::approximate, "approx"}, {Status::iteration_limit, "limit"}};
  Sheet matrix{.columns = {"method"}};
  std::vector<std::string> functions;
  std::string key;
  std::size_t at = 0;
  for (const Row& row : sheet.rows) {
    if (functions.empty() || functions.back() != exact_text(row[0])) {
      functions.push_back(exact_text(row[0]));
      matrix.columns.push_back(concat("f", functions.size()));
      key += concat(functions.size() % 4 == 1 ? (functions.size() == 1 ? "\n" : ",\n") : ", ",
                    matrix.columns.back(), " ", functions.back());
      at = 0;
    }
    if (functions.size() == 1) matrix.rows.push_back({row[1]});
    const Status status = status_named(exact_text(row[5])).value_or(Status::failed);
    const Value unmarked = is_success(status) ? row[7] : Value(split(to_string(status), '-')[0]);
    matrix.rows[at++].push_back(marks.contains(status) ? Value(marks.at(status)) : unmarked);
  }
  return {matrix, "A number is the evaluations of a successful run; a dot is not-applicable." + key};
}

}  // namespace

void add_cross(TableRegistry& registry) {
  registry.add(
      {.name = "cross",
       .summary =
           "every function of the papers against every method, at eps = 1e-6 and up to 50000 iterations",
       .source = own_source,
       .make = cross_table,
       .view = as_matrix});
}

}  // namespace ravine::detail

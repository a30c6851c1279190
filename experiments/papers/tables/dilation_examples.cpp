// The five examples of the dilation note. Their digits come from a computer of about 1970 and do not come
// back, so a row is judged by its distance to x*.
#include <ravine/experiments/papers/shipped.hpp>
#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

struct Example {
  const char* function;
  const char* method;
  Count iterations;
};

constexpr std::array<Example, 5> examples{
    {{"square-cube", "sdg:h=1,alpha=5/3", 40},
     {"two-quadratics", "sdg:h=1,alpha=2", 23},
     {"quadratic-6", "sdg:h=1,alpha=2", 100},
     {"quadratic-6", "sdg:step=polyak,gamma=2,alpha=2", 50},
     {"system-3x3:form=corrected", "sdg:step=polyak,gamma=3.5,alpha=2", 42}}};

/// The columns before x1.
constexpr Index example_labels = 2;

Finding judge_by_distance(const Vector& x, const Vector& x_star,
                          const std::vector<std::string>& printed_row) {
  const Vector printed = Vector::NullaryExpr(
      x.size(), [&](Index i) { return parse_number(printed_row[example_labels + i]).value_or(0); });
  const double ours = (x - x_star).norm();
  const double theirs = (printed - x_star).norm();
  const bool close = ours <= 3 * theirs;
  return {close ? Verdict::close : Verdict::mismatch,
          concat("the distance to x* is ", rounded_text(ours, 3), close ? ", within" : ", not within",
                 " three times the printed ", rounded_text(theirs, 3))};
}

Table dilation_examples_table(const Catalog& catalog) {
  Table table{.columns = {"example", "iterations", "x1", "x2", "x3", "x4", "x5", "x6"}};
  for (const auto& [function, method, iterations] : examples) {
    const Options options{.eps = 1e-300, .max_iterations = iterations, .check = CheckMode::off};
    const Outcome outcome = run_case(catalog, {.function = function, .method = method, .options = options});
    const Vector& x = outcome.result.x_last;
    const std::size_t k = table.rows.size();
    auto& row =
        table.rows.emplace_back(std::vector<Cell>{{static_cast<Count>(k + 1)}, {outcome.result.iterations}});
    for (Index i = 0; i < x.size(); ++i) {
      const auto explain = [=, x_star = outcome.problem.x_star.value_or(0 * x)](double computed,
                                                                                const PrintedNumber&) {
        Vector point = x;
        point[i] = computed;
        return judge_by_distance(point, x_star, shipped_print("dilation-examples").rows.at(k));
      };
      row.push_back(
          {.value = x[i], .explain = explain, .apart = i == 0 ? "" : "further coordinates of one point"});
    }
    row.resize(table.columns.size());
  }
  return table;
}

}  // namespace

void add_dilation_examples(TableRegistry& registry) {
  registry.add(
      {.name = "dilation-examples",
       .summary = "the point that sdg reaches in each of five examples",
       .source = "the note on the first trials of space dilation",
       .labels = {"example", "iterations"},
       .make = dilation_examples_table,
       .printed = shipped_print("dilation-examples"),
       .notes = {
           "The printed points were computed in about 1970, and their digits do not come back. Each point is "
           "judged by its distance to x*, and is counted once, under x1.",
           "Conjecture: example 5 is run with 0.5 x3^2 - x3 in place of -0.5 x3 in its second equation, and "
           "with 3.5 as the factor of Polyak's step and not as a constant step. As printed it ends 0.2 from "
           "the root. These changes were picked from a wide search, in which a few arbitrary systems came "
           "closer."}});
}

}  // namespace ravine::detail

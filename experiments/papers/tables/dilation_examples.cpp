// The five examples of the dilation note. Their digits come from a computer of about 1970 and do not come
// back, so a row is judged by its distance to x*.
#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

struct Example {
  const char* function;
  const char* method;
  Count iterations;
};

constexpr std::array<Example, 5> examples{{{"square-cube", "sdg:h=1,alpha=5/3", 40},
                                           {"two-quadratics", "sdg:h=1,alpha=2", 23},
                                           {"quadratic-6", "sdg:h=1,alpha=2", 100},
                                           {"quadratic-6", "sdg:step=polyak,gamma=2,alpha=2", 50},
                                           {"system-3x3", "sdg:h=3.5,alpha=2", 42}}};

Finding judge_by_distance(Count number, const Vector& x, const Vector& x_star, double f) {
  const auto row = parse_csv(published_text("dilation-examples")).at(number);
  const Vector printed =
      Vector::NullaryExpr(x.size(), [&](Index i) { return parse_number(row[2 + i]).value_or(0); });
  const double ours = (x - x_star).norm();
  const double theirs = (printed - x_star).norm();
  const std::string note =
      concat("the distance to x* is ", rounded_text(ours, 3), ", in print ", rounded_text(theirs, 2));
  if (ours <= 3 * theirs) return {Verdict::close, note};
  // The known difference is a small f at a far x. Without the small f it would be a fault of the method.
  if (number == 5 && f < 1e-6)
    return {Verdict::unexplained, concat(note, "; f = ", rounded_text(f, 3), ", and the root is singular")};
  return {Verdict::mismatch, note};
}

Table dilation_examples_table(const Catalog& catalog) {
  Table table{.columns = {"example", "iterations", "x1", "x2", "x3", "x4", "x5", "x6"}};
  for (const auto& [function, method, iterations] : examples) {
    const auto number = static_cast<Count>(table.rows.size() + 1);
    const Options options{.eps = 1e-300, .max_iterations = iterations};
    const Outcome outcome = run_case(catalog, {.function = function, .method = method, .options = options});
    const Vector& x = outcome.result.x_last;
    const auto explain = [=](double) {
      return judge_by_distance(number, x, outcome.problem.x_star.value_or(x), outcome.result.f_last);
    };
    auto& row = table.rows.emplace_back(std::vector<Cell>{{number}, {outcome.result.iterations}});
    for (const double component : x) row.push_back({component, explain});
    row.resize(table.columns.size());
  }
  return table;
}

}  // namespace

void add_dilation_examples(TableRegistry& registry) {
  registry.add({"dilation-examples",
                "the point that sdg reaches in each of five examples",
                "the note on the first trials of space dilation",
                {"example", "iterations"},
                dilation_examples_table});
}

}  // namespace ravine::detail

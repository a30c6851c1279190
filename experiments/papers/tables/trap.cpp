// The two tables of the trap paper. The state before step k is read from a run of k iterations.
#include <array>

#include <ravine/experiments/papers/shipped.hpp>
#include <ravine/experiments/papers/table.hpp>
#include <ravine/experiments/study/observe.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

struct State {
  Vector x, g;
  Matrix B;
};

/// g1 to g4, the gradients that are active at the trap (0, side).
std::array<Vector, 4> gradients(double side) {
  return {side * Vector{{10, 1}}, side * Vector{{-6, 9}}, side * Vector{{-10, 1}}, side * Vector{{6, 9}}};
}

std::string name_of(const Vector& g, double side) {
  const auto G = gradients(side);
  const auto* found = std::find(G.begin(), G.end(), g);
  return found == G.end() ? "other" : concat("g", found - G.begin() + 1);
}

Result run(const Catalog& catalog, const std::string& method, double side, std::optional<Count> k = {}) {
  return run_case(catalog, {.function = "trap",
                            .method = method,
                            .x0 = Vector{{0, side}},
                            .options = {.max_iterations = k, .check = CheckMode::off}})
      .result;
}

State state(const Catalog& catalog, const std::string& method, double side, Count k) {
  const Result result = run(catalog, method, side, k);
  const DilatedSpace space = result.space.value_or(DilatedSpace{Matrix::Zero(2, 2), Vector::Zero(2)});
  return {result.x_last, space.g, space.B};
}

Table r0_table(const Catalog& catalog) {
  const std::string method = "r0:alpha=3";
  const Result whole = run(catalog, method, 1);
  const bool escapes =
      (state(catalog, method, 1, 4).x - Vector{{10.0 / 729, 0}}).norm() < 1e-12 && whole.f < -1 + 1e-6;
  const std::string fault = escapes ? "" : "r0 does not go by (10/729, 0) to -1";
  Table table{.columns = {"k", "b11", "current", "dot_g1", "dot_g2", "dot_g3", "dot_g4"}};
  for (Count k = 0; k < 4; ++k) {
    const auto [x, g, B] = state(catalog, method, 1, k);
    auto& row = table.rows.emplace_back(std::vector<Cell>{{k}, {B(0, 0), {}, fault}, {name_of(g, 1)}});
    const Vector d = B * (B.transpose() * g);
    for (const Vector& other : gradients(1)) row.push_back({other == g ? not_a_number : other.dot(d)});
  }
  return table;
}

Table r_mu_table(const Catalog& catalog) {
  const std::string method = "r-mu:alpha=3,mu=0,pick=next";
  Table table{.columns = {"start", "k", "gradient", "h", "x1", "x2", "cosine", "b11", "b12", "b21", "b22"}};
  for (const double side : {1, -1}) {
    const Result whole = run(catalog, method, side);
    const std::string fault =
        whole.status == Status::stalled && whole.f == 0 ? "" : "r-mu does not stall in the trap";
    for (Count k = 0; k <= 8; ++k) {
      const auto [x, g, B] = state(catalog, method, side, k);
      const State next = state(catalog, method, side, k + 1);
      const Vector u = B.transpose() * g;
      const double h = (next.x - x).norm() / (B * u).norm();
      const double cosine = u.normalized().dot((B.transpose() * next.g).normalized());
      table.rows.push_back({{side > 0 ? "upper" : "lower"},
                            {k},
                            {name_of(g, side), {}, fault},
                            {h},
                            {x[0]},
                            {x[1]},
                            {cosine},
                            {B(0, 0)},
                            {B(0, 1)},
                            {B(1, 0)},
                            {B(1, 1)}});
      // The paper prints two facts: the cycle closes after four steps, and B has then shrunk by a factor
      // of 9.
      for (std::size_t j = 0; j < table.columns.size(); ++j) {
        const bool fact = side > 0 && k == 4 && (table.columns[j] == "gradient" || table.columns[j] == "b11");
        if (!fact) table.rows.back()[j].apart = "not printed, but implied";
      }
    }
  }
  return table;
}

std::vector<Figure> picture(const Catalog& catalog, const Sheet& /*sheet*/) {
  const Problem trap = make_problem(catalog.functions, "trap");
  Figure figure{.name = "trap",
                .title = "The trap: four pieces meet at the start",
                .x_label = "x₁",
                .y_label = "x₂",
                .settings = "set label 'r-mu stays here' at 0,1 point pt 6 ps 2 offset 1.5,0.3 front\n",
                .surface = survey(trap, {-0.3, -0.5}, {0.3, 1.4})};
  for (const char* method : {"r-alpha", "r0", "r-mu"})
    figure.series.push_back({method, figure.series.size(), Series::Kind::marked_line,
                             observe(catalog, trap, {.method = method}).path});
  return {figure};
}

}  // namespace

void add_trap(TableRegistry& registry) {
  const std::string paper = "Stetsyuk, Ivlichev and Ischenko (2015)";
  registry.add({.name = "trap-r0",
                .summary = "the three null steps by which r0 leaves the trap",
                .source = paper,
                .labels = {"k"},
                .make = r0_table,
                .printed = shipped_print("trap-r0"),
                .notes = {"Nothing is inferred or fitted."},
                .exact_arithmetic = true});
  registry.add(
      {.name = "trap-r-mu",
       .summary = "two cycles of r-mu in each trap",
       .source = paper,
       .labels = {"start", "k"},
       .make = r_mu_table,
       .printed = shipped_print("trap-r-mu"),
       .notes = {"The paper prints no table, but two facts: the cycle g1, g2, g3, g4, and the factor of 9 by "
                 "which B shrinks in it. They are counted once each, in the upper trap at k = 4.",
                 "Inferred: the paper leaves the choice of the next gradient free, and its cycle needs "
                 "pick=next."},
       .exact_arithmetic = true,
       .figures = picture});
}

}  // namespace ravine::detail

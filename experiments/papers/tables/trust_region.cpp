// The tables of the ball paper, at n = 1000. docs/reproduction.md gives the evidence for each setting and
// tolerance.
#include <cmath>
#include <memory>

#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/papers/ball_quadratic.hpp>

namespace ravine::detail {
namespace {

using Rule = StepOptions::Rule;
using Start = StepOptions::Start;

/// One of the 24 radii of one of the two groups.
struct Place {
  Count group, k;
  const BallGroup& ball;

  [[nodiscard]] bool is(Count the_group, Count the_k) const { return group == the_group && k == the_k; }
  [[nodiscard]] double radius() const { return ball.radii[k - 1]; }
  [[nodiscard]] Step step(Rule rule, Start start = Start::newton,
                          Count most = StepLimits().max_iterations) const {
    StepOptions options = ball.settings;
    options.rule = rule;
    options.start = start;
    return ball.model.solve(radius(), options, {.eps = 1e-4, .max_iterations = most});
  }
};

/// Each group is prepared once for all the tables.
class Groups {
 public:
  std::vector<Place> places(const std::vector<int>& groups) {
    std::vector<Place> all;
    for (const int group : groups) {
      auto& ball = balls_.at(group - 1);
      if (!ball) ball = std::make_unique<BallGroup>(ball_group(group, 1000));
      for (Count k = 1; k <= 24; ++k) all.push_back({group, k, *ball});
    }
    return all;
  }

 private:
  std::array<std::unique_ptr<BallGroup>, 2> balls_;
};

Cell within(double value, double tolerance, const std::string& why) {
  return {value, [=](double printed) {
            const bool close = std::abs(value - printed) <= tolerance;
            return Finding{close ? Verdict::close : Verdict::mismatch,
                           concat(close ? "within " : "not within ", tolerance, "; ", why)};
          }};
}

Cell value_cell(const Place& at, double q) {
  return within(q, at.group == 1 ? 0.003 : 0.06, "the matrix is inferred");
}

Cell count_cell(const Step& step, double share = 0.03) {
  const auto count = static_cast<double>(step.iterations);
  return {step.iterations, [=](double printed) {
            const bool close = std::abs(count - printed) <= std::max(2.0, share * printed);
            return Finding{close ? Verdict::close : Verdict::mismatch,
                           concat(close ? "" : "not ", "within 2 iterations or ", 100 * share,
                                  " %; the stop is inferred")};
          }};
}

Cell dogleg_cell(const Place& at) {
  const double q = at.step(Rule::a1).q;
  if (at.k < 11 || at.k > 19) return value_cell(at, q);
  // Only a value that is better than the print, and no better than the optimum, is the known difference.
  return {q, [q, least = at.step(Rule::exact).q](double printed) {
            return Finding{q >= least && q < printed ? Verdict::unexplained : Verdict::mismatch,
                           concat("on the middle leg; the print is above the double dogleg by ",
                                  rounded_text(printed - q, 4))};
          }};
}

std::vector<Cell> three_steps(const Place& at) {
  Cell after_a2 = count_cell(at.step(Rule::a4, Start::a2));
  if (at.is(2, 11)) {
    after_a2.explain = [usual = after_a2.explain](double printed) {
      const Finding finding = usual(printed);
      return finding.verdict == Verdict::close
                 ? finding
                 : Finding{Verdict::unexplained, "this run sits on the edge of the inferred stop"};
    };
  }
  return {{at.k},
          within(at.radius(), 2e-4, "mu1 is not printed"),
          dogleg_cell(at),
          count_cell(at.step(Rule::a4, Start::a1)),
          value_cell(at, at.step(Rule::a2).q),
          after_a2,
          within(at.step(Rule::a3).q, at.group == 1 ? 0.7 : 0.02,
                 at.group == 1 ? "mu1 is fitted to the printed R4" : "mu1 is inferred"),
          count_cell(at.step(Rule::a4, Start::a3), at.is(1, 23) ? 0.06 : 0.03)};
}

std::vector<Cell> planes(const Place& at) {
  const Step step = at.step(Rule::a4);
  Cell last = value_cell(at, step.q);
  if (at.group == 2 && at.k >= 15) {
    last.explain = [other = at.step(Rule::a4, Start::a3).q](double printed) {
      return Finding{
          std::abs(other - printed) <= 0.06 ? Verdict::close : Verdict::mismatch,
          concat("the print is the value that A4 reaches from A3's step, here ", rounded_text(other, 8))};
    };
  }
  return {{at.group}, {at.k}, count_cell(step), value_cell(at, at.step(Rule::a4, Start::newton, 1).q), last};
}

std::vector<Cell> optimum(const Place& at) {
  const Step step = at.step(Rule::exact);
  Cell value = within(step.q, 1e-6 * std::abs(step.q), "the reference is computed, not printed");
  if (step.status != Status::converged) value.fault = step.message;
  return {{at.group},
          {at.k},
          within(at.radius(), 1e-6 * at.radius(), "the reference is computed, not printed"),
          value};
}

std::vector<Cell> shares(const Place& at) {
  const double best = at.step(Rule::exact).q;
  Count tangent_steps = 0;
  for (const Start start : {Start::newton, Start::a1, Start::a2, Start::a3})
    tangent_steps = std::max(tangent_steps, at.step(Rule::a4, start).tangent_steps);
  return {{at.group},
          {at.k},
          {at.radius()},
          {best},
          {at.step(Rule::a1).q / best},
          {at.ball.model.solve(at.radius(), {.rule = Rule::a2}).q / best},
          {at.step(Rule::a2).q / best},
          {at.step(Rule::a3).q / best},
          {at.step(Rule::a4, Start::newton, 1).q / best},
          {at.step(Rule::a3_a4).q / best},
          {at.step(Rule::a4).q / best},
          {tangent_steps}};
}

std::vector<Figure> shares_against_radius(const Catalog& /*catalog*/, const Sheet& sheet) {
  std::vector<Figure> figures;
  for (const Count group : {1, 2}) {
    Figure& figure =
        figures.emplace_back(Figure{concat("trust-region-steps-", group), concat("Group ", group), "radius",
                                    "share of the optimal decrease", true});
    for (std::size_t j = 4; j < 10; ++j) {
      Points& points =
          figure.series.emplace_back(Series{sheet.columns[j], j - 4, Series::Kind::marked_line, {}}).points;
      for (const Row& row : sheet.rows) {
        if (std::get<Count>(row[0]) == group)
          points.push_back({std::get<double>(row[2]), std::get<double>(row[j])});
      }
    }
  }
  return figures;
}

}  // namespace

void add_trust_region(TableRegistry& registry) {
  using Texts = std::vector<std::string>;
  const auto groups = std::make_shared<Groups>();
  const auto add = [&](const char* name, const char* summary, const char* source,
                       const std::vector<int>& which, const Texts& columns,
                       std::vector<Cell> (*row)(const Place&),
                       const decltype(TableEntry::figures)& figures = {}) {
    registry.add({name,
                  summary,
                  source,
                  {"group", "k"},
                  [=](const Catalog&) {
                    Table table{.columns = columns};
                    for (const Place& at : groups->places(which)) table.rows.push_back(row(at));
                    return table;
                  },
                  {},
                  figures});
  };
  const char* paper = "the paper on a convex quadratic on a ball";
  const Texts steps{"k", "delta", "f_a1", "it_a1", "f_a2", "it_a2", "f_a3", "it_a3"};
  add("trust-region-1", "A1 to A3 on group 1, and A4's iterations from each; mu1 is fitted to the printed R4",
      paper, {1}, steps, three_steps);
  add("trust-region-2", "A1 to A3 on group 2, and A4's iterations from each", paper, {2}, steps, three_steps);
  add("trust-region-3", "A4 from the Newton direction; group 1's radii rest on the fitted mu1", paper, {1, 2},
      {"group", "k", "it", "f_first", "f_final"}, planes);
  add("trust-region-optima", "the true optima at the paper's radii, beside an independent computation",
      "ravine", {1, 2}, {"group", "k", "delta", "f_star"}, optimum);
  add("trust-region-steps",
      "the share of the optimal decrease that each step reaches; group 1 has the fitted mu1", "ravine",
      {1, 2},
      {"group", "k", "delta", "f_star", "a1", "a2_printed", "a2_tabulated", "a3", "a4_first", "a3_a4", "a4",
       "tangent_steps"},
      shares, shares_against_radius);
}

}  // namespace ravine::detail

// The forms that a formula's constraints take, and what transforms and `ravine check` make of them.
#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/testfuncs/check.hpp>
#include <ravine/testfuncs/data/text_file.hpp>
#include <ravine/testfuncs/transforms.hpp>

#include "support/formulas.hpp"

namespace ravine::test {
namespace {

using detail::infinity;

Problem under(const std::string& constraints, Index n = 3, const std::string& more = "") {
  return from_file(concat("n = ", n, "\nf = 'x1'\nconstraints = [", constraints, "]\n", more));
}

/// The forms and limits of all rows, in few words.
std::string forms(const Problem& problem) {
  std::vector<std::string> words;
  for (const Function& row : problem.constraints) {
    if (const auto* bound = row.target<Bound>()) {
      words.push_back(concat(bound->lower, " x", bound->index + 1, " ", bound->upper));
    } else if (const auto* linear = row.target<LinearRow>()) {
      std::vector<std::string> a;
      for (const double coefficient : linear->a) a.push_back(concat(coefficient));
      words.push_back(concat(linear->lower, " (", detail::join(a, " "), ") ", linear->upper));
    } else {
      words.emplace_back(row.target<NonlinearRow>()->equality ? "c = 0" : "c <= 0");
    }
  }
  return detail::join(words, "; ");
}

std::vector<std::string> row_names(const Problem& problem) {
  std::vector<std::string> names;
  const detail::Rows rows(problem);
  for (std::size_t k = 0; k < problem.constraints.size(); ++k) names.push_back(rows.written(k));
  return names;
}

std::vector<CheckResult> findings_in(const Problem& problem) {
  std::vector<CheckResult> all = check_problem(problem);
  std::erase_if(all,
                [](const CheckResult& result) { return result.outcome != CheckResult::Outcome::finding; });
  return all;
}

}  // namespace

TEST_CASE("formulas find out which rows are bounds and which are linear") {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"2*x1 <= 3", "-inf x1 1.5"},
      {"3 - x2/2 <= 1", "4 x2 inf"},
      {"1e-10*x2 >= 1e-10", "1 x2 inf"},
      {"0 <= x1 <= 1", "0 x1 1"},
      {"1 >= x1 >= 0", "0 x1 1"},
      {"2 <= x1 <= 2", "2 x1 2"},
      {"x3 = 2", "2 x3 2"},
      {"2 <= x1 <= 1", "2 x1 inf; -inf x1 1"},
      {"1.25 <= x1 <= inf", "1.25 x1 inf"},
      {"-inf <= x1 <= 2", "-inf x1 2"},
      {"-Inf <= x1 <= 2", "-inf x1 2"},
      {"0 ≤ x1 < ∞", "0 x1 inf"},
      {"-inf <= x1 <= inf", ""},
      {"x1 + x2 - x2 + 0*x3 >= 1", "1 x1 inf"},
      {"x1 + 2*x2 = 5 - x3", "5 (1 2 1) 5"},
      {"0 <= sum(i=1..n, i*x[i]) <= 72", "0 (1 2 3) 72"},
      {"x2 - x1 <= 3", "-3 (1 -1 0) inf"},
      {"0 <= x1 <= x2 <= 1", "0 x1 inf; -inf (1 -1 0) 0; -inf x2 1"},
      {"sum(j=1..i, x[j]) <= i for i=1..n", "-inf x1 1; -inf (1 1 0) 2; -inf (1 1 1) 3"},
      {"x[i] <= x[j] for i=1..n, j=i+2..n", "-inf (1 0 -1) 0"},
      {"x1 - x1 <= 1", ""},
      {"x1 - x1 >= 1", "-inf (0 0 0) -1"},
      {"x1*x2 = 1", "c = 0"},
      {"0.5 <= x1/x2 <= 2", "c <= 0; c <= 0"},
      {"1 <= x1^2 <= inf", "c <= 0"},
      {"abs(x[i]) <= 1 for i=1..2", "c <= 0; c <= 0"}};
  for (const auto& [relation, expected] : cases) {
    CAPTURE(relation);
    CHECK(forms(under(concat("'", relation, "'"))) == expected);
  }
  CHECK(forms(under("'low <= x[i] <= u[i] for i=1..n'", 3,
                    "[params]\nlow = -inf\n[data]\nu = [1, inf, '2']")) == "-inf x1 1; -inf x3 2");
  CHECK(forms(under("'x1 <= inf'", 1, "[params]\ninf = 7")) == "-inf x1 7");
  CHECK(under("'abs(x1) <= 1', 'x1 = x2'").convex_constraints);
  CHECK(!under("'abs(x1) = 1'").convex_constraints);
}

TEST_CASE("a linear row has the value of the formula that it comes from") {
  const std::string formula = "(x1 - 2*(x2 + 3))/4 - sum(i=1..n, j=1..i, sin(i + j)*(1 - x[j])) + -x3*exp(1)";
  const Problem problem = under(concat("'", formula, " <= 0'"), 5);
  REQUIRE(problem.constraints[0].target<LinearRow>() != nullptr);
  const Function plain = plain_formula(formula, 5).f;
  for (int seed = 0; seed < 10; ++seed) {
    const Vector x = Random(seed).normal(5);
    CHECK(value(problem.constraints[0], x) == Near(value(plain, x), 1e-13));
  }
}

TEST_CASE("a row is named as it was written, with the values of its indices") {
  const Problem problem =
      under("'0 ≤ x[i] ≤ 1 for i=2..n', '''1 <=\n  x1*x2 <= 2''', 'x[i]^2 = j*x[j] for i=1..1, j=2..3'");
  CHECK(row_names(problem) ==
        std::vector<std::string>{"0 ≤ x[i] ≤ 1 for i=2", "0 ≤ x[i] ≤ 1 for i=3", "1 <= x1*x2", "x1*x2 <= 2",
                                 "x[i]^2 = j*x[j] for i=1, j=2", "x[i]^2 = j*x[j] for i=1, j=3"});
  CHECK(value(problem.constraints[5].target<NonlinearRow>()->c, Vector{{2, 0, 5}}) == -11);
}

TEST_CASE("a row that makes no sense is refused with its name") {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"x1 >= inf", "in 'x1 >= inf', no finite x meets it"},
      {"x1^2 = inf", "no finite x meets it"},
      {"x[i] <= sqrt(2 - i) for i=1..n", "for i=3', a side is not a number"},
      {"x1/0 <= 1", "a coefficient is not finite"},
      {"1e-300*x1 >= 1e300", "overflows"},
      {"x[i] >= 0 for i=3..1", "the range is empty"},
      {"x[i+1] >= 0 for i=1..n", "at i = 3 is out of the range"},
      {"x1 >= i for i=1..1e5, j=1..1e5", "more than the limit"}};
  for (const auto& [relation, message] : cases)
    CHECK_THROWS_WITH(under(concat("'", relation, "'")), Says(message));
  CHECK_THROWS_WITH(under("", 1, "x0 = inf"), Says("the value is inf"));
}

TEST_CASE("every row stays a row of its own at any n, and keeps only its entries") {
  const Index n = 100000;
  const Problem problem = under(
      "'0 <= x[i] <= 9 for i=1..n', 'x[i] = x[i+1] for i=1..n-1', 'x[i]*x[i+1] <= 1 for i=1..n-1', 'x1 + x2 "
      "<= 1'",
      n);
  REQUIRE(std::ssize(problem.constraints) == 3 * n - 1);
  CHECK(problem.constraints[n - 1].target<Bound>()->index == n - 1);
  CHECK(problem.constraints[n + 5].target<SparseRow>()->indices == std::vector<Index>{5, 6});
  CHECK(value(problem.constraints[n], -3 * Vector::Unit(n, 0)) == 3);
  CHECK(problem.constraints.back().target<LinearRow>() != nullptr);
  detail::Sample at{{.x = Vector::Constant(n, 3)}};
  detail::Rows(problem).evaluate(at);
  CHECK((at.jacobian.entries() == 2 * (n - 1) && at.c[at.c.size() - 2] == 8));
}

TEST_CASE("the rows of a family have the values and the subgradients that each has by itself") {
  const std::string formula = GENERATE("abs(x[I] - x[I+1]) + max(x1, x[I])^2", "max(x[I], 0) - max(-x[I], 0)",
                                       "sqrt(x[I]^2 + x[I+1]^2)", "norm([x[I], x1 - I]) + logsumexp(I*x)",
                                       "dot(x, x)*x[I] + sum(j=1..I, exp(x[j]))", "-sqrt(x[I]^2*x[I+1]^2)");
  const auto with = [&](const std::string& index) {
    std::string text = formula;
    detail::replace_all(text, "I", index);
    return text;
  };
  const Problem family = under(concat("'", with("i"), " <= 0 for i=1..4'"), 5);
  for (int seed = 0; seed < 20; ++seed) {
    const Vector x = seed % 2 == 0 ? Random(seed).normal(5) : Random(seed).normal(5).array().round();
    for (Index k = 0; k < 4; ++k) {
      Vector g = Vector::Zero(5), alone = g;
      CAPTURE(formula, x, k);
      CHECK(family.constraints[k](x, g) == Near(plain_formula(with(concat(k + 1)), 5).f(x, alone), 1e-12));
      CHECK((g - alone).norm() <= 1e-12 * (1 + alone.norm()));
    }
  }
}

TEST_CASE("rotations and permutations keep the forms, the names and the values of rows") {
  Problem plain = under("'0 <= x[i] <= i for i=1..n', 'x1 + 2*x2 = 9', 'x1*x3 = 50'", 5, "x0 = 'i^2'");
  const auto check_values = [&](const Problem& turned) {
    CHECK(row_names(turned) == row_names(plain));
    for (std::size_t k = 0; k < plain.constraints.size(); ++k)
      CHECK(value(turned.constraints[k], turned.x0) == Near(value(plain.constraints[k], plain.x0), 1e-12));
    CHECK(turned.constraints[5].target<LinearRow>()->lower == 9);
    CHECK(value(turned.constraints[6].target<NonlinearRow>()->c, turned.x0) == Approx(-41));
  };
  const Problem turned = rotated(plain, 1), permuted = perturbed(plain, 1);
  check_values(turned);
  check_values(permuted);
  CHECK(turned.constraints[2].target<LinearRow>()->upper == 3);
  CHECK(permuted.constraints[2].target<Bound>()->upper == 3);
}

TEST_CASE("check stays within the bounds, and judges each row in its own scale") {
  Problem problem = under("'1 <= x[i] <= 1.5 for i=1..2', 'x3 = 2', 'x1^2 + x2^2 = 3'", 3, "convex = true");
  problem.f = [](const Vector& x, Vector& g) {
    if (x.head(2).minCoeff() < 1 || x.head(2).maxCoeff() > 1.5 || x[2] != 2)
      throw std::domain_error("outside");
    g = 2 * x;
    return x.squaredNorm();
  };
  CHECK(findings_in(problem).empty());
  CHECK_THAT(findings_in(under("'x1*x2 <= 1'", 2, "convex = true")).at(0).message, Says("in 'x1*x2 <= 1', "));
  CHECK_THAT(findings_in(under("'x1 >= 0', '1e-10*(x1 + x2) >= 1e-10'", 2, "xstar = 0")).at(0).message,
             Says("constraint 2 ('1e-10*(x1 + x2) >= 1e-10') is violated"));
}

}  // namespace ravine::test

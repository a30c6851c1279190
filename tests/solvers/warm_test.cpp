#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/constraints.hpp>

#include "support/formulas.hpp"

namespace ravine::test {
namespace {

void check_proved(const Problem& problem, const Result& result, double least) {
  CAPTURE(result.message);
  REQUIRE(result.status == Status::certified);
  CHECK(result.f == Near(least, 2e-6));
  const Verification verdict = verify(problem, *result.certificate);
  CAPTURE(verdict.message);
  CHECK(verdict.holds);
}

}  // namespace

TEST_CASE("a warm start on the same problem takes at most three evaluations", "[rough]") {
  const std::string method = GENERATE("multicut", "bundle");
  const Problem problem = problem_of(GENERATE("flow-dual", "denoising"), 12);
  const Result cold = solve(method, problem), warm = solve(method, problem, {.warm = &cold});
  check_proved(problem, warm, cold.f);
  CHECK((warm.evaluations <= 3 && warm.earlier_evaluations == cold.evaluations));
  CHECK(std::ranges::max(warm.weights, {}, &CutWeight::call).call < cold.evaluations + warm.evaluations);
}

TEST_CASE("a run in parts takes about as many evaluations as one in a piece") {
  const std::string method = GENERATE("multicut", "bundle");
  const Problem problem = problem_of("flow-dual", 100);
  const Result whole = solve(method, problem);
  const Result first = solve(method, problem, {.max_evaluations = whole.evaluations / 2});
  const Result second = solve(method, problem, {.warm = &first});
  check_proved(problem, second, whole.f);
  CHECK(second.evaluations < 0.8 * static_cast<double>(whole.evaluations));
}

TEST_CASE("with new bounds, a warm start saves evaluations, and its proof is verified") {
  const std::string method = GENERATE("multicut", "bundle");
  Count cold_count = 0, warm_count = 0;
  for (int seed = 1; seed <= 5; ++seed) {
    Problem problem = problem_of(concat("flow-dual:seed=", seed), 100);
    const Result first = solve(method, problem);
    Index largest = 0;
    const double toll = first.x.maxCoeff(&largest);
    problem.constraints.emplace_back(Bound{.index = largest, .upper = toll / 2});
    const Result cold = solve(method, problem), warm = solve(method, problem, {.warm = &first});
    check_proved(problem, warm, cold.f);
    cold_count += cold.evaluations;
    warm_count += warm.evaluations;
  }
  CHECK(10 * warm_count <= 6 * cold_count);
}

TEST_CASE("a kept cut that a new value contradicts is reported, and is in no proof") {
  const std::string method = GENERATE("multicut", "bundle");
  const Result first = solve(method, plain_formula("abs(x1 - 1) + abs(x2 - 2) + 5*abs(x3)"));
  const Problem lower = plain_formula("abs(x1 - 1) + (abs(x2 - 3) - 9)^1 + 5*abs(x3)");
  const Result warm = solve(method, lower, {.warm = &first});
  check_proved(lower, warm, -9);
  CHECK_THAT(warm.message, Says("contradicts the kept cut of call"));
  CHECK((!warm.certificate->warm && warm.details.at("contradicted_cuts") == 1));
}

TEST_CASE("cuts of a function that has moved give no false proof, though no value contradicts them") {
  const std::string method = GENERATE("multicut", "bundle");
  const Result first = solve(method, plain_formula("abs(x1 - 1) + abs(x2 - 1)"));
  const Problem moved = plain_formula("abs(x1 - 2) + abs(x2 - 1)");
  check_proved(moved, solve(method, moved, {.warm = &first}), 0);
}

TEST_CASE("a kept feasibility cut gives no false proof once the domain has grown") {
  const std::string method = GENERATE("multicut", "bundle");
  const auto from = [](double edge) {
    const auto f = [edge](const Vector& x, Vector& g) {
      if (x[0] < edge) throw Infeasible(edge - x[0], -Vector::Ones(1));
      return x[0] * (g[0] = 1);
    };
    return Problem{.f = f, .x0 = Vector::Zero(1), .convex = true};
  };
  const Result first = solve(method, from(5));
  check_proved(from(2), solve(method, from(2), {.warm = &first}), 2);
}

TEST_CASE("only the cuts that the user keeps are used") {
  const std::string method = GENERATE("multicut", "bundle");
  const Problem problem = problem_of("covering-dual", 20);
  const Result first = solve(method, problem);
  const auto keep = [](Count call, Index) { return call % 2 == 0; };
  const Result warm = solve(method, problem, {.warm = &first, .keep = keep});
  check_proved(problem, warm, first.f);
  for (const CutWeight& weight : warm.weights)
    CHECK((weight.call % 2 == 0 || weight.call >= first.evaluations));
  CHECK(warm.details.at("kept_cuts") > 0);
}

TEST_CASE("any method takes the point of a warm start from any other") {
  const Problem problem = problem_of("chained-lq", 6);
  const Result first = solve(GENERATE("multicut", "bundle", "r-alpha"), problem);
  const std::string method = GENERATE("multicut", "bundle", "r-alpha", "emshor");
  CHECK(solve(method, problem, {.max_evaluations = 1, .warm = &first}).x == first.x);
  CHECK(solve(method, problem, {.warm = &first}).f == Near(*problem.f_star, 1e-6));
}

TEST_CASE("a warm start that does not fit is refused, and a damaged one does no harm", "[rough]") {
  const std::string method = GENERATE("multicut", "bundle");
  const Problem problem = problem_of("abs-linear", 3);
  const Result first = solve(method, problem);
  CHECK_THROWS_WITH(solve(method, problem_of("abs-linear", 4), {.warm = &first}),
                    Says("n = 3, but this one has n = 4"));
  CHECK_THROWS_WITH(solve(method, problem_of("abs-linear:maximise=true", 3), {.warm = &first}),
                    Says("from a minimisation"));
  CHECK_THROWS_WITH(solve(method, problem, {.keep = [](Count, Index) { return true; }}), Says("warm start"));
  int refused = 0;
  for (Index k = 0; k < first.memory.size(); ++k) {
    Result damaged = first;
    damaged.memory[k] = k % 2 == 0 ? -7 : 1e9;
    try {
      solve(method, problem, {.max_evaluations = 3, .warm = &damaged});
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 10);
}

}  // namespace ravine::test

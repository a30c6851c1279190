// What Lagrangian relaxation and Benders' method ask of a run: its sense, its weights, its multipliers and
// its stops.
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/constraints.hpp>

#include "support/formulas.hpp"
#include "support/planted.hpp"

namespace ravine::test {
namespace {

/// The slopes that each call of the terms gave.
Problem recording(const Problem& given, std::vector<Matrix>& calls) {
  Problem problem = sum_of(
      [&calls, terms = given.terms](const Vector& x, Vector& values, RowMatrix& slopes) {
        terms(x, values, slopes);
        calls.emplace_back(slopes);
      },
      given.x0);
  problem.convex = true;
  problem.constraints = given.constraints;
  return problem;
}

/// x₁ + 2x₂ where x₁ ≥ 0, x₂ ≥ 0 and x₁ + x₂ ≥ 1, which it tells only by cuts.
double fenced_plane(const Vector& x, Vector& g) {
  if (x.sum() < 1) throw Infeasible(1 - x.sum(), -Vector::Ones(2));
  for (const Index i : {0, 1}) {
    if (x[i] < 0) throw Infeasible(-x[i], -Vector::Unit(2, i));
  }
  g << 1, 2;
  return g.dot(x);
}

}  // namespace

TEST_CASE("a maximisation is the minimisation of -f, in the user's sign, for every method") {
  const std::string method = GENERATE(from_range(catalog().methods.names()));
  const Problem low = problem_of("formula:f=\"(x1 - 1)^2 + 3*(x2 + x1)^2 - 5\",fstar=-5");
  const Problem high = problem_of("formula:f=\"-((x1 - 1)^2 + 3*(x2 + x1)^2 - 5)\",fstar=5,maximise=true");
  double shown = 0, best = 0;
  const auto watch = [&](const Progress& at) {
    shown = at.checking ? shown : at.f_best;
    return true;
  };
  const Result least = solve(method, low, {.max_evaluations = 3000});
  const Result most =
      solve(method, high,
            {.max_evaluations = 3000, .callback = watch, .on_best = [&](Count, double f) { best = f; }});
  CAPTURE(method, most.message);
  CHECK((high.convex && most.status == least.status && most.check == least.check));
  CHECK((most.f == Near(-least.f, 1e-6) && most.f == best && shown == Near(most.f, 1e-6)));
  CHECK(most.evaluations_to_target.has_value());
  if (most.certificate) CHECK_THAT(verify(high, *most.certificate).message, Says("above f = "));
  if (most.certificate) CHECK(!verify(low, *most.certificate).holds);
}

TEST_CASE("a relative tolerance follows the best value, for every method") {
  const std::string method = GENERATE(from_range(catalog().methods.names()));
  // At the start f is 1e16, and its rounding at the minimum is above the absolute tolerance.
  const Problem problem = problem_of("formula:f=\"1e12*((x1 - 100)^2 + (x2 - x1)^2 + 1)\",fstar=1e12");
  const Result result = solve(method, problem, {.max_evaluations = 20000, .rel_eps = 1e-7});
  CAPTURE(method, result.message);
  // These three fail on so steep a function at any tolerance.
  CHECK((result.success() || method == "sdg" || method == "nlopt-lbfgs" || method == "nlopt-var2"));
  if (result.success()) CHECK(result.f == Near(1e12, 1.0001e5));
  if (result.certificate) CHECK(result.certificate->gap == Near(1e5, 1));
}

TEST_CASE("a run ends once it passes the cut-off, and that is no success") {
  const std::string method = GENERATE("multicut", "bundle", "r-alpha", "emshor");
  const Problem problem = problem_of("formula:f=\"10 - abs(x1 - 3) - abs(x2 - 4)\",maximise=true");
  const Result early = solve(method, problem, {.cutoff = 9}), whole = solve(method, problem, {.cutoff = 11});
  CHECK((early.status == Status::cutoff && !early.success() && early.f >= 9));
  CHECK((whole.success() && early.evaluations < whole.evaluations));
}

TEST_CASE("at any ending, the weights give the aggregate from the user's own calls") {
  const std::string method = GENERATE("multicut", "bundle");
  const Count budget = GENERATE(1, 2, 7, 1000);
  std::vector<Matrix> calls;
  const Problem problem = recording(problem_of("flow-dual", 30), calls);
  const Result result = solve(method, problem, {.max_evaluations = budget});
  CAPTURE(method, budget, result.message);
  Vector sums = Vector::Zero(result.terms), slope = Vector::Zero(30);
  for (const auto& [call, term, weight] : result.weights) {
    REQUIRE(weight > 0);
    sums[term] += weight;
    slope += weight * calls.at(call).row(term);
  }
  CHECK((sums.array() - 1).abs().maxCoeff() < 1e-14);
  CHECK((slope - result.aggregate_slope).norm() < 1e-10);
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Vector y = (result.x + random.normal(30) / (1 + trial)).cwiseMax(0);
    CHECK(value(problem.f, y) >= result.f - *result.aggregate_error + slope.dot(y - result.x) - 1e-9);
  }
  // The slope is what the recovered flows leave of each capacity.
  if (budget == 1000) CHECK((slope.minCoeff() > -1e-9 && *result.aggregate_error < 1e-6));
}

TEST_CASE("a cut-off at the first point leaves the weights, and the cuts of a warm start") {
  const std::string method = GENERATE("multicut", "bundle");
  const Problem problem = problem_of("flow-dual");
  const Result first = solve(method, problem), cut = solve(method, problem, {.cutoff = 0, .warm = &first});
  CHECK((cut.status == Status::cutoff && cut.evaluations == 1 && !cut.weights.empty()));
  CHECK(solve(method, problem, {.warm = &cut}).evaluations <= 3);
}

TEST_CASE("the multipliers balance the gradient, with a sign for each side") {
  const std::string method = GENERATE("multicut", "bundle", "r-alpha", "emshor");
  const bool convex = GENERATE(true, false);
  // The minimiser is (1, 2, 3, 3, 4, 7), and the last row is slack.
  Problem problem =
      plain_formula("-2*x1 + 3*x2 + 5*x3 + x3^2/3 - x4 - x5 + x6", {},
                    "x1 <= 1; x2 >= 2; x3 - x4 = 0; x3 + x4 >= 6; x5^2 <= 16; x6 = 7; x1 + x2 <= 9");
  problem.convex = convex;
  const Result result = solve(method, problem, {.eps = 1e-9});
  CAPTURE(method, convex, result.message, result.multipliers);
  REQUIRE(result.multipliers.size() == 7);
  CHECK((result.multipliers - Vector{{2, -3, -4, -3, 0.125, -1, 0}}).norm() < 1e-3);
  CHECK(solve("r-alpha", problem, {.check = CheckMode::off}).multipliers.size() == 0);
}

TEST_CASE("the multipliers of a problem that is not convex are the published ones") {
  // Hock and Schittkowski's problem 37 has the gradient -(144, 288, 288) at its solution, and the row x1 +
  // 2·x2 + 2·x3 <= 72.
  const Result result = solve(GENERATE("bundle", "r-alpha"), problem_of("hs37"));
  CHECK(result.multipliers.lpNorm<1>() == Near(144, 1e-2));
  const Result circle =
      solve(GENERATE("bundle", "r-alpha"), plain_formula("x1 + 2*x2", {}, "5 = x1^2 + x2^2"));
  CHECK(circle.multipliers[0] == Near(-0.5, 1e-3));
}

TEST_CASE("feasibility cuts lead to the domain, and enter the proof") {
  const std::string method = GENERATE("multicut", "bundle");
  const Problem problem{.f = fenced_plane, .x0 = GENERATE(Vector{{9, 1}}, Vector{{-3, -5}}), .convex = true};
  const Result result = solve(method, problem);
  CAPTURE(method, problem.x0, result.message);
  REQUIRE(result.status == Status::certified);
  CHECK((result.f == Near(1, 1e-6) && result.evaluations < 30));
  CHECK(verify(problem, *result.certificate).holds);
  CHECK(checker_accepts(certificate_text(*result.certificate, "")));

  Problem empty = problem;
  empty.constraints = {LinearRow{.a = Vector::Ones(2), .upper = 0.5}};
  const Result none = solve(method, empty);
  REQUIRE(none.status == Status::infeasible);
  CHECK(verify(empty, *none.certificate).holds);
}

TEST_CASE("a domain without any tolerance is followed along its edge") {
  const std::string method = GENERATE("multicut", "bundle");
  const double edge = GENERATE(2, 7.3, 100);
  const Problem free = plain_formula("norm(x - (1..n), 1)", GENERATE(2, 10));
  const auto terms = [&](const Vector& x, Vector& values, RowMatrix& slopes) {
    if (x[0] < edge) throw Infeasible(edge - x[0], -Vector::Unit(x.size(), 0));
    free.terms(x, values, slopes);
  };
  Problem problem = sum_of(terms, free.x0);
  problem.convex = true;
  const Result result = solve(method, problem);
  CAPTURE(method, edge, result.message);
  CHECK((result.status == Status::certified && result.f == Near(edge - 1, 1e-6) && result.evaluations < 40));
}

TEST_CASE("a method that takes no feasibility cuts is still right") {
  const std::string method = GENERATE(from_range(catalog().methods.names()));
  const Result result =
      solve(method, {.f = fenced_plane, .x0 = Vector{{9, 1}}, .convex = true}, {.max_evaluations = 5000});
  CAPTURE(method, result.message);
  CHECK(result.status != Status::failed);
  if (result.success()) CHECK(result.f == Near(1, 1e-5));
}

TEST_CASE("planted programmes are solved when all their inequalities come as feasibility cuts") {
  const std::string method = GENERATE("multicut", "bundle");
  int proofs = 0, runs = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Planted planted = planted_programme(seed);
    Problem problem = planted.problem;
    problem.constraints.clear();
    problem.f = [&](const Vector& x, Vector& g) {
      for (const Function& row : planted.problem.constraints) {
        // As a solver of subproblems would, it has a tolerance.
        if (const double c = row(x, g.setZero()); c > 1e-9 * g.norm()) throw Infeasible(c, g);
      }
      return planted.problem.f(x, g.setZero());
    };
    const Result result = solve(method, problem, {.max_evaluations = 2000});
    CAPTURE(method, seed, result.message);
    REQUIRE(result.status != Status::infeasible);
    if (result.success()) REQUIRE(result.f == Near(planted.f_star, 2e-6));
    proofs += result.check == CheckStatus::proved ? 1 : 0;
    ++runs;
  }
  CHECK(proofs >= 0.95 * runs);
}

}  // namespace ravine::test

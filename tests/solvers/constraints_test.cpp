// Bounds, linear rows and nonlinear rows, in every method that takes them.
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/problem/rows.hpp>

#include "support/helpers.hpp"
#include "support/planted.hpp"

namespace ravine::test {
namespace {

struct HardCase {
  std::string name;
  double right;
  std::vector<double> start{};

  [[nodiscard]] Problem problem() const {
    Problem made = case_of(name);
    if (!start.empty()) made.x0 = Vector::Map(start.data(), std::ssize(start));
    return made;
  }
};

const std::vector<HardCase> hard_cases{{"box", -77.459667},
                                       {"box", -77.459667, {0, 0, 0}},
                                       {"cache", -11.947636},
                                       {"chain", 11.896037672},
                                       {"circle", 0.00513026199},
                                       {"corner", -1},
                                       {"corner", -1, {0, 0}},
                                       {"dice", -1.9728349877},
                                       {"dice", -1.9728349877, {0, 0, 0, 0, 1, 0}},
                                       {"gibbs", -104.4039515243},
                                       {"large-values", -5280335.1332148},
                                       {"open-bounds", 0.0625},
                                       {"saddle", -0.25},
                                       {"segment", 0},
                                       {"small-row", 2}};

void require_proof(const Problem& problem, const Result& result) {
  REQUIRE(result.check == CheckStatus::proved);
  REQUIRE(verify(problem, *result.certificate).holds);
}

/// The same constraints, each as a plain function times a power of ten, and every other one twice.
Problem disguised(Problem problem, Random& random) {
  std::vector<Function> constraints;
  const auto add = [&](const auto& scaled) {
    constraints.emplace_back(scaled(std::array{1e-10, 1.0, 1e10}.at(random.below(3))));
    if (random.below(2) == 0) constraints.push_back(constraints.back());
  };
  const auto add_linear = [&](const detail::Slope& a, double limit, bool equality) {
    if (!std::isfinite(limit)) return;
    add([&](double factor) {
      const double upper = factor * a.sign * limit;
      return LinearRow{factor * a.dense(problem.n()), equality ? upper : -detail::infinity, upper};
    });
  };
  const detail::Rows rows(problem);
  for (const auto& [source, i, lower, upper] : rows.box().given) {
    add_linear(detail::Slope::axis(i), upper, lower == upper);
    if (lower != upper) add_linear(detail::Slope::axis(i, -1), lower, false);
  }
  for (Index j = 0; j < rows.size(); ++j) {
    if (rows[j].linear && !rows[j].mirror) add_linear(rows.slope(j), rows[j].limit, rows[j].equality);
    if (rows[j].c == nullptr) continue;
    add([&](double factor) {
      const auto scaled = [factor, c = *rows[j].c](const Vector& x, Vector& g) {
        const double value = c(x, g);
        g *= factor;
        return factor * value;
      };
      return NonlinearRow{scaled, rows[j].equality};
    });
  }
  problem.constraints = constraints;
  return problem;
}

}  // namespace

TEST_CASE("the hard cases get their right values") {
  const std::string method = GENERATE("r-alpha", "bundle", "emshor");
  for (const HardCase& hard : hard_cases) {
    Problem problem = hard.problem();
    const detail::Rows rows(problem);
    problem.f = [&, f = problem.f](const Vector& x, Vector& g) {
      REQUIRE(rows.box().holds(x));
      return f(x, g);
    };
    const Result result = solve(method, problem, {.check = CheckMode::on});
    CAPTURE(method, hard.name, hard.start, result.message);
    if (method == "emshor" && !problem.convex && !result.success()) continue;
    CHECK(result.success());
    CHECK(result.f == Near(hard.right, 1e-6 * std::max(1.0, std::abs(hard.right))));
    CHECK_FALSE(rows.broken_at(result.x));
    if (problem.convex) require_proof(problem, result);
    if (method == "bundle") CHECK(result.evaluations <= 300);
  }
}

TEST_CASE("a function that is not finite on its rows is solved when they are not bounds") {
  const std::string method = GENERATE("r-alpha", "bundle");
  for (const int seed : {1, 2, 3}) {
    const Problem problem = problem_of(concat(RAVINE_SOURCE_DIR "/tests/cases/gibbs.toml:rotate=", seed));
    const Result result = solve(method, problem);
    CHECK(result.f == Near(-104.4039515243, 1e-6));
    require_proof(problem, result);
  }
}

TEST_CASE("a long chain is proved") {
  const Problem problem = case_of("chain", 102);
  const Result result = solve(GENERATE("bundle", "r-alpha"), problem);
  CHECK(result.f == Near(28.223037213, 1e-6));
  require_proof(problem, result);
}

TEST_CASE("bundle does not race through rows that it has not met yet") {
  const Index n = GENERATE(82, 102, 122);
  const Problem problem = case_of("chain", n);
  double lowest = 0;
  const auto watch = [&](const Progress& progress) {
    lowest = std::min(lowest, progress.x.minCoeff());
    return true;
  };
  const Result result = solve("bundle", problem, {.callback = watch});
  CHECK(result.status == Status::certified);
  CHECK(result.evaluations < 2 * n);
  CHECK(lowest > -100);  // the chain is 2 long
}

TEST_CASE("the problems of Hock and Schittkowski are solved, however their rows are written") {
  const std::string method = GENERATE("r-alpha", "bundle");
  Random random(1);
  for (const std::string& name : expand_set(catalog().functions, "@constrained")) {
    Problem problem = problem_of(name);
    const double f_star = std::exchange(problem.f_star, std::nullopt).value();
    const Result plain = solve(method, problem), other = solve(method, disguised(problem, random));
    CAPTURE(method, name, plain.message, other.message);
    CHECK((plain.success() && other.status == plain.status && other.check == plain.check));
    CHECK(plain.f == Near(f_star, 1e-6));
    CHECK(other.f == Near(f_star, 1e-6));
    if (problem.convex) require_proof(problem, plain);
  }
}

TEST_CASE("planted programmes are solved and proved, and so are their infeasible twins", "[rough]") {
  const std::string method = GENERATE("r-alpha", "bundle");
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const bool infeasible = seed % 3 == 0;
    Problem problem = planted_programme(seed, infeasible).problem;
    if (seed % 2 == 0) problem = disguised(problem, random);
    const Result result = solve(method, problem);
    CAPTURE(method, seed, result.message);
    REQUIRE(
        (infeasible ? result.status == Status::infeasible : result.success() && std::abs(result.f) <= 1e-6));
    require_proof(problem, result);
  }
}

TEST_CASE("every method takes linear equalities and fixed variables") {
  const std::string method = GENERATE(from_range(catalog().methods.names()));
  Problem problem = problem_of("formula:f=x1^2+x2^2+x3^2+x4^2,convex=true");
  problem.constraints = {Bound{3, 2, 2}};
  problem.f_star = 4;
  if (GENERATE(false, true)) {
    problem.constraints.emplace_back(LinearRow{Vector{{1, 1, 1, 0}}, 3, 3});
    problem.constraints.emplace_back(LinearRow{Vector{{0.1, 0.1, 0.1, 0.7}}, 1.7, 1.7});
    problem.f_star = 7;
  }
  problem.x0 = Vector{{0.9, 0.2, 0.3, 0}};
  const Result result = solve(method, problem);
  CAPTURE(method, result.message);
  CHECK(result.success());
  CHECK(result.f == Near(*problem.f_star, 1e-6));
  CHECK((result.x[3] == 2 && result.violation <= 1e-14));

  for (const Index i : {0, 1, 2}) problem.constraints.emplace_back(Bound{i, 1, 1});
  CHECK(solve(method, problem).f == 7);
}

TEST_CASE("a chain of squares is met") {
  const std::string method = GENERATE("r-alpha", "bundle");
  // x[1] = 1.1 makes x[i] = 1.1^(2^(i − 1)) the least.
  const Index n = GENERATE(4, 8);
  Problem problem{.f = affine(Vector::Unit(n, n - 1), 0),
                  .x0 = Vector::Zero(n),
                  .convex = GENERATE(false, true),
                  .constraints = {Bound{0, 1.1}}};
  for (Index i = 0; i + 1 < n; ++i) {
    problem.constraints.emplace_back([i](const Vector& x, Vector& g) {
      g.segment(i, 2) << 2 * x[i], -1;
      return x[i] * x[i] - x[i + 1];
    });
  }
  const Result result = solve(method, problem);
  CAPTURE(method, n, problem.convex, result.message);
  CHECK(result.success());
  CHECK(result.f == Approx(std::pow(1.1, std::pow(2, n - 1))).epsilon(1e-6));
}

TEST_CASE("no method says converged at a maximum on the constraints") {
  const std::string method = GENERATE(from_range(catalog().methods.names()));
  const auto circle = [](const Vector& x, Vector& g) {
    g = 2 * x;
    return x.squaredNorm() - 1;
  };
  const Problem on_circle{
      .f = affine(Vector{{0, 1}}, 0), .x0 = Vector{{0, 1}}, .constraints = {NonlinearRow{circle, true}}};
  Problem from_centre = on_circle;
  from_centre.x0.setZero();
  Problem corner = case_of("corner");
  corner.x0.setZero();
  for (const auto& [problem, least] :
       {std::pair(on_circle, -1.0), {from_centre, -1}, {corner, -1}, {case_of("segment"), 0}}) {
    const Result result = solve(method, problem, {.max_iterations = 10000});
    CAPTURE(method, least, result.message);
    CHECK((result.success() ? result.f <= least + 1e-6 : method != "r-alpha" && method != "bundle"));
  }
}

TEST_CASE("only convex rows are proved infeasible, and the message names a broken one") {
  const std::string method = GENERATE("r-alpha", "bundle", "emshor");
  const auto disc = [](double centre) {
    return [centre](const Vector& x, Vector& g) {
      g = 2 * (x.array() - centre);
      return g.squaredNorm() / 4 - 1;
    };
  };
  Problem problem{
      .f = affine(Vector{{1, 2}}, 0),
      .x0 = Vector{{3, 0}},
      .convex = true,
      .constraints = {NonlinearRow{disc(0), false, "left disc"}, NonlinearRow{disc(2), false, "right disc"}}};
  const Result proved = solve(method, problem);
  CAPTURE(method, proved.message);
  CHECK((proved.status == Status::infeasible && proved.violation > 0));
  require_proof(problem, proved);
  problem.convex = false;
  const Result unknown = solve(method, problem);
  CHECK((unknown.status == Status::stalled && !unknown.certificate));
  CHECK_THAT(unknown.message, Says("no feasible point was found") && Says(" disc'"));

  problem.constraints = {Bound{0, 2}, Bound{.index = 0, .upper = 1}};
  require_proof(problem, solve(method, problem));
  problem.constraints = {NonlinearRow{affine(Vector::Ones(2), NAN), false, "log(x1) <= 1"}};
  CHECK_THAT(solve(method, problem).message, Says("log(x1) <= 1"));
}

TEST_CASE("subgradient projects on the bounds, at any n") {
  const Index n = 100000;
  const auto f = [](const Vector& x, Vector& g) {
    g = (x.array() - 2).sign();
    return (x.array() - 2).abs().sum();
  };
  Problem problem{.f = f,
                  .x0 = Vector::Constant(n, -5),
                  .convex = true,
                  .constraints = bounds(Vector::Zero(n), Vector::Ones(n)),
                  .f_star = n};
  const Result result = solve("subgradient", problem);
  CHECK((result.status == Status::target_reached && result.x.maxCoeff() <= 1));
}

TEST_CASE("SLSQP takes all kinds of rows") {
  if (!has_nlopt()) return;
  for (const char* name : {"hs21", "hs53", "hs71", "hs100"}) {
    const Problem problem = problem_of(name);
    const Result result = solve("nlopt-slsqp", problem);
    CAPTURE(name, result.message);
    CHECK(result.status == Status::converged);
    CHECK(result.f == Near(*problem.f_star, 1e-6));
  }
}

TEST_CASE("rows that do not fit the problem are refused") {
  Problem problem = problem_of("abs-linear", 2);
  for (const Function& row : std::vector<Function>{Bound{2, 0, 1}, Bound{0, NAN, 1},
                                                   LinearRow{Vector::Ones(3), 0, 1}, NonlinearRow{}}) {
    problem.constraints = {Bound{0, 0, 1}, row};
    CHECK_THROWS_WITH(solve("bundle", problem), Says("constraint 2"));
  }
}

}  // namespace ravine::test

#include "support/formulas.hpp"

namespace ravine::test {
namespace {

Problem formula(const std::string& text, std::optional<Index> n = {}) {
  return problem_of(Spec{"formula", {{"f", text}, {"convex", "true"}}}.text(), n);
}

std::string any_formula(Random& random, int depth, bool smooth) {
  if (depth == 0)
    return one_of(random,
                  {"x1", "x2", "x[3]", "0.7", "x1*x2", "sum(i=1..n, x[i]/i)", "prod(i=1..n, j=1..i, x[j])"});
  std::vector<std::string> patterns{"A+A",
                                    "A-A",
                                    "A*A",
                                    "A/(2+A^2)",
                                    "-A",
                                    "sin(A)",
                                    "cos(A)",
                                    "atan(A)",
                                    "exp(sin(A))",
                                    "tan(cos(A))",
                                    "log(1+A^2)",
                                    "sqrt(1+A^2)",
                                    "(2+sin(A))^cos(A)",
                                    "atan(A)^3",
                                    "sum(k=1..2, k*A)",
                                    "prod(k=1..3, sin(A+k))"};
  if (!smooth)
    patterns.insert(patterns.end(),
                    {"abs(A)", "max(A,A,A)", "min(A,A)", "max(k=1..5, sin(k*A))", "min(k=1..3, A*x[k])"});
  return filled(one_of(random, patterns), [&] { return any_formula(random, depth - 1, smooth); });
}

/// With its kinks at whole numbers. Some are convex only because two kinks cancel.
std::string convex_formula(Random& random, int depth) {
  if (depth == 0) {
    return one_of(random, {"x1-x2", "abs(x1+x3)", "-min(x2,1)", "sqrt(x1^2+x2^2)", "max(x1,0)-max(-x1,0)",
                           "2*abs(x2-x3)-abs(x3-x2)", "max(i=1..n, abs(x[i]))", "abs(x1)-max(x1,0)+x2",
                           "max(x1,x2)+min(x2,x1)", "abs(x3)^1.5", "max(0,abs(x2)-1)",
                           "sqrt(sum(i=1..n, (x[i]-1)^2))"});
  }
  return filled(one_of(random, {"A+A", "max(A,A)", "3*A", "max(A,0)^2", "-min(-A,-A,1)",
                                "log(exp(A/9)+exp(A/9))", "max(k=1..3, A+k*x[k])"}),
                [&] { return convex_formula(random, depth - 1); });
}

}  // namespace

TEST_CASE("formulas follow the rules of arithmetic") {
  const std::vector<std::pair<const char*, double>> cases{{"-x1^2", -4},
                                                          {"2^3^2", 512},
                                                          {"2**-1", 0.5},
                                                          {"5/6*6", 5},
                                                          {"1-2-3", -4},
                                                          {"8/2/2", 2},
                                                          {"2*-x_2", -6},
                                                          {"1e1+.5+2.E-1", 10.7},
                                                          {"2×x₁² − |x2−5| + 1e−1", 6.1},
                                                          {"cos(π)", -1},
                                                          {"sum(i=1..n, j=i..n, x[i]*x[j])", 19},
                                                          {"prod(i=1..n, x[i]) + prod(i=2..1, x[9])", 7},
                                                          {"sum(i=1..0, x[i])", 0},
                                                          {"max(i=1..7, -(i-5)^2) + min(3, x1, 4)", 2},
                                                          {"sum(i=1..n, (-1)^i*x[n+1-i])", -1},
                                                          {"max{x1, ||x2|-9|}", 6}};
  for (const auto& [text, expected] : cases) {
    CAPTURE(text);
    CHECK(value(formula(text, 2).f, Vector{{2, 3}}) == Approx(expected).epsilon(1e-14));
  }
  CHECK(formula("abs(x - 0.3)").n() == 1);
  CHECK(formula("x1 + sum(i=2..4, x[i])").n() == 4);
  CHECK(std::isnan(value(formula("max(1, log(x1), 2)").f, Vector{{-1}})));
  CHECK((formula("x1^2 + abs(x2)^3 + max(0, x1)^2").smooth && !formula("max(x1, x2)^2").smooth));
}

TEST_CASE("an error in a formula shows the place, and what was probably meant") {
  CHECK_THROWS_WITH(formula("x1 − sqr(x2)"),
                    "the formula: unknown function 'sqr'; did you mean 'sqrt'?\n  x1 − sqr(x2)\n       ^");
  const std::vector<std::pair<std::string, const char*>> cases{
      {"2x1", "needs '*'"},
      {"(x1", "expected ')'"},
      {"x1 +", "the formula ends"},
      {"x(1)", "square brackets"},
      {"x[0]", "indices start at 1"},
      {"sum(i=1..n, x[i+1])", "index 4 at i = 3 is out of the range 1..3"},
      {"sum(i=1..n, x[j])", "did you mean 'i'"},
      {"x[x1]", "must not depend on x"},
      {"x[1.5]", "whole number"},
      {"max(i=2..1, x1)", "empty"},
      {"x1 $ 2", "no meaning"},
      {"sum(x1)", "needs a range"},
      {"1e999", "range of a double"},
      {std::string(5000, '('), "limit of 200"},
      {std::string(5000, '-'), "limit of 200"},
      {"sum(i=1..1e5, j=1..1e9, x1)", "limit of 50000000"},
      {std::string(2'000'000, '1'), "at most 1048576"}};
  for (const auto& [text, message] : cases) CHECK_THROWS_WITH(formula(text, 3), Says(message));
  CHECK(value(formula(detail::join(std::vector<std::string>(100000, "x1"), "+")).f, Vector{{1}}) == 100000);
}

TEST_CASE("the papers' functions as formulas behave like the built-in ones") {
  const Options options{.eps = 1e-5, .radius = 5};
  CHECK(solve("emshor", formula("sum(i=1..n, i*abs(x[i]-1))", 5), options).iterations == 710);
  CHECK(solve("emshor", formula("sum(i=1..n, i*abs(x[i]-1))", 10), options).iterations == 3090);
  Problem trap = formula(
      "max(-10*x1-x2-1, 6*x1-9*x2-9, 10*x1-x2-1, -6*x1-9*x2-9, 10*x1+x2-1, -6*x1+9*x2-9, -10*x1+x2-1, "
      "6*x1+9*x2-9)");
  trap.x0 << 0, GENERATE(1, -1);
  CHECK(trap.active_gradients(trap.x0, 1e-9) == problem_of("trap").active_gradients(trap.x0, 1e-9));
  CHECK(solve("r-mu", trap).status == Status::stalled);
  CHECK(solve("r-mu", trap).x == trap.x0);
  CHECK(solve("r0", trap).f == Near(-1, 1e-6));
  CHECK(solve("r0", formula("sum(i=1..n, i*abs(x[i]-1))", 12)).f <= 1e-6);
}

TEST_CASE("the derivatives of random formulas agree with differences") {
  for (int seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const std::string text = any_formula(random, 1 + seed % 3, seed % 2 == 0);
    const Problem problem = formula(text, 3);
    const Vector x = 0.5 * random.normal(3), d = 1e-6 * random.normal(3);
    Vector g = 0 * x;
    const double f = problem.f(x, g);
    const double rise = value(problem.f, x + d) - value(problem.f, x - d);
    CAPTURE(seed, text);
    REQUIRE(rise == Near(2 * g.dot(d), 1e-12 * (1 + std::abs(f) + g.norm())));
    if (seed % 2 == 0) require_hessian_of_differences(problem, x, d);
  }
}

TEST_CASE("random convex formulas have true subgradients at their kinks") {
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const std::string text = convex_formula(random, seed % 3);
    const Problem problem = formula(text, 3);
    const Vector x =
        Vector::NullaryExpr(3, [&] { return std::array{-1.0, 0.0, 0.0, 1.0, 1.0, 2.0}.at(random.below(6)); });
    std::vector<Vector> G = problem.smooth ? std::vector<Vector>() : problem.active_gradients(x, 0);
    if (!problem.smooth) G.push_back(problem.least_gradient(x, 0, random.normal(3)));
    const double f = problem.f(x, G.emplace_back(Vector::Zero(3)));
    CAPTURE(seed, text, x);
    for (int trial = 0; trial < 10; ++trial) {
      const Vector d = 1e-3 * random.normal(3);
      const double ahead = value(problem.f, x + d);
      for (const Vector& g : G) REQUIRE(ahead >= f + g.dot(d) - 1e-13 * (1 + std::abs(f)));
    }
  }
}

TEST_CASE("an evaluation of a formula allocates nothing, at a kink either") {
  const Problem problem = formula("max(i=1..n, x[i]) - abs(x1) + sqrt(sum(i=1..n, x[i]^2))", 20);
  const Vector generic = Random(1).normal(20);
  Vector g = Vector::Zero(20);
  const Count before = allocations();
  problem.f(generic, g);
  problem.f(problem.x0, g);
  CHECK(allocations() == before);
}

}  // namespace ravine::test

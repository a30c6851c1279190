// Every function of the registry, checked from outside.
#include <ravine/testfuncs/transforms.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

void check_subgradients(const Function& f, const Vector& around, bool convex) {
  Random random(7);
  const Index n = around.size();
  for (int trial = 0; trial < 20; ++trial) {
    const Vector x = around + 0.5 * random.normal(n);
    Vector g = Vector::Zero(n);
    const double f_x = f(x, g);
    for (Index i = 0; i < n; ++i) {
      const Vector h = 1e-6 * Vector::Unit(n, i);
      CAPTURE(trial, i);
      REQUIRE((value(f, x + h) - value(f, x - h)) / 2e-6 == Near(g[i], 1e-6 * (g.norm() + std::abs(f_x))));
    }
    // The inequality is tried from the centre too, which often lies on a kink.
    for (const Vector& from : {x, around}) {
      g.setZero();
      const double f_from = f(from, g);
      const Vector y = from + random.normal(n) * std::pow(10, random.uniform(-3, 0.5));
      if (convex) REQUIRE(value(f, y) >= f_from + g.dot(y - from) - 1e-12 * (1 + std::abs(f_from)));
    }
  }
}

}  // namespace

TEST_CASE("every function has true subgradients, and the optimum that it states") {
  const std::string name = GENERATE(from_range(catalog().functions.names()));
  if (catalog().functions.at(name).n == 0) return;  // the fits have tests of their own
  const Problem problem = problem_of(name + GENERATE("", ":rotate=5"));
  CAPTURE(name);
  for (const Vector& around : {problem.x0, problem.x_star.value_or(problem.x0)}) {
    check_subgradients(problem.f, around, problem.convex && !problem.is_saddle());
    for (const Function& constraint : problem.constraints)
      check_subgradients(constraint, around, problem.convex);
  }
  if (problem.hessian) {
    const Vector x = problem.x0 + 0.1 * Random(1).normal(problem.n()),
                 d = 1e-6 * Random(2).normal(problem.n());
    Matrix H = Matrix::Zero(x.size(), x.size());
    Vector above = 0 * x, below = 0 * x;
    problem.hessian(x, H);
    problem.f(x + d, above);
    problem.f(x - d, below);
    CHECK((above - below).isApprox(2 * H * d, 1e-6));
  }
  if (!problem.x_star) return;
  CHECK(value(problem.f, *problem.x_star) == Near(*problem.f_star, 1e-10 * (1 + std::abs(*problem.f_star))));
  if (problem.radius) CHECK((problem.x0 - *problem.x_star).norm() <= *problem.radius);
}

TEST_CASE("the merit functions combine the residuals as their names say") {
  const Vector S{{-0.1, 0.2716, 0.025}};  // at the start
  const std::map<std::string, double> merits{{"max-square", S[1] * S[1]},
                                             {"max-abs", S[1]},
                                             {"sum-abs", S.lpNorm<1>()},
                                             {"sum-square", S.squaredNorm()}};
  for (const auto& [merit, f] : merits) {
    const Problem problem = problem_of("system-3x3:merit=" + merit);
    CHECK(value(problem.f, problem.x0) == Approx(f));
    CHECK(value(problem.f, Vector{{2.5, -2.5, 1}}) == Near(0, 1e-15));
    check_subgradients(problem.f, problem.x0, false);
  }
}

TEST_CASE("the active gradients at a minimiser are subgradients, and give the slope along any direction") {
  Random random(1);
  for (const std::string& function : expand_set(catalog().functions, "@convex:rotate=1")) {
    const Problem problem = problem_of(function);
    if (!problem.x_star || !(problem.active_gradients || problem.least_gradient)) continue;
    const Vector& x = *problem.x_star;
    const Vector d = random.normal(problem.n());
    double slope = problem.least_gradient ? problem.least_gradient(x, 1e-9, -d).dot(d) : -INFINITY;
    if (problem.active_gradients) {
      for (const Vector& g : problem.active_gradients(x, 1e-9)) slope = std::max(slope, g.dot(d));
    }
    CAPTURE(function);
    CHECK((value(problem.f, x + 1e-7 * d) - value(problem.f, x)) / 1e-7 ==
          Near(slope, 1e-4 * (1 + std::abs(slope))));
  }
}

TEST_CASE("the weights are those of the papers") {
  CHECK(value(problem_of("abs-linear", 4).f, Vector::Zero(4)) == 10);
  CHECK(value(problem_of("abs-linear:first=0", 4).f, Vector::Zero(4)) == 6);
  CHECK(value(problem_of("abs-pow2", 4).f, Vector::Zero(4)) == 15);
  CHECK(value(problem_of("abs-geometric", 3).f, Vector::Zero(3)) == Approx(91.0 / 36));
  CHECK_THROWS_WITH(problem_of("abs-pow2", 2000), Says("overflows"));
}

TEST_CASE("rotations and permutations keep values and distances, and a seeded start stays in the ball") {
  const Index n = GENERATE(1, 2, 9);
  const Problem plain = problem_of("abs-pow2:start=1", n);
  CHECK((plain.x0 - *plain.x_star).norm() <= *plain.radius);
  CHECK((plain.x0 != problem_of("abs-pow2:start=2", n).x0));
  CHECK((plain.x0 == problem_of("abs-pow2:start=1", n).x0));
  for (const Problem& turned : {problem_of("abs-pow2:start=1,rotate=1", n), perturbed(plain, 1)}) {
    CHECK(value(turned.f, turned.x0) == Approx(value(plain.f, plain.x0)).epsilon(1e-13));
    CHECK((turned.x0 - *turned.x_star).norm() == Approx((plain.x0 - *plain.x_star).norm()).epsilon(1e-13));
    if (n == 9) CHECK((turned.x0 - plain.x0).norm() > 0.1);
  }
}

}  // namespace ravine::test

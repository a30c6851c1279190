#include <Eigen/LU>

#include <ravine/solvers/bundle.hpp>
#include <ravine/solvers/problem/point.hpp>

#include "support/helpers.hpp"
#include "support/textbook.hpp"

namespace ravine::test {
namespace {

/// Runs the method without telling it f*, and checks that it gets there.
Result solve_untold(const std::string& method, const std::string& function, std::optional<Index> n = {}) {
  Problem problem = problem_of(function, n);
  const double f_star = std::exchange(problem.f_star, std::nullopt).value();
  Result result = solve(method, problem);
  CAPTURE(method, function, result.message);
  CHECK(result.success());
  CHECK(result.check == (problem.convex ? CheckStatus::proved : CheckStatus::passed));
  CHECK(result.f == Near(f_star, 1e-6));
  return result;
}

double mean_evaluations_on_convex(const std::string& method, const std::string& variant) {
  std::vector<double> counts;
  for (const std::string& name : expand_set(catalog().functions, "@standard")) {
    if (problem_of(name).convex)
      counts.push_back(static_cast<double>(solve_untold(method, name + variant).evaluations));
  }
  REQUIRE(counts.size() == 23);
  return std::exp(Eigen::Map<Eigen::ArrayXd>(counts.data(), 23).log().mean());
}

}  // namespace

TEST_CASE("bundle takes the steps of its formulas") {
  const std::string function = GENERATE("shor", "rosen-suzuki", "chained-lq:start=1", "abs-linear:rotate=1");
  Problem problem = problem_of(function);
  std::vector<detail::Point> points;
  problem.f = [&points, f = problem.f](const Vector& x, Vector& g) {
    const double value = f(x, g);
    points.push_back({x, g, value});
    return value;
  };
  REQUIRE(bundle(problem, {.max_iterations = 10}).evaluations == 11);

  textbook::Bundle plain(points[0].x, points[0].f, points[0].g);
  for (std::size_t k = 1; k < points.size(); ++k) {
    // The method solves for a t within a tenth of its own, and the length of a step grows with t.
    const Vector d = points[k].x - plain.x;
    const auto length = [&](const Vector& v) { return plain.space.B.lu().solve(v).norm(); };
    double low = 0.9 * plain.t, high = 1.1 * plain.t;
    for (int halving = 0; halving < 35; ++halving)
      (length(plain.step((low + high) / 2)) < length(d) ? low : high) = (low + high) / 2;
    CAPTURE(function, k);
    REQUIRE(plain.step(low).isApprox(d, 1e-6));
    plain.take(low, points[k].f, points[k].g, BundleOptions().alpha);
  }
}

TEST_CASE("bundle proves the convex standard problems in few evaluations") {
  CHECK(mean_evaluations_on_convex("bundle", GENERATE("", ":rotate=1", ":start=1", ":start=2,rotate=2")) <=
        40);
}

TEST_CASE("r-alpha is proved on the convex standard problems, and its check costs little") {
  CHECK(mean_evaluations_on_convex("r-alpha", "") <= 180);
}

TEST_CASE("bundle reaches f* on the nonconvex standard problems") {
  for (const std::string& name : expand_set(catalog().functions, "@standard")) {
    if (problem_of(name).convex) continue;
    for (const char* variant : {"", ":rotate=1"})
      CHECK(solve_untold("bundle", name + variant).status == Status::converged);
    CHECK(solve_untold("bundle:alpha=1", name).status == Status::converged);
  }
}

TEST_CASE("bundle ends within eps on a curved kink, whatever the rounding") {
  for (const char* function : {"hs78", "brown2", "colville1"}) {
    for (std::uint64_t repeat = 1; repeat <= 20; ++repeat) {
      const auto [problem, result] =
          run_case(catalog(), {.function = function, .method = "bundle", .repeat = repeat});
      const double gap = result.f - *problem.f_star;
      CAPTURE(function, repeat);
      CHECK(result.status == Status::converged);
      CHECK(gap <= 1e-6);
    }
  }
}

TEST_CASE("bundle solves both chained crescents in 1000 variables, without the help of the check") {
  for (const char* function : {"chained-crescent-1", "chained-crescent-2"}) {
    const Result result = bundle(problem_of(function, 1000), {.check = CheckMode::off});
    CAPTURE(function, result.message);
    CHECK((result.status == Status::converged && result.f <= 1e-6));
  }
}

TEST_CASE("dilation takes bundle down ravines that hold up the classical method") {
  CHECK(solve_untold("bundle", "abs-linear", 50).evaluations <= 100);
  const Result dilated = solve_untold("bundle", "abs-pow2:rotate=1", 20);
  CHECK((dilated.status == Status::certified && dilated.evaluations <= 80));
  CHECK(dilated.certificate->cuts.size() <= 21);
  solve_untold("bundle", "abs-pow2:rotate=1", 28);

  const auto bowl = [](const Vector& x, Vector& g) {
    const Eigen::ArrayXd curvatures = Eigen::pow(10, Eigen::ArrayXd::LinSpaced(x.size(), 0, 8));
    g = 2 * curvatures * x.array();
    return x.dot(g) / 2;
  };
  const Problem problem{.f = bowl, .x0 = Vector::Ones(30), .convex = true};
  const Result quick = bundle(problem);
  CHECK(quick.status == Status::certified);
  CHECK(bundle(problem, {.max_evaluations = 2 * quick.evaluations}, {.alpha = 1}).status ==
        Status::evaluation_limit);
  CHECK(mean_evaluations_on_convex("bundle:alpha=1", "") <= 40);
  CHECK_THROWS_WITH(bundle(problem, {}, {.alpha = 0.5}), Says("alpha"));
}

}  // namespace ravine::test

// Small general functions of the kinds that break solvers.
#include <ravine/solvers/core/numbers.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

const std::vector<std::string> general_methods{"emshor", "emshor:cuts=deep", "ellipsoid-b:alpha=approx",
                                               "ellipsoid-h"};

}  // namespace

TEST_CASE("one variable is enough") {
  const std::string method = GENERATE(from_range(general_methods));
  const Result result = solve(method, sum_of_abs(Matrix{{1}}, Vector{{0.3}}));
  CAPTURE(method, result.message);
  CHECK(result.success());
  CHECK(result.f <= 1e-6);
}

TEST_CASE("a step to where f is NaN is taken back") {
  const std::string method = GENERATE(from_range(general_methods));
  const Index n = GENERATE(1, 2, 5);
  const auto barrier = [](const Vector& x, Vector& g) {
    g = 1 - x.array().inverse();
    return (x.array() - x.array().log()).sum();
  };
  const Result result =
      solve(method, {.f = barrier, .x0 = Vector::Constant(n, 3), .convex = true}, {.radius = 10 * n});
  CAPTURE(method, n, result.message);
  CHECK(result.success());
  CHECK(result.f == Near(n, 1e-6));
}

TEST_CASE("a function that is NaN everywhere is given up at once") {
  const std::string method = GENERATE(from_range(general_methods));
  const Result result = solve(method, {.f = affine(Vector::Ones(2), NAN), .x0 = Vector::Zero(2)});
  CAPTURE(method);
  CHECK(result.status == Status::not_finite);
  CHECK(result.evaluations <= 2);
}

TEST_CASE("a start at the minimiser takes no iteration") {
  const std::string method = GENERATE(from_range(general_methods));
  Problem problem = sum_of_abs(Matrix::Identity(3, 3), Vector::Zero(3));
  problem.convex = GENERATE(false, true);
  const Result result = solve(method, problem);
  CAPTURE(method);
  CHECK(result.success());
  CHECK(result.iterations == 0);
}

TEST_CASE("a function with no lower bound is unbounded") {
  const std::string method = GENERATE(from_range(general_methods));
  const auto slope = [](const Vector& x, Vector& g) {
    g << 1, detail::sign(x[1]);
    return x[0] + std::abs(x[1]);
  };
  const Vector x0 = GENERATE(Vector{{0, 0}}, Vector{{1, 1}});
  const Result result = solve(method, {.f = slope, .x0 = x0, .convex = GENERATE(false, true)});
  CAPTURE(method, x0, result.message);
  CHECK(result.status == Status::unbounded);
}

}  // namespace ravine::test

#include <numbers>

#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("the Lovasz numbers of cycles and of the Petersen graph are proved") {
  const std::string method = GENERATE("bundle", "r-alpha");
  const auto proved = [&](const Problem& problem) {
    const Result result = solve(method, problem);
    CHECK(result.check == CheckStatus::proved);
    return result.f;
  };
  CHECK(proved(problem_of("lovasz", 5)) == Near(std::sqrt(5), 1e-6));
  for (const int n : {3, 7, 15}) {
    const double c = std::cos(std::numbers::pi / n);
    CHECK(proved(problem_of("lovasz", n)) == Near(n * c / (1 + c), 1e-6));
  }
  CHECK(proved(problem_of("lovasz", 8)) == Near(*problem_of("lovasz", 8).f_star, 1e-6));
  CHECK(proved(problem_of(RAVINE_SOURCE_DIR "/docs/examples/functions/graph.toml")) == Near(4, 1e-6));
}

TEST_CASE("the convex applied problems are proved by two methods that agree") {
  const std::string name = GENERATE(from_range(expand_set(catalog().functions, "@applied:seed=2")));
  const Problem problem = problem_of(name);
  const Result quick = solve("bundle", problem), usual = solve("r-alpha", problem);
  CAPTURE(name, quick.message, usual.message);
  REQUIRE(problem.convex != name.starts_with("chebyshev"));
  if (!problem.convex) return;
  CHECK((quick.check == CheckStatus::proved && usual.check == CheckStatus::proved));
  CHECK(quick.f == Near(problem.f_star.value_or(usual.f), 1e-6));
}

}  // namespace ravine::test

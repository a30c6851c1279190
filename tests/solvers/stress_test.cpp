// Seeded convex problems with known optima. No success may be wrong, and every certificate must verify.
#include <iostream>

#include <ravine/experiments/verify.hpp>

#include "support/helpers.hpp"
#include "support/planted.hpp"

namespace ravine::test {
namespace {

/// Returns how many runs each verdict of the check had.
std::map<CheckStatus, int> stress(const std::string& method, int count) {
  std::map<CheckStatus, int> verdicts;
  for (int seed = 0; seed < count; ++seed) {
    const Planted planted = planted_convex(seed);
    const Result result = solve(method, planted.problem, {.eps = planted.eps});
    CAPTURE(method, seed, result.message);
    if (result.success()) REQUIRE(planted.gap(result.x) <= planted.eps);
    if (result.certificate) REQUIRE(verify(planted.problem, *result.certificate).holds);
    ++verdicts[result.check];
  }
  return verdicts;
}

}  // namespace

TEST_CASE("no proof is wrong on a sample of planted problems") {
  // In about 3 % of them the rounding error of f is above eps.
  for (const char* method : {"bundle", "r-alpha"}) CHECK(stress(method, 1500)[CheckStatus::proved] > 1425);
  for (const char* method : {"bfgs", "r0", "sdg:step=estimate"})
    CHECK(stress(method, 200)[CheckStatus::proved] > 100);
}

TEST_CASE("a level step that rounding takes back is not made again") {
  const auto [method, seed] = GENERATE(std::pair("r-alpha", 50018), std::pair("bundle", 242860));
  const Planted planted = planted_convex(seed);
  const Result result = solve(method, planted.problem, {.eps = planted.eps});
  CHECK(result.evaluations < 1000);
  if (result.success()) CHECK(planted.gap(result.x) <= planted.eps);
#ifdef __x86_64__
  // The seeds were found with this processor's rounding. Elsewhere the runs may never meet such a step.
  CHECK(result.status == Status::precision_limit);
#endif
}

TEST_CASE("planted problems leave memory intact", "[rough]") {
  CHECK(stress(GENERATE("bundle", "r-alpha"), 30)[CheckStatus::proved] > 25);
}

TEST_CASE("no proof is wrong on 100,000 planted problems", "[.stress]") {
  const std::string method = GENERATE("bundle", "r-alpha");
  for (const auto& [verdict, count] : stress(method, 100000))
    std::cout << method << ": " << count << " " << to_string(verdict) << "\n";
}

}  // namespace ravine::test

#include <ravine/testfuncs/check.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

std::map<std::string, CheckResult> findings(const Problem& problem) {
  std::map<std::string, CheckResult> found;
  for (const CheckResult& result : check_problem(problem)) {
    if (result.outcome == CheckResult::Outcome::finding) found.emplace(result.check, result);
  }
  return found;
}

}  // namespace

TEST_CASE("check raises no false alarm on any built-in function") {
  std::vector<std::string> functions =
      expand_set(catalog().functions,
                 GENERATE("@papers", "@standard", "@papers:rotate=1", "@convex:start=1", "@constrained"));
  for (const std::string& function : functions) {
    const auto found = findings(problem_of(function));
    CAPTURE(function, found.empty() ? "" : found.begin()->first + ": " + found.begin()->second.message);
    CHECK(found.empty());
  }
}

TEST_CASE("check finds a wrong component, a jump, a wrong slope at a kink and each false claim") {
  const Problem right = problem_of("abs-linear", 4);
  const auto spoilt = [&](const std::function<double(const Vector&, Vector&)>& change) {
    Problem problem = right;
    problem.f = [=](const Vector& x, Vector& g) {
      const double f = right.f(x, g);
      return f + change(x, g);
    };
    return findings(problem);
  };
  CHECK(spoilt([](const Vector&, Vector& g) { return 0 * (g[2] *= 1.001); }).at("differences").component ==
        3);
  CHECK_THAT(spoilt([](const Vector& x, Vector&) { return x[0] > 0.1 ? 0.01 : 0; }).at("lines").message,
             Says("jumps"));
  CHECK(spoilt([](const Vector& x, Vector& g) { return 0 * (g[1] += x[1] == 1 ? 3 : 0); })
            .at("convexity")
            .component == 2);

  const auto claiming = [&](const std::function<void(Problem&)>& claim) {
    Problem problem = right;
    problem.x_star.reset();
    claim(problem);
    return findings(problem);
  };
  CHECK_THAT(claiming([](Problem& p) { p.f_star = 0.01; }).at("fstar").message, Says("below"));
  CHECK_THAT(claiming([](Problem& p) { p.f_star = -0.01; }).at("fstar").message, Says("above"));
  CHECK(claiming([](Problem& p) { p.radius = 1.9; }).count("radius") == 1);
  CHECK(claiming([](Problem& p) { p.x_star = p.x0; }).count("xstar") == 1);

  CHECK(findings(problem_of("formula:f=1-cos(x1/1e5)")).empty());
  CHECK(findings(problem_of(R"(formula:f="sum(i=1..n-1,x[i]^2)-x[n]^2",convex=true)", 30))
            .at("convexity")
            .component == 30);
  const Answer answer = command({"check", "--formula", "x1^2 - x2^2", "--convex"});
  CHECK(answer.status == 1);
  CHECK_THAT(answer.out, Says("in component 2, at x = ("));
}

}  // namespace ravine::test

// Problems whose start or answer lies where the formula, or the claim of convexity, breaks down.
#include <ravine/experiments/verify.hpp>

#include "support/formulas.hpp"

namespace ravine::test {
namespace {

/// A function of three variables from 0, with its constraints as the inside of a TOML list.
Problem written(const std::string& f, const std::string& constraints, bool convex = true) {
  return from_file(concat("n = 3\nf = '", f, "'\nconvex = ", convex ? "true" : "false", "\nconstraints = [",
                          constraints, "]\n"));
}

void require_proved(const Problem& problem, double right) {
  for (const char* method : {"r-alpha", "bundle"}) {
    const Result result = solve(method, problem);
    CAPTURE(method, result.message);
    CHECK(std::abs(result.f - right) <= 1e-6);
    REQUIRE(result.check == CheckStatus::proved);
    CHECK(verify(problem, *result.certificate).holds);
  }
}

const std::string simplex = "'x[i] >= 0 for i=1..3', 'x1 + x2 + x3 <= 2'";

}  // namespace

TEST_CASE("roots that are 0 at the start do not make it a minimum", "[rough]") {
  require_proved(written("-sqrt(x1*x2)", simplex), -1);
  require_proved(written("-(sqrt(x1) + sqrt(x2))^2", simplex), -4);
  require_proved(written("-x1^0.3*x2^0.7", simplex), -std::pow(0.6, 0.3) * std::pow(1.4, 0.7));
  require_proved(written("-(x1*x2)^0.2", simplex), -1);
  require_proved(written("10*sqrt(x3^2) - sqrt(x1*x2)", simplex), -1);
  require_proved(written("-sqrt(-x1*x2)", "'-1 <= x1 <= 0', '0 <= x2 <= 4'"), -2);
  require_proved(written("x1 + x2", "'x1 >= 0', 'x2 >= 0', 'sqrt(x1)*sqrt(x2) >= 1'"), 2);
}

TEST_CASE("roots that are 0 at a minimum still prove it") {
  const std::string r = GENERATE("sqrt(x1^2 + x2^2)", "sqrt((x1 - 3)^2 + x2^2)");
  for (const std::string& f :
       {r, concat(r, " - log(1 + ", r, ")"), concat("log((exp(", r, ") + exp(-", r, "))/2)")}) {
    Problem problem = written(f, "");
    problem.x0[0] = r.find('3') == std::string::npos ? 0 : 3;
    require_proved(problem, 0);
  }
  require_proved(written("x1 + x2 - sqrt(x1*x2)", simplex), 0);
}

TEST_CASE("a fixed variable may have an infinite slope") {
  require_proved(written("-sqrt(x1) - sqrt(x2) - sqrt(x3)", simplex + ", 'x3 <= 0'"), -2);
  require_proved(written("x1", "'x3 = 0', 'x1^2 + x2^2 - sqrt(x3) <= 1'"), -1);
}

TEST_CASE("a lone cut proves nothing until points close by agree with it", "[rough]") {
  const auto [f, constraints] = GENERATE(std::pair("-x1^2 - x2^2", "'-1 <= x[i] <= 2 for i=1..3'"),
                                         std::pair("(x1 - 0.1)^2 + x2^2", "'x1^2 + x2^2 >= 1'"),
                                         std::pair("x1 + x2", "'x1*x2 >= 1', '0 <= x[i] <= 10 for i=1..3'"));
  const Result result = solve(GENERATE("r-alpha", "bundle"), written(f, constraints));
  CHECK((result.status == Status::stalled && result.check == CheckStatus::refuted && !result.certificate));
  CHECK_THAT(result.message, Says("not convex"));
}

TEST_CASE("a start where the rows are flat in a variable still leads to a feasible point") {
  // The smallest interval about 9 and 11, with its radius squared.
  const Problem problem = written("x3", "'(x1 - 9)^2 <= x3^2', '(x1 - 11)^2 <= x3^2', 'x3 >= 0'", false);
  const Result result = solve(GENERATE("r-alpha", "bundle"), problem);
  CHECK((result.success() && std::abs(result.f - 1) <= 1e-6));
}

TEST_CASE("a run that rounding stops far out says that f may be unbounded") {
  const Result result = solve(GENERATE("r-alpha", "bundle"), written("x1 + x2^2", "'x1 + x2 + x3 = 1'"));
  CHECK_FALSE(result.success());
  CHECK((result.status == Status::unbounded || result.message.find("unbounded") != std::string::npos));
}

}  // namespace ravine::test

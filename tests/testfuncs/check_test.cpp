#include <ravine/testfuncs/check.hpp>

#include "support/formulas.hpp"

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

TEST_CASE("check finds a kink in a function that claims to be smooth, and names the point") {
  const auto claimed_smooth = [](const std::string& f) {
    Problem problem = plain_formula(f);
    problem.smooth = true;
    problem.smooth_by_form = false;
    return findings(problem);
  };
  // Each with a function that is 0 at its kinks.
  const std::vector<std::pair<const char*, const char*>> kinked{
      {"abs(x1)", "x1"},
      {"x1^2 + abs(x2 - 0.37)", "x2 - 0.37"},
      {"100*x1^2 + 0.01*abs(x1 - 0.37)", "x1 - 0.37"},
      {"1e-8*abs(x1 - 0.37)", "x1 - 0.37"},
      {"1e9 + abs(x1 - 0.37)", "x1 - 0.37"},
      {"max(x1^2 + x2^2, 0.7)", "x1^2 + x2^2 - 0.7"},
      {"min(exp(x1), x2 + 1.3)", "exp(x1) - x2 - 1.3"},
      {"sqrt(abs(x1 - 0.37))", "x1 - 0.37"},
      {"sqrt(x1^2 + x2^2 + x3^2)", "abs(x1) + abs(x2) + abs(x3)"}};
  for (const auto& [f, zero] : kinked) {
    CAPTURE(f);
    const auto found = claimed_smooth(f);
    REQUIRE(found.contains("smoothness"));
    CHECK(value(plain_formula(zero).f, found.at("smoothness").point) == Near(0, 1e-10));
  }
  for (const char* f :
       {"max(0, x1 - 0.37)^2 + max(0, x2)^2", "min(abs(x1), 0.5)*(abs(x1) - min(abs(x1), 0.5)/2)",
        "min(abs(x1), 1e-6)*(1e6*abs(x1) - 1e6*min(abs(x1), 1e-6)/2)", "abs(x1)^1.5 + abs(x2 - 0.37)^1.01",
        "x1*abs(x1)", "sqrt(x1^2 + 1e-18)", "log(exp(100*x1) + exp(100*x2))", "sin(1000*x1)*x2",
        "sin(x1)^2 + cos(x1)^2", "(x1 + 1e8 - 1e8)^2", "1/(x1 - 0.37)", "1/x1^2", "log(abs(x1 - 0.37))",
        "tan(3*x1)", "sqrt(x1) + x2*log(x2)", "exp(50*x1^2)", "3*x1 - x2"}) {
    CAPTURE(f);
    CHECK(!claimed_smooth(f).contains("smoothness"));
  }
  CHECK(findings(problem_of("formula:f=abs(x1)")).empty());
}

TEST_CASE("check says where the convexity came from, also after a change of variables or of the start") {
  Catalog own = catalog();
  own.functions.add({.name = "reasoned", .n = 2, .make = [](Index n, const Arguments&) {
                       Problem problem = problem_of("abs-linear", n);
                       problem.convexity = "derived by hand";
                       return problem;
                     }});
  const auto said = [&](const char* function) {
    return rows_of(command({"check", "--function", function, "--format", "csv"}, own).out)
        .at(2)
        .at("message");
  };
  CHECK(said("reasoned:rotate=1,start=2").starts_with("derived by hand; the subgradient inequality holds"));
  CHECK(said("abs-linear").starts_with("declared; "));
  CHECK(said("rosenbrock") == "not declared");
}

}  // namespace ravine::test

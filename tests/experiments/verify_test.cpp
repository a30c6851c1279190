// `verify` on certificates that are made by hand, and so share nothing with a solver.
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/constraints.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

const std::string examples = RAVINE_SOURCE_DIR "/docs/examples/";

Problem formula_under(const std::string& f, const std::string& constraints = "", bool convex = true) {
  Spec spec{"formula", {{"f", f}, {"convex", convex ? "true" : "false"}}};
  if (!constraints.empty()) spec.values.emplace_back("constraints", constraints);
  return problem_of(spec.text());
}

Certificate by_hand() { return parse_certificate(read_file(examples + "by-hand.json")); }

Certificate::Cut cut_of(const std::string& of, const Function& function, const Vector& x, double weight) {
  Certificate::Cut cut{of, x, 0, Vector::Zero(x.size()), weight};
  cut.value = function(x, cut.gradient);
  return cut;
}

/// Why the claim fails, or "holds".
std::string verdict(const Problem& problem, const Certificate& certificate) {
  const Verification verification = verify(problem, certificate);
  return verification.holds ? "holds" : verification.message;
}

bool python_accepts(const Certificate& certificate) {
  return checker_accepts(certificate_text(certificate, ""));
}

}  // namespace

TEST_CASE("a certificate that is changed in any way is rejected, with the reason") {
  const Problem problem = formula_under("abs(x1 - 1) + x2", "x2 >= 0");
  REQUIRE(verdict(problem, by_hand()) == "holds");
  using C = Certificate;
  const std::vector<std::pair<void (*)(C&), const char*>> changes{
      {[](C& c) { c.cuts[0].value += 1e-12; }, "the value at cut 1 is given as"},
      {[](C& c) { c.cuts[0].value = NAN; }, "the value at cut 1 is given as nan"},
      {[](C& c) { c.cuts[2].value = 1e-300; }, "the value at cut 3"},
      {[](C& c) { c.cuts[1].gradient[1] += 1e-12; }, "component 2 of the gradient at cut 2"},
      {[](C& c) { c.cuts[1].gradient[1] = NAN; }, "the gradient of cut 2 is not finite"},
      {[](C& c) { c.cuts[1].weight = std::nextafter(0.5, 1); }, "only within a radius of 0"},
      {[](C& c) { c.cuts[1].weight = -0.5; }, "the weight of cut 2 is -0.5"},
      {[](C& c) { c.cuts[1].weight = INFINITY; }, "the weight of cut 2 is inf"},
      {[](C& c) { c.cuts[0].weight = c.cuts[1].weight = 0; }, "no cut of f has a positive weight"},
      {[](C& c) { c.cuts.clear(); }, "no cut of f"},
      {[](C& c) { c.cuts.resize(2000, C::Cut(c.cuts[0])); }, "the limit for this problem is 1010"},
      {[](C& c) { c.cuts[1].x[0] = 3; }, "the value at cut 2"},
      {[](C& c) { c.cuts[1].x[1] = -1; }, "cut 2 lies outside the bounds"},
      {[](C& c) { c.cuts[2].x[0] = 1; }, "its point must be 0"},
      {[](C& c) { c.cuts[1].x = Vector::Zero(3); }, "the point of cut 2 has 3 components"},
      {[](C& c) { c.cuts[2].of = "constraint 1"; }, "needs the upper limit of constraint 1 ('x2 >= 0')"},
      {[](C& c) { c.cuts[2].of = "constraint 2"; }, "neither f nor one of the problem's 1 constraints"},
      {[](C& c) { c.cuts[2].of = "constraint 0 from below"; }, "neither f nor"},
      {[](C& c) { c.cuts[2].of = ""; }, "neither f nor"},
      {[](C& c) { c.f = -1; }, "the value at x is given as -1"},
      {[](C& c) { c.x[0] = 2, c.f = 1; }, "lie 1 below f, which is more than the gap of 0"},
      {[](C& c) { c.x[1] = c.f = -1; }, "x is not feasible"},
      {[](C& c) { c.gap = NAN; }, "the gap must be"},
      {[](C& c) { c.radius = -1; }, "the radius must be"},
      {[](C& c) { c.claim = C::Claim::infeasible; }, "cut 1 is of f"}};
  for (const auto& [change, reason] : changes) {
    Certificate changed = by_hand();
    change(changed);
    CHECK_THAT(verdict(problem, changed), Says(reason));
  }
  CHECK_THAT(verdict(formula_under("abs(x1 - 1) + 2*x2", "x2 >= 0"), by_hand()), Says("gradient at cut 1"));
  CHECK_THAT(verdict(formula_under("abs(x1 - 1) + x2", "x2 >= -1"), by_hand()), Says("value at cut 3"));
  CHECK_THAT(verdict(formula_under("abs(x1 - 1) + x2", "x2 >= 0", false), by_hand()),
             Says("not declared convex"));
}

TEST_CASE("the sums of a certificate are exact to the last bit, as are those of the checker in the docs") {
  // A floor with the slope ‖(3, 4)‖ = 5 times the scale, which uses up the gap at the radius 2.
  for (const double scale : {1.0, 0x1p-1000, 0x1p1000}) {
    const Problem plane{.f = affine(scale * Vector{{3, 4}}, 0), .x0 = Vector::Zero(2), .convex = true};
    Certificate certificate{.x = plane.x0, .gap = 10 * scale, .radius = 2};
    certificate.cuts = {cut_of("f", plane.f, Vector{{1, -7}}, 0.1),
                        cut_of("f", plane.f, Vector{{5, 2}}, 1e-300)};
    CHECK((verify(plane, certificate).holds && python_accepts(certificate)));
    certificate.radius = std::nextafter(2.0, 3);
    CHECK((!verify(plane, certificate).holds && !python_accepts(certificate)));
  }
}

TEST_CASE("a value that differs in the last bit passes only if the claim is true of the function's own") {
  const Problem problem = formula_under("abs(x1) + 1");
  Certificate certificate{.x = Vector::Constant(1, 0x1p-52), .f = 1 + 0x1p-52, .gap = 0, .radius = 1};
  for (const double x : {-0.5, 0.5}) {
    certificate.cuts.push_back(cut_of("f", problem.f, Vector::Constant(1, x), 1));
    certificate.cuts.back().value += 0x1p-52;
  }
  CHECK_THAT(verdict(problem, certificate), Says("the file's own numbers would do"));
  certificate.gap = 0x1p-52;
  CHECK(verdict(problem, certificate) == "holds");
}

TEST_CASE("a cut is charged for the rounding of its value, so a far one forges nothing") {
  const Vector near = Vector::Constant(1, 500), far = Vector::Constant(1, 1e20);
  const Problem kink = formula_under("abs(x1 - 1000)");
  const Certificate optimal{.x = near,
                            .f = 500,
                            .radius = 1e9,
                            .cuts = {cut_of("f", kink.f, far, 1), cut_of("f", kink.f, near, 1)}};
  CHECK_THAT(verdict(kink, optimal), Says("rounding"));

  const Problem fenced = formula_under("x1", "abs(x1 - 1000) <= 1");
  const Function& row = fenced.constraints[0];
  const Certificate infeasible{
      .claim = Certificate::Claim::infeasible,
      .x = near,
      .radius = 1e9,
      .cuts = {cut_of("constraint 1", row, far, 1), cut_of("constraint 1", row, near, 1)}};
  CHECK_THAT(verdict(fenced, infeasible), Says("rounding"));
  CHECK((!python_accepts(optimal) && !python_accepts(infeasible)));
  CHECK_THAT(verify(formula_under("abs(x1 - 1) + x2", "x2 >= 0"), by_hand()).message, Says("charged"));
}

TEST_CASE("a function may return another subgradient, if the claim can be established with it") {
  const auto kinked = [](double at_kink) {
    const auto f = [=](const Vector& x, Vector& g) {
      g[0] = x[0] == 0 ? at_kink : std::copysign(1, x[0]);
      return std::abs(x[0]);
    };
    return Problem{.f = f, .x0 = Vector::Zero(1), .convex = true};
  };
  const Problem first = kinked(0), second = kinked(1);
  Certificate certificate{
      .x = first.x0, .gap = 1e-6, .radius = 1e9, .cuts = {cut_of("f", first.f, first.x0, 1)}};
  const Verification again = verify(second, certificate);
  CHECK((again.holds && again.message.find("other subgradients") != std::string::npos));
  certificate.gap = 0;
  CHECK_THAT(verdict(second, certificate), Says("now returns another subgradient"));

  // A gradient of 0 that no function ever gave.
  certificate = {.x = Vector::Ones(1), .f = 1, .gap = 1e-6, .radius = 1e9};
  certificate.cuts = {{"f", certificate.x, 1, Vector::Zero(1), 1}};
  CHECK(!verify(second, certificate).holds);
}

TEST_CASE("cuts that contradict each other prove nothing") {
  const Problem well = formula_under("(x1^2 - 1)^2");
  const Vector top = Vector::Zero(1);
  const Certificate certificate{
      .x = top,
      .f = 1,
      .radius = 1e9,
      .cuts = {cut_of("f", well.f, top, 1), cut_of("f", well.f, Vector::Ones(1), 0)}};
  CHECK_THAT(verdict(well, certificate), Says("cut 1 passes 1 above the value at cut 2, so f is not convex"));
}

TEST_CASE("a certificate shows that no point is feasible, and never evaluates f") {
  Problem problem = formula_under("x1", "x1^2 + x2^2 = 1; x1 + x2 = 4");
  problem.f = [](const Vector&, Vector&) -> double { throw std::logic_error("f was evaluated"); };
  const Function& circle = problem.constraints[0].target<NonlinearRow>()->c;
  const Vector origin = Vector::Zero(2);
  Certificate certificate{.claim = Certificate::Claim::infeasible,
                          .x = origin,
                          .radius = 1e9,
                          .cuts = {cut_of("constraint 1", circle, Vector{{0.5, 0.5}}, 1),
                                   {"constraint 2 from below", origin, 4, Vector{{-1, -1}}, 1}}};
  CHECK((verdict(problem, certificate) == "holds" && python_accepts(certificate)));
  certificate.cuts[0].of += " from below";
  CHECK_THAT(verdict(problem, certificate), Says("is not linear"));

  certificate.cuts = {{"constraint 1", origin, -1, Vector{{1, 1}}, 1},
                      {"constraint 2 from below", origin, 2, Vector{{-1, -1}}, 1}};
  CHECK(verdict(formula_under("x1*x2", "x1 + x2 <= 1; x1 + x2 >= 2", false), certificate) == "holds");
  certificate.cuts[1].value = 1;
  CHECK_THAT(verdict(formula_under("x1*x2", "x1 + x2 <= 1; x1 + x2 >= 1", false), certificate),
             Says("sum to 0, which is not positive"));
  CHECK(!python_accepts(certificate));
}

TEST_CASE("a certificate reads back to the same bits") {
  Random random(1);
  Certificate certificate{.x = Vector{{5e-324, -1.7976931348623157e308, 123456789012345678.0}},
                          .f = 0.1,
                          .gap = 1e-7,
                          .radius = 1e22};
  certificate.cuts.push_back({"constraint 1", random.normal(3), 1.0 / 3, 1e-200 * random.normal(3), 0.7});
  const std::string text = certificate_text(certificate, "a \"name\"\n[[[[[[[[[[[[[[[[[[[[[[[[\\");
  const Certificate read = parse_certificate(text);
  CHECK((read.x == certificate.x && read.f == 0.1 && read.gap == 1e-7 && read.radius == 1e22));
  const Certificate::Cut &before = certificate.cuts[0], &after = read.cuts.at(0);
  CHECK((after.of == before.of && after.x == before.x && after.value == before.value &&
         after.gradient == before.gradient && after.weight == 0.7));
}

TEST_CASE("ravine verify exits with 0, with 1 for a false claim, and with 2 for what is no certificate") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& from, const std::string& to) {
    std::string text = read_file(examples + "by-hand.json");
    detail::replace_all(text, from, to);
    return command({"verify", folder.write("c.json", text), "--formula", "abs(x1 - 1) + x2", "--constraint",
                    "x2 >= 0", "--convex"});
  };
  CHECK_THAT(run("\n", "\r\n").out,
             Says("verified") && Says("no feasible point within 1e+09 of x is more than 0 below f = 0"));
  CHECK(run("{\"format\"", "\xEF\xBB\xBF{\"format\"").status == 0);
  CHECK_THAT(run("1e9", "1e-9").out, Says("so small a radius says little"));
  const Answer changed = run("\"value\": 1,", "\"value\": 2,");
  CHECK(changed.status == 1);
  CHECK_THAT(changed.out,
             Says("rejected") && Says("the value at cut 1 is given as 2, but the function has 1 there"));
  const std::vector<std::array<std::string, 3>> damages{
      {"1e9", "1e999", "not valid JSON"},
      {"1e9", "NaN", "line 2"},
      {"1e9", "null", "'radius' must be a number"},
      {"[-1, 1]", "[-1, \"1\"]", "in cut 1, 'gradient' must be a list of numbers"},
      {"[-1, 1]", std::string(1000000, '['), "deeper than the limit of 20"},
      {"\"weight\": 1", "\"w\": 1", "cut 3 has no 'weight'"},
      {"\"cuts\": [", "\"cuts\": [7, ", "cut 1 must be a JSON object"},
      {"\"format\": 1", "\"format\": 2", "the key 'x' in format 1"},
      {"\"format\": 1", "\"format\": 3", "has format 3"},
      {"\"n\": 2", "\"n\": 3", "'n' must be the length of 'x'"},
      {"optimal", "best", "'optimal' or 'infeasible'"}};
  for (const auto& [from, to, message] : damages) {
    const Answer answer = run(from, to);
    CHECK(answer.status == 2);
    CHECK_THAT(answer.err, Says("c.json") && Says(message));
  }
  CHECK_THAT(command({"verify", examples + "by-hand.json", "--function", "abs-linear"}).out,
             Says("is --n 2 missing?"));
}

TEST_CASE("damaged certificates are refused or judged", "[rough]") {
  const Problem problem = formula_under("abs(x1 - 1) + x2", "x2 >= 0");
  const std::string text = read_file(examples + "by-hand.json"), letters = "0123456789-e.,[]{}\"\\ ";
  int judged = 0;
  for (int seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    std::string damaged = text;
    damaged.replace(random.below(std::ssize(text)), random.below(3), 1,
                    letters[random.below(std::ssize(letters))]);
    try {
      const Certificate certificate = parse_certificate(damaged);
      ++judged;
      // The least value is 0.
      if (verify(problem, certificate).holds) CHECK(certificate.f - certificate.gap <= 0);
    } catch (const InputError&) {
      continue;
    }
  }
  CHECK(judged > 100);
}

TEST_CASE("solve says so when there is no certificate to write") {
  const TemporaryFolder folder;
  const std::string path = folder.write("c.json", "older");
  const Answer answer = command({"solve", "--function", "rosenbrock", "--certificate", path});
  CHECK(answer.status == 1);
  CHECK_THAT(answer.err,
             Says("There is no certificate") && Says("declared convex") && Says("not from this run"));
  CHECK(read_file(path) == "older");
  CHECK_THAT(
      command({"solve", "--formula", "x1^2", "--constraint", "x1*x2 = 1", "--convex", "--certificate", path})
          .err,
      Says("nonlinear equality"));
  CHECK(command({"solve", "--function", "trap", "--certificate", path, "--check", "off"}).status == 2);
  CHECK(command({"solve", "--function", "trap", "--certificate", folder / "no/c.json"}).out.empty());
}

TEST_CASE("the page on proofs shows its examples as they are") {
  for (const char* name : {"by-hand.json", "check_certificate.py"})
    CHECK_THAT(read_file(RAVINE_SOURCE_DIR "/docs/proofs.md"), Says(read_file(examples + name)));
}

}  // namespace ravine::test

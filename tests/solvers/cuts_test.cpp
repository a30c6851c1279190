// The store of cuts, the subproblem and the proof, each without a method.
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/bundle.hpp>
#include <ravine/solvers/bundle/loops.hpp>
#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/cuts/proof.hpp>
#include <ravine/solvers/cuts/subproblem.hpp>
#include <ravine/solvers/metric/product.hpp>
#include <ravine/solvers/support/halt.hpp>

#include "support/formulas.hpp"
#include "support/textbook.hpp"

namespace ravine::test {
namespace {

using detail::Cut;
using detail::Weighted;

/// A problem with a bundle about its start.
struct Bench {
  explicit Bench(Problem given) : problem(std::move(given)) {
    cuts.move_centre(at(problem.x0));
    cuts.learn(cuts.centre());
  }

  detail::Sample at(const Vector& x) {
    detail::Sample sample{{.x = x, .g = Vector::Zero(x.size())}, ++evaluations};
    sample.f = problem.f(x, sample.g);
    task.rows.evaluate(sample);
    sample.feasible = !(sample.c.array() > 0).any();
    return sample;
  }
  void learn(const Vector& x) { cuts.learn(at(x)); }
  std::vector<Cut*> held() {
    std::vector<Cut*> all;
    cuts.for_each([&](Cut& cut) { all.push_back(&cut); });
    return all;
  }
  /// With these weights on the cuts, for the centre.
  std::optional<Certificate> proof(const std::vector<double>& weights, double gap) {
    std::vector<Weighted> weighted;
    for (Cut* cut : held())
      weighted.push_back({{.side = cut->side, .cut = cut}, weights.at(weighted.size())});
    return prove(task, weighted, {.x = cuts.centre().x, .f = cuts.centre().f, .gap = gap});
  }

  Problem problem;
  detail::Task task{problem};
  detail::Bundle cuts{task, 0};
  detail::ProductMetric B{task.variables.size()};
  detail::Subproblem steps{cuts, B};
  Count evaluations = 0;
};

Vector number(double x) { return Vector::Constant(1, x); }

/// A sum of absolute values in a box about 0, with linear rows that 0 meets.
Problem random_programme(Random& random, Index n) {
  Problem problem = sum_of_abs(random_matrix(random, 2 * n, n), random.normal(2 * n));
  problem.constraints = bounds(-random.normal(n).cwiseAbs() / 4, random.normal(n).cwiseAbs() / 4);
  for (Index k = 0; k < n; ++k)
    problem.constraints.emplace_back(LinearRow{.a = random.normal(n), .upper = random.uniform(0, 0.3)});
  return problem;
}

/// The conditions of Karush, Kuhn and Tucker for the shortest step in the metric B at which the model has
/// fallen as the subproblem says.
void require_optimal_step(Bench& bench, const Matrix& B) {
  const detail::Sample& centre = bench.cuts.centre();
  const Vector y = centre.x + bench.steps.d();
  const double level = centre.f - bench.steps.fall();
  for (const Function& row : bench.problem.constraints) REQUIRE(value(row, y) <= 1e-10);
  for (const Cut* cut : bench.held()) REQUIRE(cut->at(y) <= level + 1e-9);
  Vector sum = Vector::Zero(y.size());
  for (const Weighted& limit : bench.steps.weights()) {
    const detail::Slope slope = limit.slope(bench.task);
    slope.add_to(sum, limit.weight);
    REQUIRE(limit.weight > 0);
    REQUIRE((limit.of_f() ? limit.cut->at(y) - level : limit.value(bench.task) + slope.dot(y)) ==
            Near(0, 1e-9));
  }
  REQUIRE((bench.steps.d() + B * B.transpose() * sum).norm() <= 1e-9);
}

}  // namespace

TEST_CASE("a cut knows its evaluation, and its error at whatever centre", "[rough]") {
  Bench bench(plain_formula("x1^2"));
  for (const double x : {3, -2}) bench.learn(number(x));
  for (const double centre : {0, 5, -1}) {
    bench.cuts.move_centre(bench.at(number(centre)));
    Count evaluation = 0;
    for (const Cut* cut : bench.held()) {
      CHECK(cut->evaluation == ++evaluation);
      CHECK(cut->slack == Near(std::pow(cut->x[0] - centre, 2), 1e-13));
    }
    CHECK(evaluation == 3);
  }
}

TEST_CASE("a full bundle loses the cuts that were idle longest, and reuses their places", "[rough]") {
  Bench bench(plain_formula("x1^2"));
  const Index capacity = bench.cuts.capacity();
  for (Index k = 1; k < capacity + 10; ++k) bench.learn(number(static_cast<double>(k)));
  for (Cut* cut : bench.held()) cut->idle = static_cast<int>(cut->x[0]);
  bench.cuts.trim();
  CHECK(std::ssize(bench.held()) == capacity);
  for (const Cut* cut : bench.held()) CHECK(cut->idle < capacity);
  bench.learn(number(-1));
  CHECK(bench.cuts.places() == capacity + 10);
}

TEST_CASE("cuts that cross f are a contradiction if it was declared convex, and bend it if not", "[rough]") {
  Problem problem = plain_formula("cos(x1)");
  problem.convex = GENERATE(false, true);
  Bench bench(problem);
  bench.cuts.locality = 1;
  bench.learn(number(3));
  CHECK(bench.cuts.contradiction().has_value() == problem.convex);
  CHECK(bench.cuts.bent(Cut::of_f) == !problem.convex);
  if (!problem.convex) CHECK(bench.held()[1]->slack == Near(9, 1e-12));
}

TEST_CASE("only a nonlinear row that is broken gives a cut, and never a bound", "[rough]") {
  Bench bench(plain_formula("x1 + x2", {}, "x <= 1; x1 + x2 <= 1; x1^2 <= 0.25; x2^2 <= 4"));
  bench.learn(Vector::Ones(2));
  REQUIRE(bench.held().size() == 3);
  const Cut& cut = *bench.held()[2];
  CHECK((bench.task.rows[cut.side].source == 3 && cut.value == 0.75 && cut.g == Vector{{2, 0}}));
}

TEST_CASE("the steps of the subproblem are optimal while cuts come and space is dilated", "[rough]") {
  for (int seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Index n = 2 + random.below(6);
    Bench bench(random_programme(random, n));
    textbook::Dilation space(n);
    for (int k = 0; k < 8; ++k) {
      const double t = std::pow(10, random.uniform(-2, 1));
      REQUIRE(bench.steps.proximal(t, 1e-6));
      REQUIRE(bench.steps.t() == Near(t, 0.1 * t));
      require_optimal_step(bench, space.B);
      const Vector y = bench.cuts.centre().x + bench.steps.d();
      if (bench.steps.fall() < 1e-6) break;
      REQUIRE(bench.steps.level(bench.steps.fall() / 2));
      require_optimal_step(bench, space.B);

      const detail::Sample next = bench.at(y);
      bench.cuts.learn(next);
      if (next.feasible && next.f < bench.cuts.centre().f) bench.cuts.move_centre(next);
      const Vector along = random.normal(n);
      bench.steps.dilate(along, 2);
      space.transform(along);
      space.dilate(0.5);
    }
  }
}

TEST_CASE("where there is no level step, the weights are a certificate", "[rough]") {
  Bench bench(plain_formula("abs(x1) + x2", {}, "x2 >= 0"));
  for (const double x : {-1, 3}) bench.learn(Vector{{x, 1}});
  REQUIRE(!bench.steps.level(1e-6));
  std::vector<detail::Weighted> weights = bench.steps.weights();
  const auto certificate = prove(bench.task, weights, {.x = bench.problem.x0, .gap = 2e-6});
  REQUIRE(certificate);
  CHECK((detail::is_proof(*certificate, bench.problem) && verify(bench.problem, *certificate).holds));
  CHECK(certificate->cuts.back().of == "constraint 1 from below");
}

TEST_CASE("a subproblem can be halted between two of its bounds") {
  Problem problem = plain_formula("norm(x, 1)", 1000, "sum(x) >= 1; x <= 0");
  Bench bench(problem);
  const std::atomic<bool> interrupt = true;
  const Options options{.interrupt = &interrupt};
  const detail::Meter meter(options);
  CHECK_THROWS_AS(bench.steps.feasible(), detail::Halt);
}

TEST_CASE("a proof corrects rough weights, and needs a gap that covers the errors of its cuts", "[rough]") {
  Bench bench(plain_formula("max(x1, -2*x1) + x1^2"));
  bench.cuts.remove_if([](const Cut&) { return true; });
  for (const double x : {0.1, -0.1}) bench.learn(number(x));
  const auto certificate = bench.proof({0.6, 0.4}, 0.011);
  REQUIRE(certificate);
  CHECK(certificate->cuts[0].weight / certificate->cuts[1].weight == Near(2.2 / 1.2, 1e-14));
  CHECK((certificate->radius > 1e9 && verify(bench.problem, *certificate).holds));
  CHECK(!bench.proof({0.6, 0.4}, 0.009));
}

TEST_CASE("a proof refuses slopes that cancel only beside a much larger one", "[rough]") {
  Bench bench(plain_formula("1e12*abs(x1) + 1e-5*x2"));
  for (const double x : {1e-20, -1e-20}) bench.learn(Vector{{x, 0}});
  CHECK(!bench.proof({0, 1, 1}, 1e-3));
}

TEST_CASE("a proof refuses a cut whose value is lost in rounding", "[rough]") {
  Problem problem = plain_formula("abs(x1 - 1000)");
  problem.x0 = number(500);
  Bench bench(problem);
  bench.learn(number(1e20));
  CHECK(!bench.proof({1, 1}, 1));
}

TEST_CASE("cuts that repeat do not displace each other in the subproblem") {
  constexpr Index n = 350;
  Bench bench(problem_of("abs-linear", n));
  const Options options;
  detail::Meter meter(options);
  detail::Runner run(bench.task, options, meter, 10 * n, true);
  detail::Bundle cuts(bench.task, run.eps() / 10);
  detail::Stepper stepper(run, cuts, bench.B, BundleOptions().alpha);
  REQUIRE(!stepper.start(bench.problem.x0, 1));
  meter.work_left = 100.0 * n * n * n;  // about n steps, of some tens of passes over n cuts
  CHECK(detail::until_halt([&] { return descend(stepper, -detail::infinity); }).status == Status::certified);
}

}  // namespace ravine::test

// A user's program, written against the headers of commit 16d714a. It must go on compiling and exiting with
// 0. Link it to ravine::experiments.
#include <cmath>
#include <cstdio>

#include <ravine/experiments/catalog.hpp>
#include <ravine/solvers/bfgs.hpp>
#include <ravine/solvers/ellipsoid.hpp>
#include <ravine/solvers/quadratic.hpp>
#include <ravine/solvers/r_algorithm.hpp>
#include <ravine/solvers/run.hpp>
#include <ravine/solvers/subgradient.hpp>
#include <ravine/solvers/trust_region.hpp>
#include <ravine/testfuncs/check.hpp>

using namespace ravine;

int main() {
  int failures = 0;
  const auto expect = [&](const char* what, bool holds) {
    failures += !holds && std::printf("fails: %s\n", what);
  };
  const auto reached = [](const Result& r, double f) { return r.success() && std::abs(r.f - f) < 1e-5; };

  const Function bowl = [](const Vector& x, Vector& g) { return g = 2 * x, x.squaredNorm(); };
  const Function at_least_one = [](const Vector& x, Vector& g) { return g[0] = -1, 1 - x[0]; };
  const Problem free{
      .f = bowl, .x0 = Vector::Ones(3), .convex = true, .radius = 5, .f_star = 0, .smooth = true};
  const Problem held{
      .f = bowl, .x0 = Vector::Zero(3), .convex = true, .constraints = {at_least_one}, .radius = 5};

  Count seen = 0;
  const Options watched{.eps = 1e-7,
                        .stop = Stop::own,
                        .max_evaluations = 100000,
                        .threads = 1,
                        .callback = [&](const Progress& p) { return seen += !p.checking, true; }};
  const Result first = emshor(free, watched, {.cuts = EllipsoidOptions::Cuts::deep});
  expect("emshor",
         first.status == Status::certified && *first.gap_bound <= 1e-7 && seen > first.iterations / 2);
  expect("its ellipsoid", first.ellipsoid && first.ellipsoid->half_widths().size() == 3 &&
                              first.details.contains("paper_iterations"));
  expect("resume", reached(emshor(free, {.eps = 1e-9}, {.resume = &first}), 0));
  expect("constraints", reached(ellipsoid_b(held), 1) && reached(ellipsoid_h(held), 1));
  const Result r = r_alpha(held, {}, {.alpha = 3, .h0 = 1, .q1 = 0.9, .q2 = 1.1, .nh = 3});
  expect("r_alpha", r.status == Status::converged && reached(r, 1));
  expect("its details",
         r.details.contains("restarts") && r.details.contains("penalty") && r.details.contains("violation"));
  expect("r_mu and r0", reached(r_mu(free), 0) && r0(free).space.has_value());
  expect("the others", reached(bfgs(free), 0) && reached(amsg2p(free), 0) && reached(subgradient(free), 0) &&
                           reached(sdg(free, {}, {.step = SdgOptions::Step::polyak}), 0) &&
                           reached(trust_region(free), 0));

  const QuadraticModel model(Matrix(Matrix::Identity(2, 2)), Vector::Constant(2, 3));
  expect("a step", std::abs(model.solve(1).q - (0.5 - std::sqrt(18))) < 1e-9 && ball_problem(model, 1).ball);

  const Result own = run_method(held, {}, {.takes_constraints = true}, [&](Run& run) {
    Vector g;
    run.evaluate(run.problem().x0, g);
    expect("violation", run.violation() == 1 && run.violation_gradient()[0] == -1);
    run.next_iteration();
    run.evaluate(Vector::Unit(3, 0), g);
    run.result().details["mine"] = 7;
    return run.aside(Run::Finds::foreign, [] { return Ending{Status::stalled, "my own"}; });
  });
  expect("a method of one's own",
         own.status == Status::stalled && own.f == 1 && own.evaluations == 2 && own.details.at("mine") == 7);

  const Catalog catalog;
  expect("by SPEC", reached(run_case(catalog, {.function = "trap", .method = "r-alpha"}).result, -1));
  expect("check", !check_problem(make_problem(catalog.functions, "abs-linear", 4)).empty());
  expect("names", to_string(Status::target_reached) == "target-reached" && is_success(Status::approximate));
  return failures;
}

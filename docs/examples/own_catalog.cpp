// The whole ravine command line, with one function and one method of your own. Try:
//
//     own_catalog run --function bowl --method halving --method r-alpha --n 2:10:2 --out study
#include <ravine/experiments/command_line.hpp>
#include <ravine/solvers/run.hpp>

using ravine::Problem, ravine::Status, ravine::Vector;

namespace {

Problem bowl(ravine::Index n, const ravine::Arguments& arguments) {
  const double depth = arguments.number("depth");
  const auto f = [depth](const Vector& x, Vector& g) {
    g = 2 * x;
    return x.squaredNorm() - depth;
  };
  return {.f = f, .x0 = Vector::Ones(n), .convex = true, .f_star = -depth, .smooth = true};
}

/// Steepest descent, whose step is halved whenever it fails. `Run` does the counting and keeps the budgets.
ravine::Ending halving(ravine::Run& run) {
  Vector x = run.problem().x0, g, next_g;
  double f = run.evaluate(x, g);
  for (double step = 1; step > 1e-12;) {
    run.next_iteration();
    const Vector next = x - step * g.normalized();
    if (const double next_f = run.evaluate(next, next_g); next_f < f) {
      x = next;
      f = next_f;
      g = next_g;
    } else {
      step /= 2;
    }
  }
  return {g.norm() <= run.tolerance() ? Status::converged : Status::stalled, "the step has died out"};
}

}  // namespace

int main(int argc, char** argv) {
  ravine::Catalog catalog;
  catalog.functions.add(
      {.name = "bowl", .summary = "a round bowl", .parameters = {{"depth", "1", "its depth"}}, .make = bowl});
  catalog.methods.add({.name = "halving",
                       .summary = "steepest descent",
                       .make = [](const ravine::Arguments&) -> ravine::Method {
                         return [](const Problem& problem, const ravine::Options& options) {
                           return ravine::run_method(problem, options, {}, halving);
                         };
                       }});
  return ravine::run_command_line(argc, argv, catalog);
}

// [x, f, itn, ist] = emshor(calcfg, x0, rad, epsf, maxitn, intp), the call that the emshor paper publishes.
//
// It is ravine's emshor, ended where the paper's test r‖Bᵀg‖ < epsf first passes. ravine itself would go on
// from there, to allow for rounding and to try a larger ball.
#include <ravine/solvers/run/plans.hpp>
#include <ravine/solvers/solve/path.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>

#include "gateway.hpp"

namespace ravine::octave {
namespace {

/// The paper's values of ist, and one for the endings that it does not have.
constexpr double ist_converged = 1, ist_iteration_limit = 4, ist_other = 0;

bool passed_papers_test(const Result& result) { return result.details.contains("paper_iterations"); }

Result run_to_papers_stop(const Problem& problem, Options options, Count print_interval) {
  detail::Plan plan = detail::plan_emshor(problem, {});
  const Result* so_far = nullptr;
  plan.loop = [&so_far, loop = plan.loop](detail::Runner& run) {
    so_far = &run.result();
    return loop(run);
  };
  options.callback = [&](const Progress& at) {
    if (at.checking) return true;
    if (print_interval > 0 && at.iteration % print_interval == 0)
      mexPrintf("itn %4lld  f %14.6e\n", static_cast<long long>(at.iteration), at.f);
    return !passed_papers_test(*so_far);
  };
  return detail::follow(problem, options, plan);
}

std::vector<Owned> call_emshor(int count, const mxArray** inputs) {
  if (count != 5 && count != 6)
    detail::refuse("the call is [x, f, itn, ist] = emshor(calcfg, x0, rad, epsf, maxitn, intp)");
  const auto [x0, shape] = read_start(inputs[1]);
  const Problem problem{.f = UserFunction(inputs[0], "calcfg", shape), .x0 = x0, .convex = true};
  const Options options{.eps = read_number(inputs[3], "epsf"),
                        .max_iterations = read_count(inputs[4], "maxitn"),
                        .radius = read_number(inputs[2], "rad"),
                        .check = CheckMode::off};
  detail::require_positive("epsf", options.eps);
  detail::require_positive("rad", *options.radius);
  const Result result = run_to_papers_stop(problem, options, count == 6 ? read_count(inputs[5], "intp") : 0);

  double ist = passed_papers_test(result) ? ist_converged : ist_iteration_limit;
  if (!passed_papers_test(result) && result.status != Status::iteration_limit) {
    ist = ist_other;
    mexWarnMsgIdAndTxt("ravine:emshor", "%s",
                       detail::concat(to_string(result.status), ": ", result.message).c_str());
  }
  std::vector<Owned> outputs;
  outputs.push_back(shape.write(result.x_last));
  for (const double number : {result.f_last, static_cast<double>(result.iterations), ist})
    outputs.push_back(write_number(number));
  return outputs;
}

}  // namespace
}  // namespace ravine::octave

void mexFunction(int nlhs, mxArray* plhs[], int nrhs, const mxArray* prhs[]) {
  ravine::octave::guard(nlhs, plhs, 4, [&] { return ravine::octave::call_emshor(nrhs, prhs); });
}

// Runs that go on until the answer is proved.
#include <cstdlib>

#include <ravine/experiments/catalog.hpp>
#include <ravine/testfuncs/data/fits.hpp>

#include "workload.hpp"

namespace ravine {
namespace {

/// The method is not told f*. Without the check, a run shows what the method's own iterations cost.
void answer(benchmark::State& state, const char* method, const char* function, CheckMode check) {
  const Catalog catalog;
  Problem problem = make_problem(catalog.functions, function, state.range(0));
  problem.f_star.reset();
  const Method solve = make_method(catalog, method);
  Result result;
  workload::time_runs(state, [&](Index) {
    result = solve(problem, {.check = check});
    return result.iterations;
  });
  state.counters["evaluations"] = static_cast<double>(result.evaluations);
  if (check == CheckMode::on && result.check != CheckStatus::proved) state.SkipWithError("there is no proof");
}

/// `lad` on the file that RAVINE_FIT_DATA names, with its preparation but without the reading.
void fit(benchmark::State& state, const char* method) {
  const char* path = std::getenv("RAVINE_FIT_DATA");
  if (path == nullptr) return state.SkipWithError("RAVINE_FIT_DATA is not set");
  const detail::Design design =
      detail::read_design(Arguments({"lad", {{"data", path}}}, detail::design_parameters()));
  const Method solve = make_method(Catalog(), method);
  workload::time_runs(state, [&](Index) {
    state.PauseTiming();
    detail::Design copy = design;
    state.ResumeTiming();
    return solve(detail::linear_fit({}, std::move(copy), path), {.check = CheckMode::on}).iterations;
  });
}

void answer_sizes(benchmark::internal::Benchmark* benchmark) {
  for (const int n : {50, 100, 200, 500}) benchmark->Arg(n);
}

constexpr const char *polyhedral = "abs-linear", *curved = "chained-lq:start=1";

BENCHMARK_CAPTURE(answer, a, "bundle", polyhedral, CheckMode::on)
    ->Name("bundle-on-abs-linear")
    ->Apply(answer_sizes);
BENCHMARK_CAPTURE(answer, b, "r-alpha", polyhedral, CheckMode::on)
    ->Name("r-alpha-on-abs-linear")
    ->Apply(answer_sizes);
BENCHMARK_CAPTURE(answer, c, "r-alpha", polyhedral, CheckMode::off)
    ->Name("unchecked-on-abs-linear")
    ->Apply(answer_sizes);
BENCHMARK_CAPTURE(answer, d, "bundle", curved, CheckMode::on)
    ->Name("bundle-on-chained-lq")
    ->Apply(answer_sizes);
BENCHMARK_CAPTURE(answer, e, "r-alpha", curved, CheckMode::on)
    ->Name("r-alpha-on-chained-lq")
    ->Apply(answer_sizes);
BENCHMARK_CAPTURE(answer, f, "r-alpha", curved, CheckMode::off)
    ->Name("unchecked-on-chained-lq")
    ->Apply(answer_sizes);
BENCHMARK_CAPTURE(fit, a, "bundle")->Name("fit-bundle")->Arg(20);
BENCHMARK_CAPTURE(fit, b, "r-alpha")->Name("fit-r-alpha")->Arg(20);

}  // namespace
}  // namespace ravine

// What a warm start saves, in evaluations to a proof within 1e-8 of f.
#include <benchmark/benchmark.h>

#include <ravine/experiments/catalog.hpp>
#include <ravine/solvers/constraints.hpp>

namespace ravine {
namespace {

/// The new bounds halve the first three variables that are clearly positive.
void warm_start(benchmark::State& state, const std::string& method_name, const std::string& function) {
  const Catalog catalog;
  const Method method = make_method(catalog, method_name);
  for ([[maybe_unused]] const auto turn : state) {
    Problem problem = make_problem(catalog.functions, function, state.range(0));
    const Result first = method(problem, {.rel_eps = 1e-8});
    const auto count = [&](const char* name, const Result* warm) {
      const Result result = method(problem, {.rel_eps = 1e-8, .warm = warm});
      if (result.check != CheckStatus::proved) state.SkipWithError(result.message.c_str());
      state.counters[name] = static_cast<double>(result.evaluations);
    };
    count("cold", nullptr);
    count("unchanged", &first);
    for (Index i = 0, added = 0; i < problem.n() && added < 3; ++i) {
      if (first.x[i] < 0.01) continue;
      problem.constraints.emplace_back(Bound{.index = i, .upper = first.x[i] / 2});
      ++added;
    }
    count("bounded", nullptr);
    count("warm", &first);
  }
}

const bool warm_starts_are_registered = [] {
  for (const auto& [method, function, n] : {std::tuple("multicut", "flow-dual", 500),
                                            {"multicut", "covering-dual", 1000},
                                            {"multicut", "denoising", 10000},
                                            {"bundle", "flow-dual", 100},
                                            {"bundle", "covering-dual", 100}}) {
    benchmark::RegisterBenchmark((std::string(method) + "-warm-" + function).c_str(), warm_start, method,
                                 function)
        ->Arg(n)
        ->Iterations(1);
  }
  return true;
}();

}  // namespace
}  // namespace ravine

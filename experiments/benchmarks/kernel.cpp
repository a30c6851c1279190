// One iteration's work on B, with nothing else.
#include <ravine/solvers/metric/dilation.hpp>
#include <ravine/solvers/support/random.hpp>

#include "workload.hpp"

namespace ravine {
namespace {

void dilation(benchmark::State& state) {
  const Vector g = detail::Random(1).normal(state.range(0));
  detail::Dilation B(g.size());
  workload::time_runs(state, [&](Index) {
    constexpr int passes = 32;  // a whole number of rounds of the updates that a large matrix holds back
    for (int k = 0; k < passes; ++k) {
      benchmark::DoNotOptimize(B.transform(g));
      B.dilate(1 - 1e-9);  // so near 1 that B stays in range however long this runs
    }
    return passes;
  });
}

BENCHMARK(dilation)->Name("pass")->Apply(workload::sizes);

}  // namespace
}  // namespace ravine

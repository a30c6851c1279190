// One iteration's work on B: the one-pass kernel beside plain Eigen, both from the portable build.
#include <benchmark/benchmark.h>

#include <ravine/solvers/core/random.hpp>
#include <ravine/solvers/kernels/dilation.hpp>

#include "support/textbook.hpp"

namespace ravine {
namespace {

template <class Kernel>
void dilation(benchmark::State& state) {
  const Index n = state.range(0);
  const Vector g = detail::Random(1).normal(n);
  Kernel B(n);
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(B.transform(g));
    B.dilate(1 - 1e-9);  // so near 1 that B stays in range however long this runs
  }
}

void sizes(benchmark::internal::Benchmark* benchmark) {
  for (const int n : {5, 10, 20, 50, 100, 300, 1000, 2000}) benchmark->Arg(n);
}

BENCHMARK(dilation<detail::Dilation>)->Name("kernel/one-pass")->Apply(sizes);
BENCHMARK(dilation<textbook::Dilation>)->Name("kernel/eigen")->Apply(sizes);

}  // namespace
}  // namespace ravine

#!/usr/bin/env bash
# Times ravine beside its peers, and writes results/benchmarks. It takes some minutes, on an idle machine.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}" libbenchmark-dev libopenblas-dev octave python3-scipy time
for target in ravine ravine_benchmarks ravine_peers; do
  build build "$target" -DRAVINE_BUILD_BENCHMARKS=ON
done
# OpenBLAS picks its best kernels itself, on one thread like ravine.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
OPENBLAS_NUM_THREADS=1 /usr/bin/python3 -B experiments/benchmarks/compare.py build results/benchmarks
{
  grep -m 1 'model name' /proc/cpuinfo
  build/ravine --version
  "${CXX:-c++}" --version | sed -n 1p
  dpkg-query -W libeigen3-dev libopenblas-dev octave python3-scipy 2>/dev/null || true
} >results/benchmarks/machine.txt

#!/usr/bin/env bash
# Checks all C++ with clang-format and clang-tidy, and all scripts with shellcheck.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}" catch2 libbenchmark-dev clang clang-format clang-tidy shellcheck
folders=(solvers testfuncs experiments tests)

shellcheck scripts/*.sh .ci/run
find "${folders[@]}" -name '*.[ch]pp' -print0 | xargs -0 clang-format --dry-run --Werror

# Without precompiled headers, so that a missing include shows.
cmake -S . -B build-lint --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON \
  -DRAVINE_BUILD_TESTS=ON -DRAVINE_BUILD_BENCHMARKS=ON
find "${folders[@]}" -name '*.cpp' -print0 |
  xargs -0 -n 1 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy -p build-lint --quiet 2> >(grep -v 'warnings\? generated' >&2)

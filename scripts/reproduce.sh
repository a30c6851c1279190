#!/usr/bin/env bash
# Installs missing packages, builds build/ravine and regenerates results/. Arguments go to `ravine reproduce`.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}"
build build ravine
build/ravine reproduce "$@"

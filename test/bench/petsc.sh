#!/usr/bin/env bash
# Usage: test/bench/petsc.sh [ENTRIES]
# Installs what is missing, builds, and measures the PETSc binding on 1, 2 and 4 ranks.
set -euo pipefail
# shellcheck source=.ci/common.sh
source "$(dirname "$0")/../../.ci/common.sh"

need_packages "${test_packages[@]}" "${petsc_packages[@]}"
build_target bench_petsc -DCBALANCE_BUILD_TESTS=ON -DCBALANCE_BUILD_BENCHMARKS=ON \
    -DCBALANCE_WITH_PETSC=ON >&2

entries=${1:-1e7}
measure() {
    "$root/test/petsc/launch.sh" "$1" "$build/test/bench/bench_petsc" -entries "$entries" "${@:2}"
}

{
    for problem in "-dimensions 2" "-dimensions 3" "-dimensions 2 -scale"; do
        read -ra words <<<"$problem"
        measure 1 "${words[@]}"
        for ranks in 1 2 4; do
            measure "$ranks" "${words[@]}" -cbalance_distributed
        done
    done
} | awk -F'|' -v OFS='|' '
    BEGIN {
        print "| Problem | Ranks | Seconds | Peak MB a rank | Newton steps | CG iterations | Error |"
        print "|---|---|---|---|---|---|---|"
    }
    $3 == " 1 " { alone = $5 }
    $3 + 0 > 1 { $5 = sprintf("%s(%.2f) ", $5, $5 / alone) }
    { print }'

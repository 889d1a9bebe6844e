#!/usr/bin/env bash
# Usage: package.sh LIBRARY
# Runs the package's tests, its example, and the Julia code in the README and the docs.
set -euo pipefail

if ! command -v julia >/dev/null; then
    echo "Skipped: julia is not on the PATH."
    exit 77
fi
export CBALANCE_LIBRARY=$1
cd "$(dirname "$0")/../.."

run() {
    julia --startup-file=no --project=bindings/julia "$@"
}

run bindings/julia/test/runtests.jl
run bindings/julia/examples/balance.jl
run test/julia/run_blocks.jl README.md docs/*.md

#!/usr/bin/env bash
# Usage: package.sh LIBRARY FOLDER
# Runs the package's tests, its example, and the Julia code in the README and the docs. Without a
# julia on the PATH it takes the one that fetch.sh has put in FOLDER. With CBALANCE_FETCH_JULIA=1 it
# fetches that if need be, and so never skips.
set -euo pipefail

CBALANCE_LIBRARY=$(realpath "$1")
folder=$(realpath -m "$2")
cd "$(dirname "$0")/../.."

if ! julia=$(command -v julia); then
    julia=$folder/bin/julia
    if [[ ${CBALANCE_FETCH_JULIA:-} == 1 ]]; then
        test/julia/fetch.sh "$folder"
    elif [[ ! -x $julia ]]; then
        echo "Skipped: julia is not on the PATH. On Debian, CBALANCE_FETCH_JULIA=1 fetches one."
        exit 77
    fi
fi

# Compiled files go to the first depot. The empty entry keeps Julia's own.
export CBALANCE_LIBRARY JULIA_DEPOT_PATH=$folder/depot:

# Most of the time goes to compiling, so nothing is optimised.
run() {
    "$julia" --startup-file=no --optimize=0 --project=bindings/julia "$@"
}

"$julia" --version
run bindings/julia/test/runtests.jl
run test/julia/run_examples.jl bindings/julia/examples/*.jl README.md docs/*.md

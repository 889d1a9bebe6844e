#!/usr/bin/env bash
# Usage: xeigtst.sh LIBRARY FOLDER s|d|c|z
# LAPACK's tests of its nonsymmetric drivers fail no more with the drop-in preloaded than without.
set -euo pipefail

library=$1 x=$3 program=$2/xeigtst$3 input=$2/$3ed.in
if [[ ! -x $program || ! -r $input ]]; then
    echo "Skipped: $program or $input is missing (Debian: liblapack-test)."
    exit 77
fi
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
# The programs keep their matrices on the stack.
ulimit -s "$(ulimit -H -s)"

"$program" <"$input" >"$scratch/plain"
LD_PRELOAD=$library LD_DEBUG=bindings LD_DEBUG_OUTPUT=$scratch/bindings \
    "$program" <"$input" >"$scratch/preloaded"

fail() {
    cat "$scratch/preloaded"
    echo "$1"
    exit 1
}

# require_binding FROM TO SYMBOL
require_binding() {
    grep -Eq "binding file [^ ]*$1[^ ]* .* to [^ ]*$2.* symbol .$3'" "$scratch"/bindings.* ||
        fail "$3 was not reached in $2 from $1"
}

# Test ratios over the threshold, wrong error exits, and routines that returned an error.
failures() {
    awk '/out of .* tests failed/ { count += $2 }
         /\*\*\*|returned INFO/ { ++count }
         END { print count + 0 }' "$1"
}

drivers() {
    grep -Ec 'passed the threshold|tests failed to pass' "$1"
}

require_binding xeigtst libcbalance_lapack "${x}geev_"
require_binding 'lib(lapack|openblas)' libcbalance_lapack "${x}gebal_"
# These are bound lazily, by the first call that passes the drop-in's checks.
require_binding libcbalance_lapack 'libcbalance\.so' "cbalance_${x}geev"
require_binding libcbalance_lapack 'libcbalance\.so' "cbalance_${x}gebal"

before=$(failures "$scratch/plain") after=$(failures "$scratch/preloaded")
echo "${x}ed.in: $before failures without the drop-in, $after with it"
grep -q 'End of tests' "$scratch/preloaded" || fail "The run ended early."
[[ $(drivers "$scratch/preloaded") -eq $(drivers "$scratch/plain") ]] || fail "A driver did not run."
[[ $after -le $before ]] || fail "The drop-in adds failures."

#!/usr/bin/env bash
# Usage: xeigtst.sh LIBRARY FOLDER s|d|c|z
# LAPACK's tests of its nonsymmetric drivers fail no more with the drop-in preloaded than without.
# shellcheck source=test/lapack/common.sh
source "$(dirname "$0")/common.sh"

x=$3 program=$2/xeigtst$3 input=$2/$3ed.in
need liblapack-test test -x "$program" -a -r "$input"
# The programs keep their matrices on the stack.
ulimit -s "$(ulimit -H -s)"

"$program" <"$input" >plain
CBALANCE_VERBOSE=1 preloaded "$program" <"$input" >served 2>log

# Test ratios over the threshold, wrong error exits, and routines that returned an error.
failures() {
    awk '/out of .* tests failed/ { count += $2 }
         /\*\*\*|returned INFO/ { ++count }
         END { print count + 0 }' "$1"
}

drivers() {
    grep -Ec 'passed the threshold|tests failed to pass' "$1"
}

before=$(failures plain) after=$(failures served)
cat served
echo "${x}ed.in: $before failures without the drop-in, $after with it"
expect log "^cbalance: ${x}geev_ .* kept" "^cbalance: ${x}geevx_ .* kept"
expect served 'End of tests'
[[ $(drivers served) -eq $(drivers plain) ]] || fail "A driver did not run."
[[ $after -le $before ]] || fail "The drop-in adds failures."

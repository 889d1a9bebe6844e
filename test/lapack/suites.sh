#!/usr/bin/env bash
# Usage: suites.sh LIBRARY PYTHON
# Each test of numpy.linalg and scipy.linalg that passes without the drop-in passes with it preloaded.
# shellcheck source=test/lapack/common.sh
source "$(dirname "$0")/common.sh"
python=$2

# run_suite PACKAGE NAME: writes NAME, and the tests that passed to NAME.passed.
run_suite() {
    # pytest exits with 1 if tests failed, and with more if it could not run them all.
    "$python" -m pytest --pyargs "$1" -m 'not slow' -q -rpfE --capture=sys -p no:cacheprovider \
        >"$2" 2>"$2.log" || [[ $? -eq 1 ]] || fail "$(tail -n 30 "$2" "$2.log")"
    { grep '^PASSED ' "$2" || fail "No test of $1 passed."; } | sort >"$2.passed"
}

for package in numpy.linalg scipy.linalg; do
    run_suite "$package" plain
    LD_PRELOAD=$library CBALANCE_VERBOSE=1 run_suite "$package" served
    echo "$package without the drop-in: $(tail -n 1 plain)"
    echo "$package with it: $(tail -n 1 served)"
    awk '/^cbalance: / { ++calls[$4] } END { for (action in calls) print "  " action, calls[action] }' served.log
    # Only the module gives these answers.
    expect served.log '^cbalance: .*geev.*(kept|improved|exact balancing)'
    lost=$(comm -23 plain.passed served.passed)
    [[ -z $lost ]] || fail "These pass only without the drop-in:"$'\n'"$lost"
done

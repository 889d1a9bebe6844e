# shellcheck shell=bash
# What the scripts of this folder share. Their first argument is the drop-in library.
set -euo pipefail

# shellcheck disable=SC2034 # read by the scripts that source this file
library=$(realpath "$1") here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch" || exit
unset CBALANCE_GEBAL CBALANCE_VERBOSE
export OPENBLAS_NUM_THREADS=1

fail() {
    echo "$1" >&2
    exit 1
}

# need DEBIAN_PACKAGES COMMAND...: skips the test unless the command succeeds.
need() {
    "${@:2}" >/dev/null 2>&1 || { echo "Skipped: this needs $1." && exit 77; }
}

preloaded() {
    LD_PRELOAD=$library "$@"
}

# expect FILE PATTERN...: each pattern matches a line.
expect() {
    local pattern
    for pattern in "${@:2}"; do
        grep -Eq -e "$pattern" "$1" || fail "$(tail -n 40 "$1")"$'\n'"No line matches: $pattern"
    done
}

#!/usr/bin/env bash
# Usage: exports.sh LIBRARY
# The drop-in exports eight symbols, without versions, under its SONAME.
set -euo pipefail

diff <(printf '%s\n' {c,d,s,z}{gebal_,geev_}) \
    <(nm --dynamic --defined-only "$1" | awk '{ print $3 }' | LC_ALL=C sort)
objdump -p "$1" | grep -E 'SONAME +libcbalance_lapack\.so\.1$'

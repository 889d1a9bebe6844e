#!/usr/bin/env bash
# Usage: exports.sh LIBRARY
# The drop-in exports LAPACK's symbols alone, without versions, and brings no library with it.
# shellcheck source=test/lapack/common.sh
source "$(dirname "$0")/common.sh"

diff <(printf '%s\n' {s,d,c,z}gebal_ {,scipy_}{s,d,c,z}geev{,x}_{,64_} | sort) \
    <(nm --dynamic --defined-only "$library" | awk '{ print $3 }' | sort)
objdump -p "$library" >headers
expect headers 'SONAME +libcbalance_lapack\.so\.1$' 'NEEDED +libc\.so'
if grep NEEDED headers | grep -Ev ' (libc\.so|libdl\.so|ld-)'; then
    fail "The drop-in must not depend on these."
fi

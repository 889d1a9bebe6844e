#!/usr/bin/env bash
# Usage: installed.sh BUILD_FOLDER
# Installs the library, checks what it exports and needs, and builds the example against it as a user would.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
prefix=$(mktemp -d)
trap 'rm -rf "$prefix"' EXIT

cmake --install "$1" --prefix "$prefix" >/dev/null
libraries=$(dirname "$(find "$prefix" -name libcbalance_petsc.so)")
diff <(grep -o 'PetscErrorCode CBalance[A-Za-z]*' "$prefix/include/cbalance_petsc.h" | cut -d' ' -f2 | sort) \
    <(nm -D --defined-only "$libraries/libcbalance_petsc.so" | cut -d' ' -f3 | sort)
if readelf -d "$libraries/libcbalance.so" | grep 'NEEDED.*\(mpi\|petsc\)'; then
    echo "libcbalance must not need MPI" >&2
    exit 1
fi

export PKG_CONFIG_PATH=$libraries/pkgconfig:${PKG_CONFIG_PATH:-}
if ! pkg-config --exists SLEPc; then
    echo "Without SLEPc the example is skipped."
    exit 77
fi
read -ra flags < <(pkg-config --cflags --libs cbalance-petsc SLEPc)
mpicc "$here/../../examples/slepc.c" "${flags[@]}" -lm -Wl,-rpath,"$libraries" -o "$prefix/example"
"$here/launch.sh" 1 "$prefix/example" -n 40 -cbalance_converged_reason | grep 'cbalance: CONVERGED_TOL'

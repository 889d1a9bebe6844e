#!/usr/bin/env bash
# Usage: r_eigen.sh LIBRARY
# R's eigen() gets a Toeplitz matrix wrong, and right once the drop-in is preloaded.
set -euo pipefail

if ! command -v Rscript >/dev/null; then
    echo "Skipped: Rscript is missing (Debian: r-base-core)."
    exit 77
fi
script=$(dirname "$0")/toeplitz.R
Rscript --vanilla "$script" wrong
LD_PRELOAD=$1 Rscript --vanilla "$script" right

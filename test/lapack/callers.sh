#!/usr/bin/env bash
# Usage: callers.sh LIBRARY r|octave|scipy [PYTHON]
# In a real program the preloaded drop-in mends the eigenvalues of a Toeplitz matrix, and does no harm
# to a function that transforms a whole matrix back. Each script in callers/ checks the second, and
# fails unless the eigenvalues are "right" or "wrong", as its first argument says.
# shellcheck source=test/lapack/common.sh
source "$(dirname "$0")/common.sh"

case $2 in
r)
    need "r-cran-expm and r-cran-jsonlite" Rscript --vanilla -e 'library(expm); library(jsonlite)'
    command=(Rscript --vanilla "$here/callers/eigen_and_expm.R")
    ;;
octave)
    need octave command -v octave-cli
    command=(octave-cli --norc --no-history "$here/callers/eig_and_expm.m")
    ;;
scipy)
    python=${3:-/usr/bin/python3}
    need python3-scipy "$python" -c 'import scipy'
    command=("$python" "$here/callers/eig_and_riccati.py")
    ;;
esac

echo "Without the drop-in:"
"${command[@]}" wrong "$here/../cases/uses"
echo "With it:"
preloaded "${command[@]}" right "$here/../cases/uses"

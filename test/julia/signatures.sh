#!/usr/bin/env bash
# Checks the package's calls against the header.
set -euo pipefail

if ! command -v python3 >/dev/null; then
    echo "Skipped: python3 is missing (Debian: python3)."
    exit 77
fi
cd "$(dirname "$0")/../.."
python3 test/julia/signatures.py include/cbalance.h bindings/julia/src

#!/usr/bin/env bash
# Usage: syntax.sh PARSER_DIR
# Parses the package, and the Julia code in the README and the docs.
set -euo pipefail
shopt -s globstar
here=$(cd "$(dirname "$0")" && pwd)

if ! command -v node >/dev/null || [[ ! -d $1/node_modules/tree-sitter-julia ]]; then
    echo "Skipped: no parser. With Node.js and npm, run: $here/install-parser $1"
    exit 77
fi
cd "$here/../.."
# Optimising the grammar's WebAssembly would take far longer than the parsing.
node --liftoff-only "$here/syntax.cjs" "$1" \
    {bindings,test}/julia/**/*.jl README.md docs/*.md

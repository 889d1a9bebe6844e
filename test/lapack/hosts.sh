#!/usr/bin/env bash
# Usage: hosts.sh LIBRARY CHECK COMPILER LAPACK_LIBRARY...
# Which routine answers, for each way in which a program can meet LAPACK and the drop-in.
# shellcheck source=test/lapack/common.sh
source "$(dirname "$0")/common.sh"
check=$2 cc=$3 lapack=("${@:4}")
drop_in=("$library" "-Wl,-rpath,$(dirname "$library")")

# build OUTPUT BITS OPTION...
build() {
    "$cc" -DINTEGER="int$2_t" "$here/caller.c" -o "$1" -Wl,--no-as-needed "${@:3}" -lm
}

build_plugin() {
    build "$@" -shared -fPIC
    [[ -e loader ]] || "$cc" "$here/loader.c" -o loader -ldl
}

# run DGEEV_VERDICT DGEBAL_VERDICT COMMAND...: and nothing else is printed.
run() {
    "${@:3}" >output 2>&1
    expect output "^dgeev: $1, info 0," "^dgebal: $2, info 0, rows 1 to 200," '^own XERBLA: DGEBAL 4$'
    [[ $(wc -l <output) -eq 3 ]] || fail "$(cat output)"
}

check_preloaded() {
    build program 32 "${lapack[@]}"
    run wrong classical ./program
    mv output plain
    run right classical preloaded ./program
    diff <(grep dgebal plain) <(grep dgebal output)
    CBALANCE_GEBAL=1 run right strong preloaded ./program
}

check_linked() {
    build program 32 "${drop_in[@]}" "${lapack[@]}"
    run right strong ./program
    run right strong preloaded ./program
    CBALANCE_GEBAL=0 run right classical ./program
}

check_linked_alone() {
    build program 32 "${drop_in[@]}"
    run right strong ./program
    CBALANCE_GEBAL=0 run right classical ./program
}

check_opened_by_name() {
    build program 32 "$here/by_name.c" -DDROP_IN="\"$library\"" -ldl -Wl,--export-dynamic-symbol=xerbla_
    run right strong ./program
}

check_plugins() {
    build_plugin plain.so 32 "${lapack[@]}"
    build_plugin linked.so 32 "${drop_in[@]}" "${lapack[@]}"
    run wrong classical ./loader "$PWD/plain.so"
    run right classical preloaded ./loader "$PWD/plain.so"
    run right strong ./loader "$PWD/linked.so"
    run right strong preloaded ./loader "$PWD/linked.so"
    ln -s "$library" link.so
    run right classical env LD_PRELOAD=./link.so ./loader "$PWD/plain.so"
}

# The caller's scope has no LAPACK, as after a tail call.
check_hidden_caller() {
    build_plugin plain.so 32 "${lapack[@]}" -Wl,-z,nodelete
    build_plugin bare.so 32
    preloaded ./loader "$PWD/plain.so" "$PWD/bare.so" >output
    diff <(head -3 output) <(tail -n +4 output)
    expect output '^dgeev: right'
}

check_64_bit_integers() {
    need libopenblas64-dev build program 64 -lopenblas64
    build_plugin wide.so 64 -lopenblas64
    build_plugin narrow.so 32 "${lapack[@]}"
    export CBALANCE_GEBAL=1
    run wrong classical ./program
    preloaded ./program | diff output -
    CBALANCE_VERBOSE=1 preloaded ./program 2>log >/dev/null
    expect log '^cbalance: dgeev_ n=200 forwarded: LAPACK has 64-bit integers$'

    # One process has both widths, and a plugin may load where the last one was.
    ./loader "$PWD/wide.so" >wide
    run right strong preloaded ./loader "$PWD/narrow.so"
    preloaded ./loader "$PWD"/{wide,narrow,wide,narrow}.so | diff <(cat wide output wide output) -
}

check_log() {
    build program 32 "${lapack[@]}"
    CBALANCE_VERBOSE=1 preloaded ./program 2>log >/dev/null
    expect log '^cbalance: dgeev_ n=200 improved: .+; error bound [0-9.]+e-1[0-9]$' \
        '^cbalance: dgebal_ n=200 forwarded: .*CBALANCE_GEBAL'
    [[ $(wc -l <log) -eq 3 ]] || fail "$(cat log)"
}

check_missing_module() {
    build program 32 "${lapack[@]}"
    cp "$library" copy.so
    library=$PWD/copy.so
    ./program >plain
    CBALANCE_GEBAL=1 preloaded ./program 2>&1 | diff plain -
    CBALANCE_VERBOSE=1 preloaded ./program 2>log >/dev/null
    expect log '^cbalance: dgeev_ n=200 forwarded: .*libcbalance_drop_in'
}

"check_$check"

# shellcheck shell=bash
# What examples/run, test/run and the scripts of this folder share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${CBALANCE_BUILD_DIR:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# shellcheck disable=SC2034 # read by the scripts that source this file
library_packages=(g++ cmake make pkg-config libhwy-dev libsuitesparse-dev libopenblas-dev zlib1g-dev)
# shellcheck disable=SC2034
test_packages=("${library_packages[@]}" libcmocka-dev nlohmann-json3-dev gfortran libarpack2-dev
    libpari-dev liblapack-test python3-dev python3-venv python3-scipy python3-pytest)
# shellcheck disable=SC2034
petsc_packages=(libpetsc-real-dev libslepc-real-dev libopenmpi-dev openmpi-bin)

as_root() {
    if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# Prints the address from which apt takes Debian's main archive, if it has a list from there.
debian_mirror() {
    # shellcheck disable=SC2016 # a field of apt's
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# Installs those of the Debian packages that are missing. Without apt, it only names them.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This step needs your system's equivalents of these Debian packages: $*" >&2
        return
    fi
    local package missing=()
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    [[ ${#missing[@]} -gt 0 ]] || return 0
    echo "Installing ${missing[*]}" >&2
    if [[ $EUID -ne 0 ]] && ! command -v sudo >/dev/null; then
        echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
        return 1
    fi
    # One unreachable source fails the update, though the others may have all that is needed.
    as_root apt-get update -qq >&2 || echo "apt-get update failed; trying the lists at hand" >&2
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# copy_pip_settings FOLDER: gives pip in that root the index and the certificates that it has here.
copy_pip_settings() {
    local index=${PIP_INDEX_URL:-$(python3 -m pip config get global.index-url 2>/dev/null || true)}
    local cert=${PIP_CERT:-$(python3 -m pip config get global.cert 2>/dev/null || true)}
    [[ -z $cert ]] || as_root cp "$cert" "$1/etc/pip.pem"
    printf '%s\n' '[global]' ${index:+"index-url = $index"} ${cert:+"cert = /etc/pip.pem"} |
        as_root tee "$1/etc/pip.conf" >/dev/null
}

# debian_root SUITE FOLDER [DEBOOTSTRAP_OPTION...]
# Replaces FOLDER by a minimal Debian system that reaches its packages as this machine does.
debian_root() {
    local suite=$1 folder=$2 mirror proxy=${http_proxy:-}
    need_packages debootstrap debian-archive-keyring
    mirror=$(debian_mirror)
    eval "$(apt-config shell proxy Acquire::http::Proxy)"
    echo "Making a Debian root ($suite) in $folder" >&2
    as_root rm -rf --one-file-system "$folder"
    as_root mkdir -p "$folder"/etc/{apt/apt.conf.d,dpkg/dpkg.cfg.d}
    # The root is thrown away, so dpkg need not wait for the disk.
    echo force-unsafe-io | as_root tee "$folder/etc/dpkg/dpkg.cfg.d/unsafe-io" >/dev/null
    apt-config dump --no-empty Acquire::{http,https,Check-Date,Check-Valid-Until} |
        as_root tee "$folder/etc/apt/apt.conf.d/host" >/dev/null
    copy_pip_settings "$folder"
    as_root env ${proxy:+"http_proxy=$proxy"} unshare --mount \
        debootstrap --variant=minbase "${@:3}" "$suite" "$folder" ${mirror:+"$mirror"} >/dev/null
}

# in_root FOLDER [NAME=VALUE...] COMMAND [ARGUMENT...]
# Runs the command there as root, with a clean environment. The mounts are private to the command,
# so they vanish however it ends.
in_root() {
    # shellcheck disable=SC2016 # for the inner shell
    as_root unshare --mount sh -ec '
        mount -t proc proc "$0/proc"
        mount --rbind /dev "$0/dev"
        mount --rbind /sys "$0/sys"
        exec chroot "$0" "$@"' "$1" \
        env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin ${http_proxy:+"http_proxy=$http_proxy"} "${@:2}"
}

# configure [CMAKE_OPTION...]
configure() {
    cmake -S "$root" -B "$build" --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
}

# build_target TARGET [CMAKE_OPTION...]
build_target() {
    configure "${@:2}"
    cmake --build "$build" --parallel "$jobs" --target "$1"
}

# build_instrumented TARGET FLAGS [CMAKE_OPTION...]
# Builds with assertions on, and with the kernels for AVX2 and the portable fallback alone.
build_instrumented() {
    local flags="-g1 -fno-omit-frame-pointer -fno-sanitize-recover=all $2"
    local definitions="-D_GLIBCXX_ASSERTIONS"
    definitions+=" -DHWY_DISABLED_TARGETS=HWY_SSSE3+HWY_SSE4+HWY_AVX3+HWY_AVX3_DL"
    build_target "$1" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_{C,Fortran}_FLAGS_DEBUG="$flags" \
        -DCMAKE_CXX_FLAGS_DEBUG="$flags $definitions" -DCBALANCE_BUILD_TESTS=ON \
        -DCBALANCE_BUILD_BENCHMARKS=OFF -DCBALANCE_PRECOMPILE_HEADERS=ON -DCBALANCE_WITH_PETSC=OFF \
        --no-warn-unused-cli "${@:3}"
}

# run_tests [CTEST_OPTION...]
run_tests() {
    # The tests share the cores, so idle threads must not spin.
    OMP_WAIT_POLICY=passive ctest --test-dir "$build" --parallel "$jobs" --output-on-failure \
        --no-tests=error "$@"
}

# A PETSc that is not found must not pass for one that works.
expect_petsc_tests() {
    [[ $(ctest --test-dir "$build" --show-only --label-regex '^petsc$') == *petsc_example* ]] ||
        { echo "CMake did not find PETSc and SLEPc." >&2 && return 1; }
}

#!/usr/bin/env bash
# Usage: fetch.sh FOLDER
# Makes FOLDER/bin/julia from the packages of Debian 11, the last release that has Julia. It runs on
# the host's C library, so that it can load a library built here. Nothing is installed.
set -euo pipefail
# shellcheck source=.ci/common.sh
source "$(dirname "$0")/../../.ci/common.sh"

folder=$(realpath --canonicalize-missing "$1")
[[ ! -x $folder/bin/julia ]] || exit 0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# apt-get for a Debian 11 on which nothing is installed.
bullseye_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$scratch/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$scratch/lists" -o Dir::State::status="$scratch/status" \
        -o Dir::Cache="$scratch" -o Acquire::Languages=none "$@"
}

read_lists() {
    local keyring=/usr/share/keyrings/debian-archive-keyring.gpg mirror
    mirror=$(debian_mirror)
    : "${mirror:?apt has no list from a Debian mirror. Run apt-get update, or install Julia}"
    chmod a+rx "$scratch" # apt downloads as another user
    mkdir -p "$scratch/lists/partial"
    touch "$scratch/status"
    echo "deb [signed-by=$keyring] $mirror bullseye main" >"$scratch/sources.list"
    bullseye_apt update --error-on=any
}

# Julia, and the libraries it needs that the host lacks. It fails with a later libunwind.
wanted_packages() {
    local package
    bullseye_apt install --simulate --no-install-recommends julia |
        awk '$1 == "Inst" && $2 ~ /^(lib|julia)/ { print $2 }' |
        while read -r package; do
            if [[ $package == libunwind8 ]] || ! is_installed "$package"; then echo "$package"; fi
        done
}

unpack() {
    local archive
    cd "$scratch"
    bullseye_apt download -o APT::Sandbox::User="$(id -un)" "$@"
    for archive in *.deb; do
        dpkg-deb --extract "$archive" "$folder"
    done
}

# Julia opens its libraries through links in its own folder. Those that dangle are the host's.
repoint_links() {
    local link name
    find "$libraries/julia" -xtype l | while read -r link; do
        name=$(basename "$(readlink "$link")")
        ln -sf "${libraries#"$folder"}/$name" "$link"
    done
}

write_launcher() {
    local path=$libraries:$folder${libraries#"$folder/usr"} # usr/lib/ARCH and lib/ARCH
    mkdir -p "$folder/bin"
    cat >"$folder/bin/julia" <<END
#!/bin/sh
export LD_LIBRARY_PATH="$path\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}"
exec "$folder/usr/bin/julia" "\$@"
END
    chmod +x "$folder/bin/julia"
}

echo "Fetching Debian 11's Julia into $folder" >&2
read_lists
packages=$(wanted_packages)
mkdir -p "$folder"
# shellcheck disable=SC2086 # a list of words
unpack $packages
libraries=$(dirname "$folder"/usr/lib/*/libjulia.so.1)
repoint_links
write_launcher

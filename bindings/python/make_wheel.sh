#!/usr/bin/env bash
# Usage: bindings/python/make_wheel.sh FOLDER
# Makes the sdist, and from it a self-contained wheel, in FOLDER/dist. It needs Debian or a relative,
# whose package database gives the licences of the libraries that the wheel bundles.
set -euo pipefail
package=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1"
cd "$1"
rm -rf dist plain repaired unpacked

[[ -x tools/bin/pip ]] || "${PYTHON:-python3}" -m venv tools
export PATH=$PWD/tools/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet build 'scikit-build-core>=1.0' cmake ninja auditwheel patchelf wheel
python -m build --no-isolation --outdir plain "$package"
auditwheel repair --zip-compression-level 0 --wheel-dir repaired plain/*.whl
wheel unpack --dest unpacked repaired/*.whl

# copy_licence LIBRARY FOLDER: copies its copyright file, and the licence texts to which that refers.
copy_licence() {
    local file owner text
    file=$(realpath "$1")
    owner=$(dpkg-query --search "*${file#/usr}" | sed -n '1s/[:,].*//p')
    cp "/usr/share/doc/$owner/copyright" "$2/$owner.txt"
    while read -r text; do
        [[ ! -f $text ]] || cp "$text" "$2/"
    done < <(grep -oE '/usr/share/common-licenses/[-A-Za-z0-9.]*[A-Za-z0-9]' "$2/$owner.txt")
}

# auditwheel names the copy of libNAME.so.1.2 libNAME-HASH.so.1.2.
licences=$(echo unpacked/*/*.dist-info)/licenses/bundled
mkdir -p "$licences"
wheel unpack --dest plain plain/*.whl
originals=$(ldd plain/*/cbalance/_core*.so | awk '$2 == "=>" { print $3 }' | xargs realpath)
for copy in unpacked/*/cbalance.libs/*; do
    name=$(basename "$copy" | sed -E 's/-[0-9a-f]{8}\././')
    copy_licence "$(grep -F "/$name" <<<"$originals")" "$licences"
done

mkdir dist
wheel pack --dest-dir dist unpacked/*
mv plain/*.tar.gz dist
rm -rf plain repaired unpacked

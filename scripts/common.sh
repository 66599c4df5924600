# shellcheck shell=bash
# What the scripts share. It defines functions only, and prints to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those of the given Debian packages that are missing.
need() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. The packages needed there are: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing missing Debian packages: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}

need_build_packages() {
    need g++ cmake ninja-build libz3-dev libboost-dev libboost-program-options-dev libfmt-dev nlohmann-json3-dev \
        libpugixml-dev libutf8proc-dev "$@"
}

# build DIRECTORY "TARGET..." [CMAKE OPTION]...
# A new directory gets a unity build, which takes a third of the time. Output is shown only if there is work to do.
build() {
    local directory=$root/$1 targets
    read -ra targets <<<"$2"
    shift 2
    if [[ ! -f $directory/build.ninja && ! -f $directory/Makefile ]]; then
        echo "Building recount; this takes a few minutes the first time." >&2
        set -- -G Ninja -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DBUILD_TESTING=OFF "$@"
    fi
    if (($#)); then
        cmake -S "$root" -B "$directory" "$@" >/dev/null
    fi
    cmake --build "$directory" --target "${targets[@]}" --parallel "$(nproc)" </dev/null |
        sed -u '/no work to do/d; /Re-checking globbed/d' >&2
}

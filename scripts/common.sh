# shellcheck shell=bash
# Sourced by the other scripts. Progress goes to standard error, so that standard output is the program's alone.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those of the Debian packages that are missing. On other systems it only lists them.
need() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This needs what Debian packages as: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing the missing Debian packages: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  # One unreachable source should not stop an install from the others.
  "${as_root[@]}" apt-get update >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}" >&2
}

need_libraries() {
  need g++ cmake make pkg-config antlr4 libantlr4-runtime-dev libboost-dev libboost-filesystem-dev libcli11-dev \
    libfmt-dev libgmp-dev libicu-dev libkainjow-mustache-dev libmpfi-dev libssl-dev libz3-dev nlohmann-json3-dev
}

# build FOLDER TARGET [CMAKE OPTION]...: quiet unless there is much to do, or something fails.
build() {
  local folder=$root/$1 target=$2 log
  shift 2
  if [[ ! -e $folder/cmake_install.cmake ]] || (($#)); then
    log=$(cmake -S "$root" -B "$folder" "$@" 2>&1) || { echo "$log" >&2; exit 2; }
  fi
  if [[ -e $folder/couplet && $target == couplet ]]; then
    log=$(cmake --build "$folder" --target "$target" -j "$(nproc)" 2>&1) || { echo "$log" >&2; exit 2; }
  else
    echo "Building; the first time takes some minutes." >&2
    cmake --build "$folder" --target "$target" -j "$(nproc)" >&2 || exit 2
  fi
}

build_couplet() {
  need_libraries
  build build couplet
}

build_tests() {
  need_libraries
  need catch2 librapidcheck-dev
  build build "$1" -DCOUPLET_TESTS=ON
}

# configure_for_lint FOLDER [CMAKE OPTION]...: takes the generated sources from build/, where they must be built.
configure_for_lint() {
  cmake -S "$root" -B "$root/$1" -DCOUPLET_TESTS=ON -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON "${@:2}" >/dev/null
  cp "$root"/build/generated/{Couplet*.h,templates.cpp} "$root/$1/generated/"
}

# lint FOLDER [CLANG-TIDY OPTION]...: reads the names of the files, each ended by a zero byte.
lint() {
  xargs -0 -n 1 -P "$(nproc)" clang-tidy -p "$root/$1" --quiet "${@:2}" 2>&1 | { grep -v 'warnings\? generated' || true; }
}

need_easycrypt() {
  command -v easycrypt >/dev/null && return
  echo "This needs the real EasyCrypt on PATH; see docs/install.md." >&2
  exit 3
}

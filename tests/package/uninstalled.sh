#!/usr/bin/env bash
# A host compiles, links and runs against the build folder, by ecbem-uninstalled.pc.
exec 2>&1
set -euxo pipefail
build=$1 host=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

export PKG_CONFIG_PATH=$build/meson-uninstalled${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
query=(--cflags --libs)
[[ -e $build/lib/libecbem.so ]] || query+=(--static)
read -ra flags <<<"$(pkg-config "${query[@]}" ecbem)"
cc "$host" "${flags[@]}" -lm
LD_LIBRARY_PATH=$build/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} ./a.out

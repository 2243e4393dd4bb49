#!/usr/bin/env bash
# A Meson project takes ecbem from a git URL, and links it statically.
exec 2>&1
set -euxo pipefail
# shellcheck source=tests/package/scratch.sh
source "$(dirname "$0")/scratch.sh"

mkdir -p host/subprojects
cp "$root"/tests/package/{host.cpp,meson/meson.build} host
cat >host/subprojects/ecbem.wrap <<WRAP
[wrap-git]
url = file://$scratch/origin
revision = main

[provide]
dependency_names = ecbem
WRAP
meson setup build host --force-fallback-for=ecbem -Ddebug=false
ninja -C build
build/host "$VERSION"

# The host pays for the library alone.
[[ -z $(find build/subprojects -type f -executable) ]]

#!/usr/bin/env bash
# Builds and installs the archive of `meson dist`, removes all sources, and uses what was installed.
exec 2>&1
set -euxo pipefail
# shellcheck source=tests/package/scratch.sh
source "$(dirname "$0")/scratch.sh"
prefix=$scratch/prefix

meson setup release origin -Dtests=disabled
meson dist -C release --no-tests
tar -xf "release/meson-dist/ecbem-$VERSION.tar.xz"
meson setup build "ecbem-$VERSION" --prefix="$prefix" --libdir=lib --default-library=both \
    -Doptimization=0 -Db_lto=true -Dtests=disabled -Dprogram=enabled -Dpython=enabled
meson install -C build
cp origin/examples/01*.c tutorial.c
rm -rf origin release build "ecbem-$VERSION"

"$prefix/bin/ecbem" example lap-joint >joint.yaml
PYTHONPATH=$(dirname "$(find "$prefix" -name py.typed -printf %h)") "$root/tests/package/use_python.py" "$prefix"

export PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib
[[ $(pkg-config --modversion ecbem) == "$VERSION" ]]
[[ $("$prefix/bin/ecbem" --version) == *"$VERSION"* ]]
[[ $(readelf --dynamic "$prefix/lib/libecbem.so") == *"soname: [libecbem.so.${VERSION%%.*}]"* ]]
"$root/tests/package/exports.sh" "$prefix/include" "$prefix/lib/libecbem.a"

strict=(-Wall -Wextra -pedantic -Werror -fsyntax-only "-I$prefix/include")
for header in "$prefix"/include/ecbem/*.h; do
    cc -std=c99 "${strict[@]}" -x c "$header"
    c++ -std=c++11 "${strict[@]}" -x c++ "$header"
done

read -ra flags <<<"$(pkg-config --cflags --libs ecbem)"
cc tutorial.c "${flags[@]}" -lm
./a.out

cmake -S "$root/tests/package/cmake" -B hosts -G Ninja
cmake --build hosts
[[ $(readelf --dynamic hosts/shared_host) == *libecbem.so* ]]
hosts/shared_host "$VERSION"
rm "$prefix"/lib/libecbem.so*
hosts/static_host "$VERSION"

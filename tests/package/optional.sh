#!/usr/bin/env bash
# The library builds without Chart.js or libyaml and says what it lacks, and takes either name of
# Chart.js.
exec 2>&1
set -euxo pipefail
# shellcheck source=tests/package/scratch.sh
source "$(dirname "$0")/scratch.sh"
case_file=$root/examples/cases/pull-push.yaml

run() {
    meson configure build "$@"
    ninja -C build examples/ecbem/ecbem
    build/examples/ecbem/ecbem run "$case_file" --set solve.steps=1 --set mesh.size=50 --out out 2>errors
}

mkdir -p prefix/share/javascript/chart.js
echo '/* a newer Chart.js */' >prefix/share/javascript/chart.js/chart.umd.min.js
meson setup build origin --prefix="$scratch/prefix" --buildtype=plain -Dtests=disabled -Dwerror=true
run -Dreport=enabled
grep 'a newer Chart.js' out/report.html

run -Dreport=disabled
grep 'warning: .*lacks Chart.js' errors
[[ -f out/history.csv && ! -e out/report.html ]]

meson configure build -Dcases=disabled
ninja -C build lib/libecbem.so."$VERSION"
cat >host.c <<'HOST'
#include <ecbem/ecbem.h>
#include <string.h>

int main(void)
{
    ecbem_solver *solver;
    return ecbem_case_load(NULL, "ecbem: 1", 0, NULL, &solver) != ECBEM_ERROR_FEATURE ||
           strstr(ecbem_last_message(), "libyaml") == NULL;
}
HOST
cc host.c -Iorigin/include -Lbuild/lib -lecbem
LD_LIBRARY_PATH=build/lib ./a.out

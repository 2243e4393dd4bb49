#!/usr/bin/env bash
# Fails if a public function is missing from the tests of misuse, or from the sessions that run
# under failing allocations and the host's settings.
set -euo pipefail
cd "$(dirname "$0")"

mapfile -t functions < <(cat ../../include/ecbem/*.h | tr '\n' ' ' |
    grep -oP 'ECBEM_API ecbem_status\s+\Kecbem_\w+')
((${#functions[@]} > 0))

status=0
for function in "${functions[@]}"; do
    IFS=_ read -r _ handle verb <<<"$function"
    if ! tr '\n' ' ' < <(cat test_misuse.c ../case/test_misuse.c) | grep -E "$function\(NULL|${handle^^}\([^;]*, +$verb," >/dev/null; then
        echo "test_misuse.c lacks $function"
        status=1
    fi
    if ! grep -q "$function(" specimen.c transcript.c tour.c case_tour.c coupling_tour.c; then
        echo "tour.c lacks $function"
        status=1
    fi
done
exit "$status"

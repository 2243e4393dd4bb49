#!/usr/bin/env bash
# The library exports the functions that the headers declare, and nothing else.
set -euo pipefail
include=$1 library=$2

declared=$(cc -E -P -I"$include" "$include/ecbem/ecbem.h" | grep -oP '\becbem_\w+(?=\()' | sort -u)
if [[ $library == *.a ]]; then
    exported=$(nm --defined-only --extern-only --format=just-symbols "$library")
else
    # Each must carry a version, whose own symbol is the only other one allowed.
    exported=$(nm --defined-only --dynamic --format=just-symbols "$library" |
        sed -E '/^ECBEM_[0-9.]+$/d; s/@@ECBEM_[0-9.]+$//; t; s/$/ (without a version)/')
fi
diff --unified=0 --label declared --label exported <(echo "$declared") <(sort <<<"$exported")

#!/usr/bin/env bash
# pip installs the Python package from a git URL, with no other copy of the library and no network.
exec 2>&1
set -euxo pipefail
# shellcheck source=tests/package/scratch.sh
source "$(dirname "$0")/scratch.sh"

/usr/bin/python3 -m pip install --no-index --no-deps --no-cache-dir --target site \
    --config-settings setup-args=-Doptimization=0 "git+file://$scratch/origin#subdirectory=examples/python"
cp origin/examples/cases/lap-joint.yaml joint.yaml
rm -rf origin
[[ -f site/ecbem/py.typed ]]
PYTHONPATH=$scratch/site "$root/tests/package/use_python.py" "$scratch/site"

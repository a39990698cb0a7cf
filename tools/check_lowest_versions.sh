#!/usr/bin/env bash
# Installs the lowest declared version of each dependency, and runs a short test that uses them all.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Old releases have no wheels for new Pythons.
"$(command -v python3.11 || command -v python3)" -m venv "$work/env"
python="$work/env/bin/python"
"$python" tools/lowest_versions.py >"$work/lowest.txt"
"$python" -m pip install --quiet --disable-pip-version-check --no-compile --only-binary :all: \
    --requirement "$work/lowest.txt" hypothesis pytest
"$python" -m pytest -q -p no:cacheprovider -W ignore::DeprecationWarning tests/test_dependencies.py \
    tests/everyday/test_units.py

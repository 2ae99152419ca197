#!/usr/bin/env bash
# Build and test with each dependency at exactly the lowest version that pyproject.toml allows.
# Usage: tests/lowest.sh PYTHON [ARGUMENTS OF PYTEST]
set -euo pipefail
cd "$(dirname "$0")/.."
python=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bin=$scratch/venv/bin

"$python" -m venv "$scratch/venv"
"$bin/python" - > "$scratch/lowest.txt" << 'END'
import re, tomllib

with open("pyproject.toml", "rb") as file:
    toml = tomllib.load(file)
extras = toml["project"]["optional-dependencies"].values()
for group in (toml["build-system"]["requires"], toml["project"]["dependencies"], *extras):
    for requirement in group:
        print(re.sub(r">=([^,;]+)[^;]*", r"==\1", requirement))
END
"$bin/python" -m pip install --quiet --requirement "$scratch/lowest.txt"
"$bin/python" -m build --sdist --no-isolation --outdir "$scratch" > /dev/null
"$bin/python" -m pip install --quiet --no-deps --no-build-isolation "$scratch"/*.tar.gz
"$bin/solve" --version
"$bin/python" bench/peer.py # it only imports OR-Tools, which no test uses
"$bin/pytest" --quiet --numprocesses auto --maxprocesses 4 --dist worksteal "$@"

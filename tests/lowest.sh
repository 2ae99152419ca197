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
# These need a later NumPy and a later rich than the rest. No test uses them, so they come last.
late='^(ortools|import-linter)'
install() { "$bin/python" -m pip install --quiet "$@"; }
install --requirement <(grep -Ev "$late" "$scratch/lowest.txt")
"$bin/python" -m build --sdist --no-isolation --outdir "$scratch" > /dev/null
install --no-deps --no-build-isolation "$scratch"/*.tar.gz
"$bin/solve" --version
# check-jsonschema, which is only a tool of one test, does not itself run on the lowest click.
"$bin/pytest" --quiet --numprocesses auto --maxprocesses 4 --dist worksteal \
    --deselect tests/test_fuzz_runs.py::test_the_workflow_meets_githubs_schema "$@"
install --no-warn-conflicts --requirement <(grep -E "$late" "$scratch/lowest.txt")
"$bin/python" bench/peer.py
"$bin/lint-imports" --no-logo --no-cache > /dev/null

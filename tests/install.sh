#!/usr/bin/env bash
# Install the package outside the checkout in each way that the README gives, and use it there.
# The argument is a Python that has `build`, as a path from the checkout.
set -euo pipefail
python=$PWD/$1
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bin=$scratch/venv/bin
# Building writes into its folder, where another build may be at work.
mkdir "$scratch/copy"
for path in * .github; do
    case $path in build | *.egg-info) ;; *) cp -R "$path" "$scratch/copy" ;; esac
done

try() { # the arguments for pip
    "$bin/pip" uninstall --quiet --yes lcgcheck 2> /dev/null
    "$bin/pip" install --quiet --disable-pip-version-check "$@"
    (
        cd "$scratch"
        "$bin/solve" --version | grep "(interpreted)"
        "$bin/check-trace" --version | grep "(interpreted)"
        "$bin/solve" jobshop:5x5:1 --trace - | "$bin/check-trace" - --model jobshop:5x5:1 | tail -1
        "$bin/fuzz-solver" --examples 20 --seed 1 | tail -1
        "$bin/python" -m lcgcheck --version
        "$bin/lcgcheck" check-explanation 'x<=y' 'x>=1 -> y>=1' | tail -1
        data=$("$bin/python" -c 'import lcgcheck.traces as t; print(t.__path__[0])')
        "$bin/check-trace" "$data/examples/whole-proof.good.jsonl" > /dev/null
        test -s "$data/trace.schema.json"
        HOME=$scratch "$bin/fzn-lcgcheck" --register > /dev/null
        data=$("$bin/python" -c 'import lcgcheck.solver as s; print(s.__path__[0])')
        test -s "$data/minizinc/lib/fzn_disjunctive.mzn"
    )
}

"$python" -m venv "$scratch/venv"
# Compiling takes minutes, and `make test` already installs a compiled wheel.
LCGCHECK_INTERPRETED=1 "$python" -m build --outdir "$scratch/dist" "$scratch/copy" > "$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }

echo "== the wheel, built from the sdist"
try "$scratch"/dist/*.whl
echo "== the sdist, with no C compiler"
CC=/no/such/compiler try --no-cache-dir "$scratch"/dist/*.tar.gz
echo "== editable"
try --editable "$scratch/copy"
if git rev-parse --verify --quiet HEAD > /dev/null 2>&1; then
    echo "== from git"
    LCGCHECK_INTERPRETED=1 try "git+file://$checkout"
fi

"""The FlatZinc fuzzer: how soon it finds each fault of a tiny solver, and its pace on Gecode.

    python bench/flatzinc.py

It fails unless each fault is found within a minute. docs/planted-faults.md has the results.
"""

import re
import shlex
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from tables import table

from lcgcheck.fuzz import Settings, Summary, fuzz

TINY = Path(__file__).resolve().parent.parent / "tests" / "faulty_solver.py"


def run(**arguments: Any) -> Summary:  # noqa: ANN401
    with tempfile.TemporaryDirectory() as out:
        return fuzz(Settings(time=60, out=out, **arguments))


def rows(seed: int) -> Iterator[list[str]]:
    for fault in re.findall(r'^    "([a-z-]+)": \("', TINY.read_text(), re.MULTILINE):
        command = shlex.join([sys.executable, "-IS", str(TINY), "--fault", fault, "-a", "{fzn}"])
        summary = run(fzn_command=command, seed=seed, first=True)
        if not summary.findings:
            raise SystemExit(f"{fault} was missed")
        yield [fault, f"{summary.seconds:.0f}", summary.findings[0].cause]


@click.command(help=__doc__)
@click.option("--seed", default=1, show_default=True)
def main(seed: int) -> None:
    table(["fault", "found and shrunk by s", "cause"], rows(seed))
    summary = run(solver="gecode", seed=seed)
    click.echo(f"Gecode: {summary.examples / summary.seconds:.0f} cases a second")


if __name__ == "__main__":
    main()

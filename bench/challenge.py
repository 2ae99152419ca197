"""MiniZinc models: how soon they are loaded and checked, and how they are solved beside peers.

    python bench/challenge.py FOLDER --peer gecode

Each folder in FOLDER holds one .mzn file and its data. A peer is any solver that MiniZinc knows, by
its id or .msc file; `make peers` writes some.
docs/performance.md has the results.
"""

import json
import os
import re
import resource
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path
from statistics import median

import click
from processes import measured
from tables import table

OURS = str(files("lcgcheck.solver.minizinc") / "lcgcheck.msc")
_PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])


def minizinc(solver: str, folder: Path, *flags: object) -> str:
    inputs = sorted(x for x in folder.iterdir() if x.suffix in (".mzn", ".dzn", ".json"))
    words = ["minizinc", "--solver", solver, *map(str, [*flags, *inputs])]
    ran = subprocess.run(words, capture_output=True, text=True, env=os.environ | {"PATH": _PATH})
    return ran.stdout if ran.returncode == 0 or "-" * 10 in ran.stdout else "=====ERROR====="


def _children_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _confirmed(folder: Path, scratch: Path, printed: str) -> str:
    """Gecode is given the model with the solution's values as constraints."""
    if "-" * 10 not in printed:
        return "none"
    (scratch / "printed").write_text(printed)
    with (scratch / "printed").open() as solutions:
        words = ["minizinc", "--ozn-file", str(scratch / "model.ozn")]
        shown = subprocess.check_output(words, stdin=solutions, text=True).split("-" * 10)[-2]
    pairs = re.findall(r"^(\w+) = \s*(.*?);", shown, re.MULTILINE | re.DOTALL)
    fixed = scratch / "fixed.mzn"
    sets = 'include "nosets.mzn";\n' * ("{" in shown)  # Gecode orders sets in a way of its own
    fixed.write_text(sets + "".join(_fixing(name, value) for name, value in pairs))
    said = minizinc("gecode", folder, "-G", "std", "--time-limit", 60_000, fixed)
    return "yes" if pairs and "-" * 10 in said else "**no**"


def _fixing(name: str, value: str) -> str:
    if value.startswith(("[", "array")):
        return f"constraint array1d({name}) = array1d({value});\n"
    return f"constraint {name} = {value};\n"


def loading_and_checking(folders: Sequence[Path], seconds: float) -> Iterator[list[str]]:
    """Loading is all of a run that stops at its first conflict, start-up included."""
    ratios = []
    for folder in folders:
        with tempfile.TemporaryDirectory() as name:
            scratch = Path(name)
            fzn, trace, before = scratch / "model.fzn", scratch / "trace", _children_seconds()
            flags = ["--output-mode", "dzn", "--fzn", fzn, "--ozn", scratch / "model.ozn"]
            minizinc(OURS, folder, "--compile", *flags)
            compiling = _children_seconds() - before
            loading = measured("fzn-lcgcheck", fzn, "--conflict-limit", 0, "-n", 1).seconds
            solving = measured("fzn-lcgcheck", fzn, "-f", "--time-limit", seconds, "--trace", trace)
            checking = measured("check-trace", trace, "--model", fzn, "--json")
            ratios.append(checking.seconds / solving.seconds)
            yield [
                folder.name,
                *(f"{x:.2f}" for x in (compiling, loading, solving.seconds)),
                f"{trace.stat().st_size / 1e6:.0f}",
                f"{ratios[-1]:.1f}",
                json.loads(checking.output)["verdict"],
                _confirmed(folder, scratch, solving.output),
            ]
    yield ["**median, worst**", "", "", "", "", f"{median(ratios):.1f}, {max(ratios):.1f}", "", ""]


def outcome(solver: str, folder: Path, seconds: float) -> str:
    """The objective, in bold if it is proved optimal."""
    flags = [
        "-f",
        "--time-limit",
        int(1000 * seconds),
        "--output-mode",
        "dzn",
        "--output-objective",
        "--intermediate",
    ]
    said = minizinc(solver, folder, *flags)
    if "=====UNSATISFIABLE=====" in said:
        return "**none**"
    if "-" * 10 not in said:
        return "error" if "ERROR" in said else "-"
    found = re.findall(r"^_objective = (-?[0-9]+);", said, re.MULTILINE)
    return f"**{(found or ['solved'])[-1]}**" if "=" * 10 in said or not found else found[-1]


def solving(
    folders: Sequence[Path], solvers: Sequence[str], seconds: float, jobs: int
) -> Iterator[list[str]]:
    rows = []
    with ThreadPoolExecutor(jobs) as threads:
        runs = [
            [threads.submit(outcome, x, folder, seconds) for x in solvers] for folder in folders
        ]
        for folder, row in zip(folders, runs, strict=True):
            rows.append([run.result() for run in row])
            yield [folder.name, *rows[-1]]
    columns = list(zip(*rows, strict=True))
    yield ["**proved**", *(str(sum("*" in x for x in column)) for column in columns)]
    yield ["**no answer**", *(str(sum(x in ("-", "error") for x in column)) for column in columns)]


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--peer", "peers", multiple=True, metavar="SOLVER", help="Repeatable.")
@click.option("--only", type=click.Choice(["checking", "solving"]))
@click.option("--model", "names", multiple=True, metavar="NAME", help="Only these. Repeatable.")
@click.option("--traced-seconds", default=10.0, show_default=True)
@click.option("--seconds", default=30.0, show_default=True)
@click.option("--jobs", default=1, show_default=True, help="How many solvers run at once.")
def main(
    folder: Path,
    peers: tuple[str, ...],
    only: str | None,
    names: tuple[str, ...],
    traced_seconds: float,
    seconds: float,
    jobs: int,
) -> None:
    folders = sorted(x for x in folder.iterdir() if x.is_dir() and x.name in (names or [x.name]))
    if only != "solving":
        columns = ["compile s", "load s", "traced s", "MB", "check / solve", "verdict", "Gecode"]
        table(["model", *columns], loading_and_checking(folders, traced_seconds))
    if only != "checking":
        columns = ["lcgcheck", *(Path(peer).stem for peer in peers)]
        table(["model", *columns], solving(folders, [OURS, *peers], seconds, jobs))


if __name__ == "__main__":
    main()

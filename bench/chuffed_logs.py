"""Stock Chuffed's logs of MiniZinc models: how soon they are checked, and a false line refuted.

    python bench/chuffed_logs.py FOLDER

Each folder in FOLDER holds one .mzn file and its data. `minizinc` and `fzn-chuffed` must be on the
path. docs/performance.md has the results.
"""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from statistics import median

import click
from processes import measured, measured_program
from tables import table

from lcgcheck.traces import load_instance
from lcgcheck.traces.records import Disjunctive, Linear

_LITERAL = re.compile(r"(\w+)(<=|>=|==|!=|=)(-?[0-9]+|true|false)")
_BUILTINS = {"<=": "int_le({0},{1})", ">=": "int_le({1},{0})", "==": "int_eq({0},{1})"}
_BUILTINS |= {"!=": "int_ne({0},{1})", "=": "bool_eq({0},{1})"}
_NEGATIONS = {"<=": "int_lt({1},{0})", ">=": "int_lt({0},{1})", "==": "int_ne({0},{1})"}
_NEGATIONS |= {"!=": "int_eq({0},{1})", "=": "bool_not({0},{1})"}
_TRIES = 30  # lines of a model from which a literal is dropped
_SAMPLED = 20_000  # the first so many lines


def _run_chuffed(folder: Path, scratch: Path, seconds: float) -> float:
    """Leaves the FlatZinc and the log in `scratch`, and returns Chuffed's CPU time."""
    inputs = sorted(x for x in folder.iterdir() if x.suffix in (".mzn", ".dzn", ".json"))
    targets = ["--fzn", scratch / "m.fzn", "--ozn", scratch / "m.ozn"]
    words = ["minizinc", "--compile", "--solver", "chuffed", *targets, *inputs]
    subprocess.run(list(map(str, words)), check=True, capture_output=True)
    limit = "-t", int(1000 * seconds)
    cost = measured_program("fzn-chuffed", *limit, "--print-implications", "m.fzn", cwd=scratch)
    return cost.seconds


def checking(folders: Sequence[Path], seconds: float, limit: float) -> Iterator[list[str]]:
    ratios, lines, judged = [], 0, 0
    for folder in folders:
        with tempfile.TemporaryDirectory() as name:
            scratch = Path(name)
            solving, log = _run_chuffed(folder, scratch, seconds), scratch / "implication-log.csv"
            if not log.exists():
                yield [folder.name, f"{solving:.2f}", "0", "", "", "", "", "no conflict, so no log"]
                continue
            words = log, "--model", scratch / "m.fzn", "--json", "--time-limit", limit
            cost = measured("check-trace", *words, codes=(0, 1, 3))
        said = json.loads(cost.output)
        summary = said["log"]
        left = summary["unchecked"] + len(said["undecided"])
        ratios.append(cost.seconds / solving)
        lines += summary["lines"]
        judged += summary["lines"] - summary["unnamed"] - left
        yield [
            folder.name,
            f"{solving:.2f}",
            f"{summary['lines']:,}",
            f"{cost.seconds:.1f}",
            f"{ratios[-1]:.1f}",
            f"{cost.megabytes:.0f}",
            f"{summary['unnamed']:,}",
            said["verdict"] + (f", {left:,} lines open" if left else ""),
        ]
    spread = f"{median(ratios):.1f}, {max(ratios):.1f}"
    yield [
        "**median, worst**",
        "",
        f"{lines:,}",
        "",
        spread,
        "",
        "",
        f"{judged / lines:.1%} judged",
    ]


def _weakened(log: Path, random: Random) -> Iterator[tuple[list[str], str]]:
    """Lines with named literals, each less one literal of its reason."""
    with log.open() as file:
        texts = {line.partition(",")[2] for line, _ in zip(file, range(_SAMPLED), strict=False)}
    for text in random.sample(sorted(texts), len(texts)):
        concluded, _, rest = text.partition(",")
        reason = [word for word in rest.split() if word != "true"]
        is_named = all(_LITERAL.fullmatch(x) for x in [*reason, concluded] if x != "false")
        if reason and is_named and "constant_" not in text and "false" not in reason:
            del reason[random.randrange(len(reason))]
            yield reason, concluded


def _chuffed_refutes(scratch: Path, reason: list[str], concluded: str) -> bool:
    """Whether it finds a solution that breaks the line, within 2 s."""
    stated = [(_BUILTINS, x) for x in reason] + [(_NEGATIONS, concluded)] * (concluded != "false")
    calls = []
    for builtins, literal in stated:
        match = _LITERAL.fullmatch(literal)
        assert match is not None
        calls.append(f"constraint {builtins[match[2]].format(match[1], match[3])};\n")
    model, _, goal = (scratch / "m.fzn").read_text().rpartition("\nsolve")
    goal = re.sub(r"(minimize|maximize) .*", "satisfy;", goal)
    (scratch / "broken.fzn").write_text(f"{model}\n{''.join(calls)}solve{goal}")
    words = ["fzn-chuffed", "-t", "2000", "broken.fzn"]
    return "-" * 10 in subprocess.run(words, cwd=scratch, capture_output=True, text=True).stdout


def _refuting(scratch: Path, line: str) -> tuple[float, bool]:
    """The CPU time of a whole check of this one line, and whether it is refuted."""
    (scratch / "line.log").write_text(line + "\n")
    words = scratch / "line.log", "--model", scratch / "m.fzn", "--json", "--no-diagnose"
    cost = measured("check-trace", *words, "--time-limit", 20, codes=(0, 1, 3))
    return cost.seconds, json.loads(cost.output)["verdict"] == "invalid"


def false_lines(folders: Sequence[Path], seconds: float, count: int) -> Iterator[list[str]]:
    every: list[tuple[float, bool]] = []
    for folder in folders:
        with tempfile.TemporaryDirectory() as name:
            scratch, results = Path(name), []
            _run_chuffed(folder, scratch, seconds / 4)
            log = scratch / "implication-log.csv"
            lines = _weakened(log, Random(0)) if log.exists() else iter(())
            for (reason, concluded), _ in zip(lines, range(_TRIES), strict=False):
                if _chuffed_refutes(scratch, reason, concluded):
                    results.append(_refuting(scratch, f"{' '.join(reason)} -> {concluded}"))
                if len(results) == count:
                    break
        every += results
        yield _row(folder.name, results)
    yield _row("**all**", every)
    with tempfile.TemporaryDirectory() as name:
        yield _row("a 30x20 job shop", [_refuting(Path(name), _false_precedence(Path(name)))])


def _false_precedence(scratch: Path) -> str:
    """Writes the model, and returns a line that pushes a task one unit too far."""
    model = load_instance("jobshop:30x20:1")
    sums = [c for c in model.constraints.values() if isinstance(c, Linear)]
    machines = [c for c in model.constraints.values() if isinstance(c, Disjunctive)]
    calls = [f"int_lin_le({[*c.coefs]},{[*c.vars]},{c.rhs})" for c in sums]
    calls += [f"chuffed_disjunctive_strict({[*c.starts]},{[*c.durations]})" for c in machines]
    items = [f"var {var.lb}..{var.ub}: {name};" for name, var in model.variables.items()]
    items += [f"constraint {call};".replace("'", "") for call in calls]
    (scratch / "m.fzn").write_text("\n".join([*items, "solve satisfy;"]))
    precedence = sums[len(sums) // 2]
    before, after = precedence.vars
    return f"{before}>=1500 -> {after}>={1500 - precedence.rhs + 1}"


def _row(name: str, results: list[tuple[float, bool]]) -> list[str]:
    times = [seconds for seconds, _ in results]
    spread = [f"{median(times):.2f}", f"{max(times):.2f}"] if times else ["", ""]
    return [name, str(len(results)), str(sum(refuted for _, refuted in results)), *spread]


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", type=click.Choice(["checking", "false-lines"]))
@click.option("--model", "names", multiple=True, metavar="NAME", help="Only these. Repeatable.")
@click.option("--seconds", default=2.0, show_default=True, help="For Chuffed.")
@click.option("--time-limit", default=240.0, show_default=True, help="For each check.")
@click.option("--lines", default=3, show_default=True, help="False lines for each model.")
def main(
    folder: Path,
    only: str | None,
    names: tuple[str, ...],
    seconds: float,
    time_limit: float,
    lines: int,
) -> None:
    folders = sorted(x for x in folder.iterdir() if x.is_dir() and x.name in (names or [x.name]))
    if only != "false-lines":
        columns = ["Chuffed s", "lines", "check s", "check / run", "MB", "unnamed", "verdict"]
        table(["model", *columns], checking(folders, seconds, time_limit))
    if only != "checking":
        columns = ["false lines", "refuted", "median s", "worst s"]
        table(["model", *columns], false_lines(folders, seconds, lines))


if __name__ == "__main__":
    main()

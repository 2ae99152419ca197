"""Measure the solver against CP-SAT, and the checker against `json.loads`, in one run.

    python bench/run.py [INSTANCE ...]

Times are CPU seconds, as geometric means over the seeds. docs/performance.md has the results.
"""

import json
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

import click
from peer import cp_sat
from processes import measured

from lcgcheck.solver import Options, solve
from lcgcheck.traces import Model, load_instance

GENERATED = ("jobshop:10x10:1", "jobshop:12x12:1")
REPEATS = 3  # of the short measurements, of which the least disturbed counts


def solving(model: Model, seeds: range) -> list[str]:
    ours, optima = [], set()
    for seed in seeds:
        started = time.process_time()
        optima.add(solve(model, Options(seed=seed)).objective)
        ours.append(time.process_time() - started)
    theirs = []
    for linearization in (0, 1):
        values, seconds = zip(*(cp_sat(model, seed, linearization) for seed in seeds), strict=True)
        optima.update(values)
        theirs.append(geometric_mean(seconds))
    if len(optima) > 1:
        raise SystemExit(f"the optima of {model.source} differ: {optima}")
    mean = geometric_mean(ours)
    return [str(*optima), f"{mean:.2f}", f"{min(theirs):.2f}", f"{min(theirs) / mean:.1f}"]


def checking(model: Model, seeds: range) -> list[str]:
    lines, parsing, checks, memory = [], [], [], []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            trace = Path(folder, "trace.jsonl")
            solve(model, Options(seed=seed), trace=trace)
            runs = [
                (*_json_loads(trace), *measured("check-trace", str(trace), "--json"))
                for _ in range(REPEATS)
            ]
        lines.append(runs[0][0])
        parsing.append(min(run[1] for run in runs))
        checks.append(min(run[2] for run in runs))
        memory.append(max(run[3] for run in runs))
    parse, check = geometric_mean(parsing), geometric_mean(checks)
    size = f"{geometric_mean(lines):,.0f}"
    return [size, f"{parse:.2f}", f"{check:.2f}", f"{check / parse:.1f}", f"{max(memory):.0f}"]


def _json_loads(trace: Path) -> tuple[int, float]:
    """The number of lines, and the time to parse them, without the time to read them."""
    count, seconds = 0, 0.0
    with trace.open() as file:
        while lines := file.readlines(2**24):
            started = time.process_time()
            for line in lines:
                json.loads(line)
            seconds += time.process_time() - started
            count += len(lines)
    return count, seconds


TABLES = {
    "solve": (solving, ["optimum", "solve s", "CP-SAT s", "times faster"]),
    "check": (checking, ["lines", "json.loads s", "check-trace s", "ratio", "peak MB"]),
}


@click.command(help=__doc__)
@click.argument("instances", nargs=-1)
@click.option("--seeds", default=3, show_default=True, type=click.IntRange(min=1))
@click.option("--only", type=click.Choice(list(TABLES)), help="Make one of the two tables.")
def main(instances: tuple[str, ...], seeds: int, only: str | None) -> None:
    models = {Path(name).name: load_instance(name) for name in instances or GENERATED}
    for measure, columns in [TABLES[only]] if only else TABLES.values():
        click.echo(f"| instance | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
        for name, model in models.items():
            click.echo(f"| {name} | {' | '.join(measure(model, range(seeds)))} |")
        click.echo()


if __name__ == "__main__":
    main()

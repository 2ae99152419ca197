"""Plant each fault, and measure how soon the fuzzer finds it and how small it gets.

    python bench/faults.py [FAULT ...]

It fails unless every fault is found within the time limit on every seed, and shrinks to six
variables or fewer. It prints docs/planted-faults.csv.
"""

import csv
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import NamedTuple

import click

from lcgcheck.fuzz import Finding, Settings, Summary, fuzz
from lcgcheck.fuzz.faults import FAULTS

COLUMNS = ("fault", "found", "median s", "worst s", "shrunk by s", "variables", "as")
SECONDS = 60
MAX_VARIABLES = 6


class Trial(NamedTuple):
    found_after: float
    shrunk_after: float
    finding: Finding


def trial(fault: str, seed: int, *, answers_only: bool = False) -> Trial | None:
    sightings: list[float] = []

    def watch(summary: Summary) -> None:
        sightings.extend([summary.seconds] if summary.findings else [])

    with tempfile.TemporaryDirectory() as out:
        settings = Settings(
            fault=fault, seed=seed, time=SECONDS, out=out, answers_only=answers_only
        )
        summary = fuzz(settings, progress=watch)
    return Trial(sightings[0], summary.seconds, summary.findings[0]) if summary.findings else None


def row(fault: str, seeds: range, *, answers: bool) -> tuple[list[str], bool]:
    """The cells, and whether the target is met. Answers alone get one seed."""
    trials = [found for seed in seeds if (found := trial(fault, seed))]
    cells = [fault, f"{len(trials)}/{len(seeds)}"]
    if not trials:
        return cells, False
    times, size = [t.found_after for t in trials], max(t.finding.variables for t in trials)
    cells += [f"{median(times):.0f}", f"{max(times):.0f}"]
    cells += [f"{max(t.shrunk_after for t in trials):.0f}", str(size)]
    cells.append(", ".join(sorted({t.finding.cause.partition(":")[0] for t in trials})))
    if answers:
        cells.append("found" if trial(fault, seeds[0], answers_only=True) else "missed")
    return cells, len(trials) == len(seeds) and size <= MAX_VARIABLES


@click.command(help=__doc__)
@click.argument("faults", nargs=-1, type=click.Choice(list(FAULTS)), metavar="[FAULT]...")
@click.option("--seeds", default=5, show_default=True, type=click.IntRange(min=1))
@click.option("--jobs", default=1, show_default=True, type=click.IntRange(min=1))
@click.option("--answers/--no-answers", default=True, help="Also try comparing answers alone.")
def main(faults: tuple[str, ...], seeds: int, jobs: int, answers: bool) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([*COLUMNS, *["answers alone"] * answers])
    met = True
    with ThreadPoolExecutor(jobs) as threads:
        rows = threads.map(lambda f: row(f, range(1, seeds + 1), answers=answers), faults or FAULTS)
        for cells, good in rows:
            writer.writerow(cells)
            sys.stdout.flush()
            met = met and good
    if not met:
        raise SystemExit("some fault was missed, or stayed too large")


if __name__ == "__main__":
    main()

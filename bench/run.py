"""Measure everything side by side, in one run.

    python bench/run.py [--instances FOLDER]

Times are CPU seconds on one core, as geometric means over the seeds. docs/performance.md has the
results.
"""

import os
from itertools import chain
from pathlib import Path

import checking
import click
import costs
import solving
from tables import table

JOB_SHOPS = ["ft10", "ft20", "abz5", *(f"la{n}" for n in (*range(16, 26), 36))]
JOB_SHOPS += [f"orb0{n}" for n in range(1, 6)]
# For each problem: files, and generated instances.
PROBLEMS = {
    "jobshop": (JOB_SHOPS, [f"jobshop:13x12:{n}" for n in (1, 2, 3)]),
    "openshop": (["ta7x7_3os.txt", "gp08-01.txt", "j6-per0-0.txt"], ["openshop:8x8:1"]),
    "timelags": (["la16_0_1"], []),
    "rcpsp": ([f"j30{n}_1.sm" for n in range(1, 49)], ["project:30:3"]),
}
COSTS = {
    "tracing": costs.tracing_and_checking,
    "memory": costs.memory,
    "start-up": costs.start_up,
    "fuzzing": costs.fuzzing,
    "propagator": costs.direct_test,
    "large": costs.large_input,
    "lemmas": checking.mixed,
    "sixty-tasks": checking.sixty_tasks,
    "globals": checking.forty_variables,
}


@click.command(help=__doc__)
@click.option(
    "--instances",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Also take the public instances that are found under it, by name.",
)
@click.option(
    "--against",
    type=click.Path(exists=True, dir_okay=False),
    metavar="PROGRAM",
    help="Also compare with this check-trace, of another release.",
)
@click.option("--seeds", default=3, show_default=True, type=click.IntRange(min=1))
@click.option("--only", multiple=True, type=click.Choice([*PROBLEMS, *COSTS]), help="Repeatable.")
def main(instances: Path | None, against: str | None, seeds: int, only: tuple[str, ...]) -> None:
    files = {path.name: str(path) for path in instances.rglob("*")} if instances else {}
    for problem, (names, generated) in PROBLEMS.items():
        chosen = [files[name] for name in names if name in files] + generated
        if chosen and problem in (only or PROBLEMS):
            least = 1.0 if problem == "jobshop" and instances else 0.0
            table([problem, *solving.COLUMNS], solving.rows(chosen, range(seeds), least))
    if wanted := [measure for name, measure in COSTS.items() if name in (only or COSTS)]:
        table(
            ["what", "measured"], chain.from_iterable(measure(range(seeds)) for measure in wanted)
        )
    if against is not None:
        table(["what", "measured"], checking.against(os.path.abspath(against), range(seeds)))


if __name__ == "__main__":
    main()

"""Compare sets of rules, strategies and search settings, each as a change to the defaults.

    python bench/rules.py [--try 'FLAGS'] ... [INSTANCE ...]

It gives geometric means over instances and seeds. A run that the time limit stops counts with the
time and conflicts that it had reached. docs/performance.md has the results.
"""

import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from statistics import geometric_mean

import click

from lcgcheck.solver import Options, solve
from lcgcheck.solver.flags import options_of
from lcgcheck.traces import load_instance

GENERATED = ("jobshop:10x10:1", "jobshop:12x12:1", "jobshop:15x6:1", "openshop:7x7:1")
TRIED = (
    "",
    "--rules none",
    "--rules overload,detectable-precedences",
    "--rules edge-finding",
    "--rules edge-finding,detectable-precedences",
    "--rules edge-finding,detectable-precedences,not-first-not-last",
    "--rules transitivity,precedence-bounds --explain edge-finding=edges",
)


def measure(instance: str, options: Options) -> tuple[float, int, bool]:
    model = load_instance(instance)
    started = time.process_time()
    result = solve(model, options)
    return time.process_time() - started, max(result.stats.conflicts, 1), result.status == "optimal"


@click.command(help=__doc__)
@click.argument("instances", nargs=-1)
@click.option("--try", "tried", multiple=True, default=TRIED, metavar="FLAGS")
@click.option("--seeds", default=3, show_default=True, type=click.IntRange(min=1))
@click.option("--time-limit", default=10.0, show_default=True)
@click.option("--jobs", default=1, show_default=True, type=click.IntRange(min=1))
def main(
    instances: Sequence[str], tried: Sequence[str], seeds: int, time_limit: float, jobs: int
) -> None:
    click.echo("| flags | seconds | conflicts | proved |\n|---|--:|--:|--:|")
    with ProcessPoolExecutor(jobs) as pool:
        for flags in tried:
            options = replace(options_of(flags), time_limit=time_limit)
            runs = [
                pool.submit(measure, instance, replace(options, seed=seed))
                for instance in instances or GENERATED
                for seed in range(seeds)
            ]
            seconds, conflicts, proved = zip(*(run.result() for run in runs), strict=True)
            means = f"{geometric_mean(seconds):.2f} | {geometric_mean(conflicts):,.0f}"
            name = f"`{flags}`" if flags else "the defaults"
            click.echo(f"| {name} | {means} | {sum(proved)}/{len(runs)} |")


if __name__ == "__main__":
    main()

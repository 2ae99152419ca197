"""Arcs, trace size, memory and time, with factors and without, on the same search.

    python bench/factors.py [INSTANCE ...]

docs/performance.md has the results.
"""

import json
import tempfile
from pathlib import Path

import click
from processes import measured

from lcgcheck.solver.options import CHOICES

PROBLEMS = ("golomb:20", "latin:50", "langford:39", "resource:400:1")


def row(instance: str, mode: str, conflicts: int) -> tuple[int, list[str]]:
    """The number of arcs, and the other cells."""
    words = [instance, "--factorise", mode, "--conflict-limit", str(conflicts), "--json"]
    runs = [measured("solve", *words) for _ in range(3)]
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.jsonl")
        measured("solve", *words, "--trace", str(trace))
        size = trace.stat().st_size
    stats = [json.loads(run.output)["stats"] for run in runs]
    seconds, megabytes = min(s["seconds"] for s in stats), max(run.megabytes for run in runs)
    return stats[0]["arcs"], [f"{size / 2**20:.1f}", f"{megabytes:.0f}", f"{seconds:.2f}"]


@click.command(help=__doc__)
@click.argument("instances", nargs=-1)
@click.option("--conflict-limit", default=1000, show_default=True)
def main(instances: tuple[str, ...], conflict_limit: int) -> None:
    click.echo("| instance | factorise | arcs | times fewer | trace MB | peak MB | seconds |")
    click.echo("|---|---|--:|--:|--:|--:|--:|")
    for instance in instances or PROBLEMS:
        rows = {mode: row(instance, mode, conflict_limit) for mode in CHOICES["factorise"]}
        for mode, (arcs, cells) in rows.items():
            fewer = rows["off"][0] / max(arcs, 1)
            click.echo(f"| `{instance}` | {mode} | {arcs:,} | {fewer:.1f} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()

"""The `fzn-lcgcheck` command, which speaks MiniZinc's protocol for FlatZinc solvers."""

import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Final, NoReturn

import click

from ...console import command
from ...console.user_code import blame_plugin, read_plugin
from ...models.flatzinc.model import FlatModel
from ...traces import InputError
from ..flags import option_flags, plugin_flag, warn_about
from ..options import Options
from ..outputs import require_fit_for_trace
from ..plugins import run_plugin
from ..result import Result, Stats
from ..solving import COMPILED, Interrupted, solve
from .enumeration import further_results
from .registration import register

_EPILOG: Final = """\b
Examples:
  fzn-lcgcheck --register
  minizinc --solver lcgcheck model.mzn data.dzn --trace out.jsonl
  fzn-lcgcheck -a -t 10000 model.fzn
"""
_STATISTICS: Final = {
    "nodes": "decisions",
    "failures": "conflicts",
    "propagations": "propagations",
    "solveTime": "seconds",
}


@click.command("fzn-lcgcheck", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("flatzinc", required=False)
@click.option("--register", "registering", is_flag=True, help="Make MiniZinc know this solver.")
@click.option("-a", "every", is_flag=True, help="Print all solutions, or each better one.")
@click.option("-i", "improving", is_flag=True, help="Print each better solution.")
@click.option("-n", "most", type=command.COUNT, metavar="N", help="Stop after N solutions.")
@click.option("-t", "milliseconds", type=command.COUNT, metavar="MS", help="Stop after this long.")
@click.option("-r", "random_seed", type=int, metavar="N", help="The same as --seed.")
@click.option("-s", "statistics", is_flag=True, help="Print statistics.")
@click.option("-f", is_flag=True, expose_value=False, help="No effect: the search is always free.")
@click.option("-p", metavar="N", expose_value=False, help="No effect: it runs on one core.")
@click.option("-v", is_flag=True, expose_value=False, help="No effect.")
@click.option("--trace", metavar="FILE", help="Write a trace; .gz and .zst compress.")
@option_flags
@plugin_flag
@command.version_option(compiled=COMPILED)
def _command(
    *,
    flatzinc: str | None,
    registering: bool,
    every: bool,
    improving: bool,
    most: int | None,
    milliseconds: int | None,
    random_seed: int | None,
    statistics: bool,
    trace: str | None,
    plugins: Sequence[str],
    **settings: Any,  # noqa: ANN401
) -> int:
    """Solve FLATZINC, and answer as MiniZinc expects. For JSON or a chart, use solve."""
    if registering:
        click.echo(f"wrote {register()}")
        return 0
    if flatzinc is None:
        raise click.UsageError("give a FlatZinc file, or --register.")
    if trace == "-":
        raise click.UsageError("standard output carries the solutions, so --trace needs a file.")
    if trace:
        require_fit_for_trace(trace, flatzinc, plugins)
    settings["seed"] = settings["seed"] if random_seed is None else random_seed
    seconds = milliseconds / 1000 if milliseconds else settings["time_limit"]
    deadline = None if seconds is None else time.monotonic() + seconds
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    model = command.load(flatzinc, None, None)
    if not isinstance(model, FlatModel):
        raise InputError("it is not FlatZinc; solve reads other files", model.source)
    answer = _Answer(model, deadline)
    with command.printing_aside():
        added = [choice for path in plugins for choice in run_plugin(path, read_plugin(path))]
        options = Options(**settings)
        warn_about(options, added)
        try:
            if model.objective is None:
                answer.satisfy(options, trace or None, 1 if most is None and not every else most)
            else:
                answer.optimise(options, trace or None, each=every or improving or bool(most))
        except Exception as error:
            raise blame_plugin(error) or error from None
    answer.finish(statistics=statistics)
    return 0


class _Answer:
    """Being stopped by a signal is how MiniZinc keeps a time limit, so it is no error."""

    def __init__(self, model: FlatModel, deadline: float | None) -> None:
        self._model = model
        self._deadline = deadline
        self._output = sys.stdout
        self._stats: list[Stats] = []
        self._goal: dict[str, int] = {}
        self._solutions = 0
        self._complete = False

    def optimise(self, options: Options, trace: str | None, *, each: bool) -> None:
        result = self._solve(options, trace, each=each)
        if result.values is not None and not each:
            self._print(result)
        known = {"objective": result.objective, "objectiveBound": result.bound}
        self._goal = {name: value for name, value in known.items() if value is not None}
        self._complete = result.status in ("optimal", "infeasible")

    def satisfy(self, options: Options, trace: str | None, most: int | None) -> None:
        """Only the first solution is traced. With a `most` of None or 0, all are wanted."""
        result = self._solve(options, trace, each=True)
        self._complete = result.status == "infeasible"
        if result.values is None or most == 1:
            return
        shown = (x for output in self._model.outputs for x in output.operands)
        names = list(dict.fromkeys(x for x in shown if isinstance(x, str)))
        with suppress(KeyboardInterrupt):
            for further in further_results(self._model, options, result, names, self._deadline):
                self._stats.append(further.stats)
                if further.values is not None:
                    self._print(further)
                if further.status == "unknown" or self._solutions == most:
                    return
            self._complete = True

    def _solve(self, options: Options, trace: str | None, *, each: bool) -> Result:
        if self._deadline is not None:
            options = replace(options, time_limit=max(self._deadline - time.monotonic(), 0))
        try:
            on_solution = self._print if each else None
            result = solve(self._model, options, trace=trace, on_solution=on_solution)
        except Interrupted as interrupted:
            result, self._deadline = interrupted.result, time.monotonic()
        self._stats.append(result.stats)
        return result

    def _print(self, result: Result) -> None:
        self._solutions += 1
        lines = self._model.assignments(result.values or {})
        print(*lines, "-" * 10, sep="\n", file=self._output, flush=True)

    def finish(self, *, statistics: bool) -> None:
        if not self._solutions:
            print("=====UNSATISFIABLE=====" if self._complete else "=====UNKNOWN=====")
        elif self._complete:
            print("=" * 10)
        if statistics:
            print(f"%%%mzn-stat: nSolutions={self._solutions}")
            for theirs, ours in _STATISTICS.items():
                total = sum(getattr(stats, ours) for stats in self._stats)
                print(f"%%%mzn-stat: {theirs}={round(total, 3)}")
            for name, value in self._goal.items():
                print(f"%%%mzn-stat: {name}={value}")
            print("%%%mzn-stat-end")


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "status", arguments)

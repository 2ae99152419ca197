"""The `solve` command."""

import sys
from collections.abc import Sequence
from typing import Any, Final, NoReturn

import click

from ..console import command
from ..console.charts.schedule import chart_of, has_chart
from ..console.outputs import write_file
from ..console.stopping import Stopping, interrupt_on_sigterm
from ..console.user_code import blame_plugin, builtins_in
from ..models.instances import is_minizinc
from ..traces import InputError, Model
from ..traces.errors import quote
from .engine.propagator import UntrueReasonError
from .flags import option_flags, plugin_flag, warn_about
from .options import Options
from .outputs import require_fit_for_gantt, require_fit_for_trace
from .plugins import run_plugins
from .registry import every_rule
from .result import Result, unsearched
from .solving import COMPILED, mark_unread, solve_until

BUILT_IN: Final = "jobshop:6x6:1"

_STRATEGIES: Final = "\n".join(
    f"  {name}: " + ", ".join(s + "*" * (s == rule.default) for s in rule.strategies)
    for name, rule in every_rule().items()
)
_EPILOG: Final = f"""\b
Rules and their strategies (* is the default; lifted-window is unsound):
{_STRATEGIES}

\b
Examples:
  solve jobshop:10x10:1 --trace out.jsonl
  solve model.mzn data.dzn --trace out.jsonl
  solve shop.txt --time-limit 60 --trace-level proof --trace out.jsonl.zst
  solve jobshop1.txt --pick la16 --explain edge-finding=edges --gantt la16.svg
  solve openshop:5x5:1 --search backjumping --branching longest-pair
  solve --explain detectable-precedences=lifted-window --trace - | check-trace -

The exit code is 0 for any status, 2 for bad input, 70 for a fault in solve, 130 after Ctrl-C.
"""


@click.command("solve", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("instance", required=False)
@click.argument("more_data", nargs=-1, metavar="[DATA]...")
@command.instance_options
@command.minizinc_options
@click.option(
    "--trace",
    metavar="FILE",
    help="Write a trace: - is standard output, and .gz and .zst compress.",
)
@click.option("--gantt", metavar="FILE.svg", help="Draw the best schedule.")
@option_flags
@plugin_flag
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=COMPILED)
def _command(
    *,
    instance: str | None,
    problem: str | None,
    pick: str | None,
    ignore: Sequence[str],
    more_data: Sequence[str],
    data: Sequence[str],
    solver: str | None,
    builtins: Sequence[str],
    trace: str | None,
    gantt: str | None,
    plugins: Sequence[str],
    as_json: bool,
    **settings: Any,  # noqa: ANN401
) -> int:
    """Solve INSTANCE to a proved optimum.

    INSTANCE is a file with a job shop, an open shop, time lags, a project, FlatZinc or a model in
    the trace format; or - for standard input; or a generator: jobshop:10x10:SEED,
    openshop:5x5:SEED, project:30:SEED, resource:200:SEED, golomb:8, latin:12 or langford:8.
    Without one, a small built-in job shop is solved. It may also be a MiniZinc model, followed by
    its DATA.
    """
    stopping = Stopping(settings["time_limit"])
    interrupt_on_sigterm()
    if more_data and not is_minizinc(instance or ""):
        raise click.UsageError(f"only a .mzn model takes data, so {quote(more_data[0])} is extra.")
    if instance is None and (data or solver):
        raise click.UsageError("--data and --solver need a MiniZinc model.")
    data = [*more_data, *data]
    if trace is not None:
        require_fit_for_trace(trace, instance, [*plugins, *data, *builtins])
    if gantt is not None:
        require_fit_for_gantt(gantt, trace, instance, [*plugins, *data, *builtins])
    with command.printing_aside():
        added = run_plugins(plugins)
        options = Options(**settings)
        name = BUILT_IN if instance is None else instance
        own = {**builtins_in(builtins), **added.builtins()}
        model = stopping.attempt(
            lambda: command.load(
                name, problem, pick, ignore, solver=solver, data=data, builtins=own
            )
        )
        if model is None:
            model, result = mark_unread(trace, name), unsearched(stopping.seconds())
        else:
            if gantt is not None and not has_chart(model.compact()):
                raise InputError("it has no tasks for --gantt to draw", model.source)
            warn_about(model, options, added)
            result = _search(stopping, model, options, trace, has_plugin=bool(plugins))
    if as_json:
        names = model.declared_names() if result.values else None
        named = {"named": names.named(result.values)} if names and result.values else {}
        command.print_json(result.to_json() | named, sys.stderr if trace == "-" else None)
    else:
        from .summary import print_summary  # rich takes longer to load than a small search

        with command.console(stderr=trace == "-") as console:
            print_summary(console, model.compact(), options, result, trace)
    if gantt is not None:
        _draw(model.compact(), result, gantt)
    return command.INTERRUPTED if stopping.interrupted else 0


def _draw(model: Model, result: Result, path: str) -> None:
    from ..console.charts.svg import to_svg

    if result.values is None:
        command.warn(f"solve: warning: there is no schedule, so {path} is not written.")
        return
    names = model.declared_names()
    goal = model.objective and names.shown(model.objective.var)
    value = "" if goal is None else f"{goal} {result.objective}, "
    title = f"{model.source}: {value}{result.status}"
    write_file(path, to_svg(chart_of(model, result.values, title, names)))


def _search(
    stopping: Stopping, model: Model, options: Options, trace: str | None, *, has_plugin: bool
) -> Result:
    try:
        with command.progress() as show:
            return solve_until(
                stopping, model, options, trace=trace, progress=lambda r: show(_so_far(r))
            )
    except Exception as error:
        blamed = blame_plugin(error)
        if has_plugin and blamed is None and isinstance(error, UntrueReasonError):
            raise InputError(f"{error}; check-trace finds it in a full trace") from None
        raise blamed or error from None


def _so_far(result: Result) -> str:
    best = "no solution yet" if result.objective is None else f"best {result.objective}"
    bound = "" if result.bound is None else f", bound {result.bound}"
    return f"{best}{bound}, {result.stats.conflicts:,} conflicts"


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "status", arguments)

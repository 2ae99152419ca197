"""The `solve` command."""

import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from typing import Any, Final, NoReturn

import click

from ..traces import InputError, Model, TraceReader, command, load_instance
from ..traces.errors import quote
from .engine.propagator import UntrueReasonError
from .options import MINIMISE_DEPTHS, TRACE_LEVELS, Options, unsound_choices
from .plugins import blame_plugin, read_plugin, run_plugin
from .registry import DEFAULT_RULES, RULES
from .result import Result
from .solving import COMPILED, Interrupted, solve

BUILT_IN: Final = "jobshop:6x6:1"

_STRATEGIES: Final = "\n".join(
    f"  {name}: " + ", ".join(s + "*" * (s == rule.default) for s in rule.strategies)
    for name, rule in RULES.items()
)
_EPILOG: Final = f"""\b
Rules and their strategies (* is the default; lifted-window is unsound):
{_STRATEGIES}

\b
Examples:
  solve jobshop:10x10:1 --trace out.jsonl
  solve shop.txt --time-limit 60 --trace-level proof --trace out.jsonl.zst
  solve --explain detectable-precedences=lifted-window --trace - | check-trace -

The exit code is 0 for any status, 2 for bad input, 70 for a fault in solve, 130 after Ctrl-C.
"""


def _rules(_context: click.Context, _option: click.Parameter, text: str) -> list[str]:
    return [] if text.strip() == "none" else [name.strip() for name in text.split(",")]


def _strategies(
    _context: click.Context, _option: click.Parameter, texts: Sequence[str]
) -> dict[str, str]:
    strategies = {}
    for text in texts:
        rule, equals, strategy = text.partition("=")
        if not equals:
            raise click.BadParameter(f"{quote(text)} is not of the form RULE=STRATEGY.")
        strategies[rule.strip()] = strategy.strip()
    return strategies


@click.command("solve", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("instance", required=False)
@click.option(
    "--trace",
    metavar="FILE",
    help="Write a trace: - is standard output, and .gz and .zst compress.",
)
@click.option(
    "--trace-level",
    type=click.Choice(TRACE_LEVELS),
    default=Options.trace_level,
    show_default=True,
    help="Every propagation, or only what the proof needs.",
)
@click.option(
    "--time-limit", type=command.SECONDS, metavar="S", help="Stop after this many seconds."
)
@click.option("--conflict-limit", type=command.COUNT, metavar="N", help="Stop after N conflicts.")
@click.option(
    "--seed", default=Options.seed, metavar="N", show_default=True, help="Vary the search."
)
@click.option("--upper-bound", type=int, metavar="N", help="The objective is at most N.")
@click.option(
    "--rules",
    metavar="A,B",
    default=",".join(DEFAULT_RULES),
    show_default=True,
    callback=_rules,
    help="The rules for disjunctive constraints, or none.",
)
@click.option(
    "--explain",
    metavar="RULE=STRATEGY",
    multiple=True,
    callback=_strategies,
    help="Turn a rule on and choose how it explains. Repeatable.",
)
@click.option(
    "--minimise",
    type=click.Choice(list(MINIMISE_DEPTHS)),
    default=Options.minimise,
    show_default=True,
    help="How hard to shorten each nogood.",
)
@click.option(
    "--plugin",
    "plugins",
    metavar="FILE.py",
    multiple=True,
    help="Load your own strategies, for --explain to choose. Repeatable.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=COMPILED)
def _command(
    *,
    instance: str | None,
    trace: str | None,
    plugins: Sequence[str],
    as_json: bool,
    **settings: Any,  # noqa: ANN401
) -> int:
    """Solve INSTANCE to a proved optimum.

    INSTANCE is a job shop in the standard layout, a model in the trace format, a generator such as
    jobshop:10x10:SEED, or - for standard input. Without one, a small built-in job shop is solved.
    """
    if trace is not None:
        _require_fit_for_trace(trace, instance, plugins)
    with redirect_stdout(sys.stderr):  # what a plug-in prints must not get into a trace or JSON
        added = [choice for path in plugins for choice in run_plugin(path, read_plugin(path))]
        options = Options(**settings)
        model = load_instance(BUILT_IN if instance is None else instance)
        _warn(options, added)
        result, code = _search(model, options, trace, has_plugin=bool(added))
    if as_json:
        command.print_json(result.to_json(), sys.stderr if trace == "-" else None)
    else:
        from .summary import print_summary  # rich takes longer to load than a small search

        with command.console(stderr=trace == "-") as console:
            print_summary(console, model, options, result, trace)
    return code


def _search(
    model: Model, options: Options, trace: str | None, *, has_plugin: bool
) -> tuple[Result, int]:
    try:
        with command.progress() as show:
            return solve(model, options, trace=trace, progress=lambda r: show(_so_far(r))), 0
    except Interrupted as interrupted:
        return interrupted.result, command.INTERRUPTED
    except Exception as error:
        if has_plugin and isinstance(error, UntrueReasonError):
            raise InputError(f"{error}; check-trace finds it in a full trace") from None
        raise blame_plugin(error) or error from None


def _require_fit_for_trace(trace: str, instance: str | None, plugins: Sequence[str]) -> None:
    if not trace or trace.startswith("--"):
        raise click.UsageError("--trace needs the name of a file.")
    if trace.lower().endswith((".xz", ".bz2", ".zip")):
        raise click.UsageError("--trace compresses only to .gz and .zst.")
    if trace != "-" and any(_same_file(path, trace) for path in (instance or "", *plugins)):
        raise click.UsageError("--trace names an input, which would be overwritten.")
    if instance is None and trace != "-" and os.path.isfile(trace) and _is_instance(trace):
        raise click.UsageError(
            f"{quote(trace)} is an instance, which --trace would overwrite; "
            "to solve it, write solve INSTANCE --trace FILE."
        )


def _is_instance(path: str) -> bool:
    """Whether the file can be solved, and is no trace that `solve` wrote."""
    with suppress(InputError):
        return not (TraceReader(path).producer or "").startswith("lcgcheck")
    with suppress(InputError):
        load_instance(path)
        return True
    return False


def _same_file(instance: str, trace: str) -> bool:
    try:
        source = os.fstat(0) if instance == "-" else os.stat(instance)
        return os.path.isfile(trace) and os.path.samestat(source, os.stat(trace))
    except (OSError, ValueError):
        return False


def _warn(options: Options, added: list[tuple[str, str]]) -> None:
    if added and not any(choice in added for choice in options.explain.items()):
        hint = "=".join(added[0])
        command.warn(f"solve: warning: the plug-in is unused without --explain {hint}.")
    for choice in unsound_choices(options):
        command.warn(f"solve: warning: {choice} is unsound, so the answer may be wrong.")
    if not COMPILED:
        command.warn("solve: note: running interpreted, which is many times slower.")


def _so_far(result: Result) -> str:
    best = "no solution yet" if result.objective is None else f"best {result.objective}"
    bound = "" if result.bound is None else f", bound {result.bound}"
    return f"{best}{bound}, {result.stats.conflicts:,} conflicts"


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "status", arguments)

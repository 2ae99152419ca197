"""The flags that stand for fields of `Options`."""

import shlex
from collections.abc import Callable, Sequence
from typing import Any, Final

import click
from click.core import ParameterSource

from ..console import command
from ..console.repeats import given_twice, listed, require_agreement
from ..traces.errors import InputError, quote
from .options import CHOICES, RANGES, Options, range_fault, unsound_choices
from .solving import COMPILED

Decorator = Callable[[Callable[..., int]], Callable[..., int]]


def _rules(_context: click.Context, _option: click.Parameter, texts: Sequence[str]) -> list[str]:
    names = listed(texts)
    if "none" in names and names[1:]:
        raise click.BadParameter("none cannot stand beside a rule.")
    return [] if names == ["none"] else names


def _strategies(
    _context: click.Context, _option: click.Parameter, texts: Sequence[str]
) -> dict[str, str]:
    strategies: dict[str, str] = {}
    for text in texts:
        rule, equals, strategy = map(str.strip, text.partition("="))
        if not equals:
            raise click.BadParameter(f"{quote(text)} is not of the form RULE=STRATEGY.")
        if strategies.setdefault(rule, strategy) != strategy:
            raise given_twice(f"--explain {rule}", strategies[rule], strategy)
    return strategies


def _in_range(_context: click.Context, option: click.Parameter, value: float | None) -> object:
    if value is not None and (fault := range_fault(str(option.name), value)):
        raise click.BadParameter(f"it {fault}.")
    return value


def _flag(name: str, text: str, **settings: Any) -> Decorator:  # noqa: ANN401
    if name in CHOICES:
        settings = {"type": click.Choice(list(CHOICES[name]))} | settings
    elif name in RANGES:
        kind = RANGES[name][0]
        metavar = "N" if kind is int else "X"
        settings = {"type": kind, "metavar": metavar, "callback": _in_range} | settings
    settings = {"default": getattr(Options, name, None), "show_default": True} | settings
    return click.option("--" + name.replace("_", "-"), help=text, **settings)


_FLAGS: Final = (
    _flag("trace_level", "Every propagation, or only what the proof needs."),
    _flag(
        "time_limit",
        "Stop after this many seconds, reading included.",
        type=command.SECONDS,
        metavar="S",
    ),
    _flag("conflict_limit", "Stop after N conflicts.", type=command.COUNT),
    _flag("seed", "Vary the search."),
    _flag("upper_bound", "The objective is at most N."),
    _flag(
        "rules",
        "The rules for disjunctive constraints, or none. Repeatable.",
        metavar="A,B",
        multiple=True,
        default=[",".join(Options.rules)],
        callback=_rules,
    ),
    _flag(
        "explain",
        "Turn a rule on and choose how it explains. Repeatable.",
        metavar="RULE=STRATEGY",
        multiple=True,
        default=(),
        show_default=False,
        callback=_strategies,
    ),
    _flag("subset_limit", "The largest set whose subsets not-first-not-last=subset tries."),
    _flag("factorise", "Where all-different and time-table reasons share their common part."),
    _flag("search", "What to do with a conflict."),
    _flag("branching", "What to decide next."),
    _flag("minimise", "How hard to shorten each nogood."),
    _flag("minimise_depth", "How many reasons deep recursive minimisation looks."),
    click.option(
        "--weakening/--no-weakening",
        default=Options.weakening,
        show_default=True,
        help="Let minimisation weaken a bound that it cannot drop.",
    ),
    _flag("decay", "What each conflict leaves of the activities."),
    _flag("forget", "The share of the nogoods that a restart drops."),
    _flag("forget_by", "What makes a nogood worth keeping."),
    _flag("restart_base", "Conflicts before the first restart; 0 for no restarts."),
    _flag("restart_factor", "How much longer each run is than the last."),
)


def option_flags(function: Callable[..., int]) -> Callable[..., int]:
    for flag in reversed(_FLAGS):
        function = flag(function)
    return function


def settings_of(flags: str) -> dict[str, Any]:
    """The fields that flags of `solve` set, split as a shell would. Raises InputError."""
    parser = click.command(add_help_option=False)(option_flags(lambda: 0))
    try:
        words = shlex.split(flags)
        context = parser.make_context(None, list(words))
        require_agreement(parser, words)
        Options(**context.params)
    except click.ClickException as error:
        raise InputError(f"in {quote(flags, 200)}: {error.format_message()}") from None
    except ValueError as error:
        raise InputError(f"in {quote(flags, 200)}: {error}") from None
    return {
        name: value
        for name, value in context.params.items()
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE
    }


def options_of(*layers: str) -> Options:
    """A later layer of flags overrides an earlier one; for `--explain`, rule by rule."""
    merged: dict[str, Any] = {"explain": {}}
    for settings in map(settings_of, layers):
        merged |= settings | {"explain": merged["explain"] | settings.get("explain", {})}
    return Options(**merged)


plugin_flag: Final[Decorator] = click.option(
    "--plugin",
    "plugins",
    metavar="FILE.py",
    multiple=True,
    help="Load your own strategies, for --explain to choose. Repeatable.",
)


def warn_about(options: Options, added: list[tuple[str, str]]) -> None:
    """`added` are the rules and names that plug-ins have registered."""
    name = click.get_current_context().command.name
    if added and not any(choice in added for choice in options.explain.items()):
        hint = "=".join(added[0])
        command.warn(f"{name}: warning: the plug-in is unused without --explain {hint}.")
    for choice in unsound_choices(options):
        command.warn(f"{name}: warning: {choice} is unsound, so the answer may be wrong.")
    if not COMPILED:
        command.warn(f"{name}: note: running interpreted, which is many times slower.")

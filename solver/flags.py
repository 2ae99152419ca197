"""The flags that stand for fields of `Options`."""

import shlex
from collections.abc import Callable, Sequence
from typing import Any, Final

import click
from click.core import ParameterSource

from ..console import command
from ..console.repeats import given_twice, listed, require_agreement
from ..models.flatzinc.model import FlatModel
from ..traces.errors import InputError, quote
from ..traces.model import Model
from .annotations import annotations_of
from .options import CHOICES, RANGES, Options, propagators_of, range_fault, unsound_choices
from .plugins import Plugins
from .solving import COMPILED

_DECOMPOSED: Final = " If MiniZinc has decomposed it, see 'Under MiniZinc' in docs/propagators.md."
Decorator = Callable[[Callable[..., int]], Callable[..., int]]


def _rules(_context: click.Context, _option: click.Parameter, texts: Sequence[str]) -> list[str]:
    names = listed(texts)
    if "none" in names and names[1:]:
        raise click.BadParameter("none cannot stand beside a rule or a label.")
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
        "The optional rules for machines and resources, or none. Repeatable.",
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
    _flag(
        "propagators",
        "Run only these of the plug-ins' propagators, or none. Repeatable.",
        metavar="A,B",
        multiple=True,
        default=(),
        show_default=False,
        callback=lambda context, option, texts: _rules(context, option, texts) if texts else None,
    ),
    _flag("subset_limit", "The largest set whose subsets not-first-not-last=subset tries."),
    _flag("factorise", "Where all-different and time-table reasons share their common part."),
    _flag("search", "What to do with a conflict."),
    _flag("branching", "What to decide next."),
    _flag("annotations", "What to do with the search that a FlatZinc model asks for."),
    _flag("minimise", "How hard to shorten each nogood."),
    _flag("minimise_depth", "How many reasons deep recursive minimisation looks."),
    click.option(
        "--weakening/--no-weakening",
        default=Options.weakening,
        show_default=True,
        help="Let minimisation weaken a bound that it cannot drop.",
    ),
    click.option(
        "--edges/--no-edges",
        default=Options.edges,
        show_default=True,
        help="Give each pair of tasks on a machine a literal. Without, it has only its rules.",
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
        alone: dict[str, Any] = {"edges": True}  # what --no-edges needs may come in a later layer
        Options(**context.params | alone)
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
    help="Load your own propagators, or strategies for --explain to choose. Repeatable.",
)


def warn_about(model: Model, options: Options, plugins: Plugins) -> None:
    name, added = click.get_current_context().command.name, plugins.strategies
    for own in propagators_of(options):
        if not any(map(own.applies_to, model.compact().constraints.values())):
            hint = _DECOMPOSED if isinstance(model, FlatModel) else ""
            unused = f"{own.label} is unused: the model has no {own.wants()}."
            command.warn(f"{name}: warning: {unused}{hint}")
    if unknown := dict.fromkeys(annotations_of(model, options).passed_over):
        command.warn(f"{name}: note: these search annotations are ignored: {', '.join(unknown)}.")
    if added and not any(choice in added for choice in options.explain.items()):
        hint = "=".join(added[0])
        command.warn(f"{name}: warning: the plug-in is unused without --explain {hint}.")
    for choice in unsound_choices(options):
        command.warn(f"{name}: warning: {choice} is unsound, so the answer may be wrong.")
    if not COMPILED:
        command.warn(f"{name}: note: running interpreted, which is many times slower.")

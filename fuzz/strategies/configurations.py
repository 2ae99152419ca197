"""The solver's options."""

from collections.abc import Mapping, Sequence
from typing import Any, Final

from hypothesis import strategies as st

from ...solver import Options
from ...solver.options import CHOICES, ON_BOUNDS
from ...solver.registry import ALWAYS_ON, DEFAULT_RULES, FOR_RESOURCES, RULES, UNSOUND, every_rule
from ...traces import Model
from ..transforms import ends
from .drawing import between, pick, rarely

Catalogue = Mapping[str, Sequence[str]]
"""For each rule, the strategies to draw from."""

_NARROW: Final = 1000
_TUNINGS: Final = {
    "subset_limit": (2, 16, 0),
    "minimise_depth": (2, 0),
    "weakening": (False,),
    "decay": (0.99, 0.01, 1.0),
    "forget": (1.0, 0.7, 0.0),
    "forget_by": ("activity",),
    "restart_base": (1, 2, 0),
    "restart_factor": (1.5, 2.0),
}


def sound_strategies() -> dict[str, list[str]]:
    """Every registered strategy that is not known to be unsound, each rule's default first."""
    return {
        name: sorted(
            (strategy for strategy in rule.strategies if (name, strategy) not in UNSOUND),
            key=lambda strategy: strategy != every_rule()[name].default,
        )
        for name, rule in every_rule().items()
    }


def options(model: Model | None = None) -> st.SearchStrategy[Options]:
    """Any sound options. An upper bound, or no edges, is drawn only for a given `model`."""
    return _arguments(model).map(lambda arguments: Options(**arguments))


@st.composite
def _arguments(draw: st.DrawFn, model: Model | None) -> dict[str, Any]:
    arguments = draw_configuration(draw, sound_strategies(), model)
    return arguments | draw_limits(draw, model)


def draw_configuration(
    draw: st.DrawFn, catalogue: Catalogue, model: Model | None
) -> dict[str, Any]:
    """Arguments for `Options` that must not change the answer. Defaults are left out."""
    rules = [
        rule for rule in (*RULES, *FOR_RESOURCES) if (rule in DEFAULT_RULES) != rarely(draw, 2)
    ]
    # Drawn for every rule, since hypothesis would take fewer draws for a simpler case.
    names = {rule: pick(draw, catalogue[rule]) for rule in every_rule()}
    explain = {rule: names[rule] for rule in (*rules, *ALWAYS_ON)}
    drawn = {
        "rules": tuple(rules),
        "explain": {
            rule: name for rule, name in explain.items() if name != every_rule()[rule].default
        },
        "seed": between(draw, 0, 3),
    }
    for name in ("search", "branching", "minimise", "factorise", "trace_level"):
        drawn[name] = pick(draw, [getattr(Options, name), *CHOICES[name]])
    for name, values in _TUNINGS.items():
        drawn[name] = pick(draw, [*[getattr(Options, name)] * 3, *values])
    on_bounds = [explain[rule] != "edges" for rule in rules if rule in RULES]
    if rarely(draw, 2) and on_bounds and all(on_bounds) and drawn["branching"] in ON_BOUNDS:
        drawn["edges"] = model is None or not _is_narrow(model)
    defaults = Options()
    return {key: value for key, value in drawn.items() if value != getattr(defaults, key)}


def _is_narrow(model: Model) -> bool:
    """With no edges, the search may have to refute one start time after another."""
    return all(ub - lb <= _NARROW for lb, ub in map(ends, model.variables.values()))


def draw_limits(draw: st.DrawFn, model: Model | None) -> dict[str, Any]:
    limits = {}
    if rarely(draw, 8):
        limits["conflict_limit"] = pick(draw, (0, 0, 0, 1, 2, 5))
    if rarely(draw, 30):
        limits["time_limit"] = 0  # the one limit on time that stops every run at the same point
    if model is not None and model.objective is not None and rarely(draw, 6):
        lb, ub = ends(model.variables[model.objective.var])
        limits["upper_bound"] = ub - between(draw, 0, ub - lb + 1)
    return limits

"""How to search."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Final

from ..models.flatzinc.annotations import Restarting
from ..traces.errors import InputError, quote
from .disjunctive.rule import Chosen
from .engine.factors import MODES
from .engine.search import SEARCHES
from .engine.tuning import Tuning
from .own.propagators import Propagator
from .registry import ALWAYS_ON, BRANCHINGS, DEFAULT_RULES, PLUGGED, RULES, UNSOUND, every_rule

CHOICES: Final[dict[str, Collection[str]]] = {
    "search": SEARCHES,
    "branching": BRANCHINGS,
    "annotations": ("alternate", "follow", "ignore"),
    "minimise": ("none", "local", "recursive"),
    "factorise": MODES,
    "forget_by": ("lbd", "activity"),
    "trace_level": ("full", "proof"),
}
RANGES: Final[dict[str, tuple[type, float, float]]] = {
    "subset_limit": (int, 0, 16),
    "minimise_depth": (int, 0, 100),
    "decay": (float, 0.01, 1),
    "forget": (float, 0, 1),
    "restart_base": (int, 0, inf),
    "restart_factor": (float, 1, inf),
    "seed": (int, -inf, inf),
    "time_limit": (float, 0, inf),
    "conflict_limit": (int, 0, inf),
    "upper_bound": (int, -inf, inf),
}
ON_BOUNDS: Final = ("activity", "smallest-start")  # the branchings that need no edges
_OPTIONAL: Final = ("time_limit", "conflict_limit", "upper_bound")
_NO_LIMIT: Final = 2**62


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of the `solve` command. A bad one raises InputError.

    `explain` maps a rule to its strategy, and turns the rule on. `propagators` are functions with
    `@propagator`, or the labels of those in plug-in files; None stands for all in such files.
    """

    rules: Sequence[str] = DEFAULT_RULES
    explain: Mapping[str, str] = field(default_factory=dict)
    subset_limit: int = 4
    factorise: str = "call"
    search: str = "learning"
    branching: str = "activity"
    minimise: str = "recursive"
    minimise_depth: int = 10
    weakening: bool = True
    decay: float = 0.95
    forget: float = 0.5
    forget_by: str = "lbd"
    restart_base: int = 128
    restart_factor: float = 1.05
    trace_level: str = "full"
    seed: int = 0
    time_limit: float | None = None
    conflict_limit: int | None = None
    upper_bound: int | None = None
    annotations: str = "alternate"
    propagators: Sequence[Propagator | str] | None = None
    edges: bool = True

    def __post_init__(self) -> None:
        if isinstance(self.rules, str):
            raise InputError(f"rules must be a list of names, not the string {quote(self.rules)}")
        if not isinstance(self.explain, Mapping):
            raise InputError("explain must map rules to strategies, as in {'overload': 'naive'}")
        for rule in (*self.rules, *self.explain):
            require_among("rule", rule, every_rule())
        for rule, strategy in self.explain.items():
            require_among(f"strategy for {rule}", strategy, every_rule()[rule].strategies)
        if isinstance(self.propagators, str | Propagator):
            raise InputError("propagators must be a list")
        for own in self.propagators or ():
            if not isinstance(own, Propagator) and own not in PLUGGED:
                labels = ", ".join(PLUGGED) or "none"
                raise InputError(f"{quote(str(own))} is no propagator; the plug-ins have {labels}")
        for name, known in CHOICES.items():
            require_among(f"value for {name}", getattr(self, name), known)
        for name in RANGES:
            value = getattr(self, name)
            if (value is not None or name not in _OPTIONAL) and (fault := range_fault(name, value)):
                raise InputError(f"{name} {fault}")
        if not self.edges:
            self._require_fit_for_bounds()

    def _require_fit_for_bounds(self) -> None:
        chosen = {rule: name for rule, name in strategies_of(self).items() if rule in RULES}
        needing = [f"{rule}={name}" for rule, name in chosen.items() if name == "edges"]
        needing += [self.branching] * (self.branching not in ON_BOUNDS)
        if needing:
            raise InputError(f"{needing[0]} needs edges, so it does not go with --no-edges")
        if not chosen:
            raise InputError("with --no-edges, some rule must keep a machine's tasks apart")


def range_fault(name: str, value: object) -> str | None:
    """What is wrong with this value of a numeric option."""
    kind, least, most = RANGES[name]
    if not isinstance(value, int | float) or not isinstance(value, int | kind):
        return f"must be {'an integer' if kind is int else 'a number'}, not {value!r}"
    if least <= value <= most:
        return None
    return (
        f"must be {f'{least} or more' if most == inf else f'from {least} to {most}'}, not {value}"
    )


def strategies_of(options: Options) -> dict[str, str]:
    """The rules that are on, in the registry's order, so the order of naming changes nothing."""
    return {
        name: options.explain.get(name, rule.default)
        for name, rule in every_rule().items()
        if name in options.rules or name in options.explain or name in ALWAYS_ON
    }


def propagators_of(options: Options) -> list[Propagator]:
    chosen = PLUGGED if options.propagators is None else dict.fromkeys(options.propagators)
    return [PLUGGED[own] if isinstance(own, str) else own for own in chosen]


def chosen_rules(options: Options) -> list[Chosen]:
    """Those for machines."""
    chosen = []
    for name, strategy in strategies_of(options).items():
        if (rule := RULES.get(name)) is None:
            continue
        kind = rule.variants.get(strategy, rule.kind)
        chosen.append(
            Chosen(name, kind, rule.directions, rule.strategies[strategy], options.subset_limit)
        )
    return chosen


def tuning_of(options: Options, asked: Restarting | None) -> Tuning:
    """What a model has `asked` for holds only while its annotations are followed strictly."""
    own = Restarting(
        "geometric", options.restart_base, float(min(options.restart_factor, _NO_LIMIT))
    )
    restarting = asked if asked is not None and options.annotations == "follow" else own
    limit = _NO_LIMIT if options.conflict_limit is None else options.conflict_limit
    return Tuning(
        search=options.search,
        seed=options.seed,
        conflict_limit=min(limit, _NO_LIMIT),
        minimise_depth={"none": 0, "local": 1}.get(options.minimise, options.minimise_depth),
        weakening=bool(options.weakening),
        decay=float(options.decay),
        forget=float(options.forget),
        forget_by=options.forget_by,
        forget_base=own.scale,
        forget_factor=own.factor,
        restart_kind=restarting.kind,
        restart_base=restarting.scale,
        restart_factor=restarting.factor,
    )


def unsound_choices(options: Options) -> list[str]:
    return ["=".join(choice) for choice in options.explain.items() if choice in UNSOUND]


def require_among(kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise InputError(f"{quote(str(name))} is no {kind}; choose from {', '.join(known)}")

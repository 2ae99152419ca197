"""How to search."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

from ..traces.errors import InputError, quote
from .registry import DEFAULT_RULES, RULES, UNSOUND, Chosen

TRACE_LEVELS: Final = ("full", "proof")
MINIMISE_DEPTHS: Final = {"none": 0, "local": 1, "recursive": 10}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of the `solve` command. A bad one raises InputError.

    `explain` maps a rule to its strategy, and turns the rule on.
    """

    rules: Sequence[str] = DEFAULT_RULES
    explain: Mapping[str, str] = field(default_factory=dict)
    minimise: str = "recursive"
    trace_level: str = "full"
    seed: int = 0
    time_limit: float | None = None
    conflict_limit: int | None = None
    upper_bound: int | None = None

    def __post_init__(self) -> None:
        if isinstance(self.rules, str):
            raise InputError(f"rules must be a list of names, not the string {quote(self.rules)}")
        for rule in (*self.rules, *self.explain):
            require_among("rule", rule, RULES)
        for rule, strategy in self.explain.items():
            require_among(f"strategy for {rule}", strategy, RULES[rule].strategies)
        require_among("minimisation", self.minimise, MINIMISE_DEPTHS)
        require_among("trace level", self.trace_level, TRACE_LEVELS)
        for name in ("seed", "conflict_limit", "upper_bound"):
            if not isinstance(getattr(self, name), int | None):
                raise InputError(f"{name} must be an integer, not {getattr(self, name)!r}")
        for name in ("time_limit", "conflict_limit"):
            limit = getattr(self, name)
            if limit is not None and not limit >= 0:
                raise InputError(f"{name} must be 0 or more, not {limit}")


def chosen_rules(options: Options) -> list[Chosen]:
    """In the registry's order, so that the order in which they are named changes nothing."""
    return [
        Chosen(name, rule, rule.strategies[options.explain.get(name, rule.default)])
        for name, rule in RULES.items()
        if name in options.rules or name in options.explain
    ]


def unsound_choices(options: Options) -> list[str]:
    return ["=".join(choice) for choice in options.explain.items() if choice in UNSOUND]


def require_among(kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise InputError(f"{quote(str(name))} is no {kind}; choose from {', '.join(known)}")

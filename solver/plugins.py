"""Users' own explanation strategies."""

import re
from collections.abc import Callable
from typing import Final, TypeVar

from ..console.user_code import run_file
from ..traces.errors import InputError, quote
from .disjunctive.strategy import Pruning, Strategy
from .options import require_among
from .registry import RULES

Explain = TypeVar("Explain", bound=Callable[[Pruning], None])

_NAME: Final = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]*")


class FunctionStrategy(Strategy):
    def __init__(self, function: Callable[[Pruning], None]) -> None:
        self._function = function

    def explain(self, pruning: Pruning) -> None:
        self._function(pruning)


def strategy(rule: str, name: str) -> Callable[[Explain], Explain]:
    """Register a function as a way to explain a rule, to be chosen by `explain={rule: name}`.

    It is given a `Pruning`, and builds the reason by calling its `starts_*` methods. A name of
    your own may be registered again; a built-in one may not.
    """
    require_among("rule for machines", rule, RULES)
    strategies = RULES[rule].strategies
    if not _NAME.fullmatch(name):
        raise InputError(f"{quote(name)} is no name for a strategy: use letters, digits and _ . -")
    if name in strategies and not isinstance(strategies[name], FunctionStrategy):
        raise InputError(f"{rule} has a built-in strategy {quote(name)}; choose another name")

    def register(function: Explain) -> Explain:
        strategies[name] = FunctionStrategy(function)
        return function

    return register


def run_plugin(path: str, source: bytes) -> list[tuple[str, str]]:
    """Run a plug-in's code, and return the rules and names that it registered."""
    before = _registered()
    run_file(path, source)
    added = [key for key, new in _registered().items() if before.get(key) is not new]
    if not added:
        raise InputError("the plug-in registers no strategy; use @strategy(RULE, NAME)", path)
    return added


def _registered() -> dict[tuple[str, str], Strategy]:
    return {(rule, name): s for rule in RULES for name, s in RULES[rule].strategies.items()}

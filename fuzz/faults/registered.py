"""Faults that enter through the solver's registry."""

from collections.abc import Callable
from dataclasses import replace

from ...solver import Pruning
from ...solver.plugins import FunctionStrategy
from ...solver.registry import RULES, RuleEntry
from .fault import Fault

Explain = Callable[[Pruning], None]
Change = Callable[[RuleEntry], RuleEntry]


class _InRegistry(Fault):
    def __init__(self, function: Explain | Change, rule: str, change: Change) -> None:
        super().__init__(function)
        self._rule = rule
        self._change = change

    def plant(self) -> None:
        RULES[self._rule] = self._change(RULES[self._rule])


def explains(rule: str, name: str) -> Callable[[Explain], Fault]:
    """The function takes the place of a strategy."""

    def add(function: Explain) -> Fault:
        def change(entry: RuleEntry) -> RuleEntry:
            return replace(entry, strategies=entry.strategies | {name: FunctionStrategy(function)})

        return _InRegistry(function, rule, change)

    return add


def changes(rule: str) -> Callable[[Change], Fault]:
    """The function makes a faulty entry of a sound one."""
    return lambda function: _InRegistry(function, rule, function)

"""Faults in time-tabling, in all-different, and in the factors that their reasons share."""

from collections.abc import Callable, Iterator
from typing import Any

from msgspec.structs import replace

from ...solver.alldifferent.strategy import Graph
from ...solver.cumulative.profile import Task
from ...solver.cumulative.strategies import BigStep, Naive, Pointwise
from ...solver.engine.domains import Domain
from ...solver.engine.ints import Ints
from ...solver.registry import ALWAYS_ON
from ...traces import Model
from ...traces.records import Backtrack, Conflict, Factor, Learn, Prop, Step
from .edits import Edit, Steps
from .fault import Fault


class _Instead(Fault):
    def __init__(self, function: Callable[[], Any], rule: str, name: str) -> None:
        super().__init__(function)
        self._replacement = rule, name, function

    def plant(self) -> None:
        rule, name, make = self._replacement
        ALWAYS_ON[rule].strategies[name] = make()


def _instead_of(rule: str, name: str) -> Callable[[Callable[[], Any]], Fault]:
    return lambda function: _Instead(function, rule, name)


@_instead_of("time-table", "naive")
def pushed_bound_overstated() -> BigStep:
    """The pushed task's bound is given as one more than it is."""

    class Faulty(Naive):
        def overlaps_from(self, est: int, p: int, start: int) -> int:
            return est + 1

    return Faulty()


@_instead_of("time-table", "big-step")
def touching_taken_for_overlap() -> BigStep:
    """A task that ends where the rectangle starts is taken to overlap it."""

    class Faulty(BigStep):
        def overlaps_from(self, est: int, p: int, start: int) -> int:
            return start - p

    return Faulty()


@_instead_of("time-table", "pointwise")
def running_at_its_end() -> BigStep:
    """A task is taken to be still running at the time when it ends."""

    class Faulty(Pointwise):
        def earliest(self, task: Task, end: int) -> int:
            return end - 1 - task.p

    return Faulty()


@_instead_of("all-different", "graph")
def hall_set_without_holes() -> Graph:
    """A Hall set is explained by its bounds alone."""

    class Faulty(Graph):
        def explain(self, x: Domain, values: Ints, reason: Ints) -> None:
            size = reason.size
            Graph().explain(x, values, reason)
            reason.size = size + 2

    return Faulty()


@Edit
def value_removed_beside(steps: Steps, _: Model) -> Iterator[Step]:
    """All-different takes the next higher value out of a domain, too."""
    for step in steps:
        yield step
        if isinstance(step, Prop) and step.rule == "all-different" and "!=" in step.lit:
            name, value = step.lit.split("!=")
            yield replace(step, lit=f"{name}!={int(value) + 1}")


@Edit
def factor_of_other_component(steps: Steps, _: Model) -> Iterator[Step]:
    """Within a level, a pruning cites the factor before its own."""
    before: dict[str, str] = {}
    last = None
    for step in steps:
        if isinstance(step, Backtrack):
            last = None
        elif isinstance(step, Factor):
            before[f"@{step.id}"], last = last or f"@{step.id}", f"@{step.id}"
        elif isinstance(step, Prop):
            step = replace(step, reason=tuple(before.get(text, text) for text in step.reason))
        yield step


@Edit
def factor_extended_without_parent(steps: Steps, _: Model) -> Iterator[Step]:
    """A factor that extends an earlier one holds only the new tasks' bounds."""
    for step in steps:
        if isinstance(step, Factor):
            step = replace(step, of=tuple(text for text in step.of if "@" not in text))
        yield step


@Edit
def factor_not_analysed(steps: Steps, _: Model) -> Iterator[Step]:
    """Analysis does not look into the conflict's factor, so its literals are lost to the nogood."""
    members: dict[str, tuple[str, ...]] = {}
    cited: tuple[str, ...] = ()
    for step in steps:
        if isinstance(step, Factor):
            members[f"@{step.id}"] = step.of
        elif isinstance(step, Prop | Conflict):
            cited = step.reason
        elif isinstance(step, Learn):
            lost = {lit for text in cited for lit in members.get(text, ())}
            step = replace(step, nogood=tuple(lit for lit in step.nogood if lit not in lost))
        yield step

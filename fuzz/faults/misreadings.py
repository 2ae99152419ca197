"""Faults by which the solver works on a slightly different model than its trace declares."""

from collections.abc import Callable

from msgspec.structs import replace

from ...traces import Model
from ...traces.records import Cumulative, Declaration, Disjunctive, Linear, Var
from ..transforms import edited, ends, with_positions
from .fault import Fault


class _Misreading(Fault):
    def __init__(self, function: Callable[[Declaration], Declaration]) -> None:
        super().__init__(function)
        self._function = function

    def misread(self, model: Model) -> Model:
        return edited(model, self._function)


@_Misreading
def zero_duration_pushed(old: Declaration) -> Declaration:
    """A task of duration 0 is kept out of the others."""
    return replace(old, strict=True) if isinstance(old, Disjunctive) else old


@_Misreading
def guard_ignored(old: Declaration) -> Declaration:
    """A sum is enforced whether or not its condition holds."""
    return replace(old, guard=None) if isinstance(old, Linear) else old


@_Misreading
def holes_ignored(old: Declaration) -> Declaration:
    """A list of values is taken for the range that it spans."""
    return Var(old.name, *ends(old)) if isinstance(old, Var) and old.values else old


@_Misreading
def repeated_task_merged(old: Declaration) -> Declaration:
    """A start that stands twice on a machine counts once."""
    if not isinstance(old, Disjunctive):
        return old
    return with_positions(old, [i for i, x in enumerate(old.starts) if x not in old.starts[:i]])


@_Misreading
def sixth_task_lost(old: Declaration) -> Declaration:
    """A machine has room for five tasks, so that later ones may overlap."""
    return (
        with_positions(old, list(range(5)))
        if isinstance(old, Disjunctive) and old.starts[5:]
        else old
    )


@_Misreading
def instant_task_uses_resource(old: Declaration) -> Declaration:
    """A task of duration 0 is taken to need its demand for one step."""
    if not isinstance(old, Cumulative):
        return old
    return replace(old, durations=tuple(p or 1 for p in old.durations))

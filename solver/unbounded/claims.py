"""What is left of a result's claim when no range is assumed."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

from msgspec import structs

from ...console.stopping import Stopping
from ...traces import Model
from ...traces.model import unused_prefix
from ...traces.records import Constraint, Linear
from ..result import Result
from .relaxation import left_to_refute

_GRACE: Final = 0.2  # seconds after a limit, in which a bound may still be confirmed
Refute = Callable[[Model], bool]
"""Whether a search shows that a model has no solution within its domains."""


def earned(
    result: Result, model: Model, cap: int | None, stopping: Stopping, refute: Refute
) -> Result:
    """`result` is that of a search within the range, with the objective at most `cap`."""
    if not model.unbounded or (result.bound is None and result.status != "infeasible"):
        return result
    denials = []
    if (objective := model.objective) is not None:
        if cap is not None:
            denials.append(Linear("", (objective.var,), (1,), "<=", cap))
        if result.bound is not None:
            sign = 1 if objective.sense == "min" else -1
            denials.append(Linear("", (objective.var,), (sign,), "<=", sign * result.bound - 1))
    if not stopping.satisfied and holds_beyond(model, denials, stopping, refute):
        return result
    return without_claim(result)


def without_claim(result: Result) -> Result:
    return replace(result, status="unknown" if result.values is None else "feasible", bound=None)


def holds_beyond(
    model: Model, denials: Sequence[Constraint], stopping: Stopping, refute: Refute
) -> bool:
    """Given that no solution within the range satisfies `denials`: whether none at all does."""
    if not model.unbounded:
        return True
    prefix, earliest = unused_prefix(model, "denial"), time.monotonic() + _GRACE
    named = [structs.replace(denial, id=f"{prefix}{k}") for k, denial in enumerate(denials)]
    constraints = [*model.constraints.values(), *named]

    def is_due() -> bool:
        return stopping.is_due() and time.monotonic() > earliest

    tame = left_to_refute(model, constraints, is_due)
    if tame is None:
        return True
    return not stopping.is_due() and refute(Model([*model.variables.values(), *tame]))

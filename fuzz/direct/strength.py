"""Whether a propagator prunes as much as another, or as a level of consistency asks."""

from itertools import product
from math import prod
from typing import Final, Literal

from ...solver.own.propagators import Propagator
from ..oracles.evaluation import satisfies
from .domains import Caller, Moment

Strength = Propagator | Literal["bounds", "domain"]
MAX_CALLS: Final = 100  # on the way to one fixpoint
_MAX_ASSIGNMENTS: Final = 3000
_MAX_VALUES: Final = 1000


class TooWideError(Exception):
    """There are too many assignments to try."""


def shortfall(caller: Caller, start: Moment, strength: Strength) -> str | None:
    """The caller's domains are at the fixpoint that it has reached from `start`."""
    variables = {name: caller.domains.variable(name) for name in caller.record.names()}
    if any(x.ub - x.lb > _MAX_VALUES for x in variables.values()):
        raise TooWideError
    left = {name: x.values() for name, x in variables.items()}
    if isinstance(strength, Propagator):
        who, kept = strength.label, _kept_by(strength, caller, start)
    else:
        who = f"{strength} consistency"
        if strength == "bounds":
            kept = _supported(caller, {x: list(range(v[0], v[-1] + 1)) for x, v in left.items()})
            left = {name: [values[0], values[-1]] for name, values in left.items()}
        else:
            kept = _supported(caller, left)
    if kept is None:
        return f"it does not fail, but {who} does"
    for name, values in left.items():
        for value in values:
            if value not in kept[name]:
                return f"it leaves {name}={value}, which {who} removes"
    return None


def _kept_by(other: Propagator, caller: Caller, start: Moment) -> dict[str, set[int]] | None:
    if not other.applies_to(caller.record):
        raise TooWideError
    domains, end = caller.domains, caller.domains.now()
    reference = Caller(other, caller.record, domains)
    domains.go_to(start)
    try:
        for _ in range(MAX_CALLS):
            if not reference.call():
                return None
            if not reference.given:
                break
        return {name: set(domains.variable(name).values()) for name in caller.record.names()}
    finally:
        domains.go_to(end)


def _supported(caller: Caller, allowed: dict[str, list[int]]) -> dict[str, set[int]] | None:
    if prod(map(len, allowed.values())) > _MAX_ASSIGNMENTS:
        raise TooWideError
    assignments = (dict(zip(allowed, row, strict=True)) for row in product(*allowed.values()))
    solutions = [values for values in assignments if satisfies(caller.record, values)]
    return {name: {values[name] for values in solutions} for name in allowed} if solutions else None

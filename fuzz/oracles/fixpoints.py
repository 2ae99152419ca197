"""Each propagator alone, on a case's domains, against the direct statement of its rule."""

from collections.abc import Iterator, Sequence
from typing import Final

from ...solver import alone
from ...traces import Model
from ...traces.records import Disjunctive, Linear, Var
from ..case import WentWrongError
from ..transforms import ends
from . import direct_rules
from .direct_rules import Bounds

_MAX_TASKS: Final = 10  # the direct statements try every subset


def compare_fixpoints(model: Model, rules: Sequence[str]) -> int:
    """Returns how many were compared. Holes are filled in, since no rule speaks of them."""
    count = 0
    for label, name, fast, direct in _fixpoints(model, rules):
        count += 1
        if fast != direct:
            message = (
                f"alone on {name}, the propagator {_outcome(fast, direct)}, "
                f"but its rule {_outcome(direct, fast)}"
            )
            raise WentWrongError(f"wrong fixpoint: {label}", message)
    return count


def _fixpoints(
    model: Model, rules: Sequence[str]
) -> Iterator[tuple[str, str, Bounds | None, Bounds | None]]:
    for constraint in model.constraints.values():
        bounds = {name: ends(model.variables[name]) for name in constraint.names()}
        hull = [Var(name, *pair) for name, pair in bounds.items()]
        match constraint:
            case Linear(op="<=", guard=None) if sorted(constraint.coefs) != [-1, 1]:
                fast = alone.linear_fixpoint(Model(hull), constraint)
                yield (
                    "linear",
                    constraint.id,
                    fast,
                    direct_rules.linear_fixpoint(bounds, constraint),
                )
            case Disjunctive() if _is_plain(constraint):
                for rule in rules:
                    fast = alone.rule_fixpoint(Model(hull), constraint, rule)
                    direct = direct_rules.rule_fixpoint(bounds, constraint, rule)
                    yield rule, constraint.id, fast, direct


def _is_plain(machine: Disjunctive) -> bool:
    distinct = len(machine.names()) == len(machine.starts) <= _MAX_TASKS
    return distinct and all(int(p) >= 0 for p in machine.durations)


def _outcome(bounds: Bounds | None, other: Bounds | None) -> str:
    if bounds is None:
        return "fails"
    if other is None:
        return "does not fail"
    differing = [f"{x} in {lb}..{ub}" for x, (lb, ub) in bounds.items() if other[x] != (lb, ub)]
    return "leaves " + ", ".join(differing)

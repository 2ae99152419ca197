"""Variations of one explanation, each decided by itself."""

import time
from collections.abc import Callable, Sequence
from typing import Final

from ...traces.literals import Literal
from ...traces.records import Cumulative, Disjunctive, Linear
from ..constraints.values import holds
from ..tactics.query import Query

BOUNDS: Final = (">=", "<=")
Literals = list[Literal]


class OutOfTimeError(Exception):
    pass


def tightened(literal: Literal, amount: int) -> Literal:
    """A negative amount lifts it."""
    return literal._replace(value=literal.value + (amount if literal.op == ">=" else -amount))


def with_tightened(literals: Literals, index: int, amount: int) -> Literals:
    return [*literals[:index], tightened(literals[index], amount), *literals[index + 1 :]]


def least(low: int, high: int, works: Callable[[int], bool]) -> int:
    """The least amount above `low` that works, given that `high` does. Small ones are likeliest."""
    step = 1
    while high - low > 1:
        middle = min(low + step, (low + high) // 2)
        low, high, step = (low, middle, step) if works(middle) else (middle, high, 2 * step)
    return high


class Probe:
    """`base` has the constraints, and any literals that may be assumed.

    `reach` is further than a bound is ever worth moving.
    """

    def __init__(self, timeout: float, base: Query, literals: Literals, deadline: float) -> None:
        self._timeout = timeout
        self._base = base
        self._deadline = deadline
        self.witnesses: list[dict[str, int]] = []
        numbers = [literal.value for literal in (*base.literals, *literals)]
        for c in base.constraints:
            if isinstance(c, Disjunctive | Cumulative):
                numbers += [x for x in c.operands() if isinstance(x, int)]
            elif isinstance(c, Linear):
                numbers += [c.rhs, *c.coefs]
        self.reach = 1000 * (1 + sum(map(abs, numbers)))

    def refutes(self, literals: Sequence[Literal]) -> bool:
        """Whether z3 confirms that they contradict the constraints. Raises OutOfTimeError."""
        for witness in self.witnesses:
            if all(set(lit.names) <= witness.keys() and holds(lit, witness) for lit in literals):
                return False
        if time.monotonic() > self._deadline:
            raise OutOfTimeError
        outcome = self._base._replace(literals=(*self._base.literals, *literals)).decide(
            self._timeout
        )
        if outcome.witness is not None:
            self.witnesses.append(outcome.witness)
        return outcome.valid

    def needed(self, kept: Literals, candidates: Literals) -> Literals:
        """Some of the candidates, which with `kept` are still refuted, and of which none can go."""
        size = max(len(candidates) // 4, 1)
        while size:
            start = 0
            while start < len(candidates):
                rest = candidates[:start] + candidates[start + size :]
                candidates, start = (
                    (rest, start) if self.refutes(kept + rest) else (candidates, start + size)
                )
            size //= 2
        return candidates

    def lifted(self, kept: Literals, needed: Literals) -> Literals:
        """Each bound in turn, lifted as far as it goes."""
        for index, literal in enumerate(needed):
            if literal.op in BOUNDS:
                needed = with_tightened(needed, index, -self._room(kept, needed, index))
        return needed

    def _room(self, kept: Literals, literals: Literals, index: int) -> int:
        def fails(amount: int) -> bool:
            return not self.refutes(kept + with_tightened(literals, index, -amount))

        return least(0, self.reach, fails) - 1

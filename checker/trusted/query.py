"""The question behind every explanation."""

from functools import lru_cache
from typing import NamedTuple

from ...traces.literals import Literal
from ...traces.records import Constraint
from .meaning import Values, holds, violation
from .smt_meaning import UndecidedError


@lru_cache(maxsize=256)
def names_of(constraint: Constraint) -> tuple[str, ...]:
    return tuple(constraint.names())


class Query(NamedTuple):
    """Can all of these hold at once, over the integers? An explanation is valid if they cannot.

    The literals are the reason and the negation of the conclusion. `booleans` names those of the
    query's variables that are 0 or 1; no other domain is assumed.
    """

    constraints: tuple[Constraint, ...]
    literals: tuple[Literal, ...]
    booleans: frozenset[str] = frozenset()

    def names(self) -> list[str]:
        names = [name for literal in self.literals for name in literal.names]
        names += [name for constraint in self.constraints for name in names_of(constraint)]
        return list(dict.fromkeys(names))

    def satisfied_by(self, values: Values) -> bool:
        try:
            return self._satisfied_by(values)
        except UndecidedError:
            return False

    def _satisfied_by(self, values: Values) -> bool:
        return (
            all(name in values for name in self.names())
            and all(values.get(name, 0) in (0, 1) for name in self.booleans)
            and all(holds(literal, values) for literal in self.literals)
            and all(violation(constraint, values) is None for constraint in self.constraints)
        )

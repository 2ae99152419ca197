"""What `value_precede` and `seq_precede_chain` share."""

from collections.abc import Callable
from typing import Any, Final

from ..kernel.terms import Terms
from .facts import (
    Fact,
    Source,
    some_slot,
)
from .slots import Ranges, apart_from


class Chain(Source):
    """The *level* of a position is how many values of the chain can have been taken before it.

    Its one kind is `levels`, with 1 for each of the first positions at which the level may rise,
    and 0 for the others. One of those others takes the value that is due, or the position after
    them all takes none that comes later than the one that is due.
    """

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        super().__init__(record, formula, terms)
        self.word: Final = self.slots(record.vars)
        self._chain: Final[list[int] | None] = (
            list(record.chain) if record.type == "value_precede" else None
        )

    def due(self, level: int) -> int | None:
        if self._chain is None:
            return level + 1
        return self._chain[level] if level < len(self._chain) else None

    def allowed(self, level: int) -> Ranges:
        return [(None, level + 1)] if self._chain is None else apart_from(self._chain[level + 1 :])

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        level, escapes = 0, []
        for at, rises in enumerate(numbers):
            due = self.due(level)
            if rises:
                level += 1
            elif due is not None:
                escapes.append(self.word[at].equals(due))
        return some_slot([*escapes, self.word[len(numbers)].inside(self.allowed(level))])

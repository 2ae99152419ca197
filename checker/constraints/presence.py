"""The consequences of a resource whose tasks may be absent."""

from collections.abc import Callable
from typing import Any, Final

from ..kernel.terms import Terms
from .facts import (
    Fact,
    unless,
)
from .resource import Resource


def exempt(present: list[str], i: int, j: int) -> list[str]:
    """That one of two tasks is absent; none is, if the list is empty."""
    return [f"(<= {present[k]} 0)" for k in (i, j)] if present else []


class OptionalResource(Resource):
    """A fact of a `Resource` holds, or else one of the tasks that it names is absent."""

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        super().__init__(record, formula, terms)
        self.present: Final = self.slots(record.present or (1,) * len(self.starts))

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        named = {"apart": numbers[:2], "crowd": numbers[6::4], "span": numbers[1::3]}.get(kind, [])
        absent = [self.present[i].below(1) for i in named]
        escapes = [slot for slot in absent if slot.term is not None or slot.offset >= 0]
        return unless(escapes, super().consequence(kind, numbers))

"""Most lines of a trace have stood in it before. Rule 1 is settled once for the same bytes."""

from typing import Any, Final

from ...traces import records
from ...traces.decoding import decode_search_step
from .terms import Atom

PROP: Final[object] = records.Prop
EXPLAIN: Final[object] = records.Explain
LEMMA: Final[object] = records.Lemma
CONFLICT: Final[object] = records.Conflict
_MAX_BYTES: Final = 6_000_000


class Line:
    """A step with an explanation. It has a `clause` once that is confirmed for good."""

    def __init__(self, record: Any) -> None:  # noqa: ANN401
        self.record: Final = record
        self.kind: Final[object] = type(record)
        self.rule: Final[str | None] = record.rule
        self.lit: Atom | None = None
        self.clause: list[Atom] | None = None


def as_line(record: object) -> object:
    kind = type(record)
    return (
        Line(record)
        if kind is PROP or kind is EXPLAIN or kind is LEMMA or kind is CONFLICT
        else record
    )


class Lines:
    def __init__(self) -> None:
        self._known: Final[dict[bytes, object]] = {}
        self._size = 0

    def decode(self, text: bytes) -> object:
        """A search step, or the Line that stands for it. It refuses what the reader's way does."""
        line = self._known.get(text)
        if line is None:
            if self._size > _MAX_BYTES:
                self._known.clear()
                self._size = 0
            self._size += len(text)
            line = self._known[text] = as_line(decode_search_step(text))
        return line

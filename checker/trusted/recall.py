"""Most lines of a trace have stood in it before. Rule 1 is settled once for the same bytes."""

from typing import Any, Final

from ...traces import records
from ...traces.decoding import decode_search_step
from .terms import Atom

PROP: Final[object] = records.Prop
EXPLAIN: Final[object] = records.Explain
LEMMA: Final[object] = records.Lemma
_MAX_LINES: Final = 60_000
_MAX_LENGTH: Final = 300


class Line:
    """A step with an explanation. It has a `clause` once that is confirmed for good."""

    def __init__(self, record: Any, text: bytes | None) -> None:  # noqa: ANN401
        self.kind: Final[object] = type(record)
        self.rule: Final[str | None] = record.rule
        self.lit: Atom | None = None
        self.clause: list[Atom] | None = None
        self._record = record
        self._text: Final = text

    def record(self) -> Any:  # noqa: ANN401
        if self._record is None and self._text is not None:
            return decode_search_step(self._text)
        return self._record

    def confirm(self, clause: list[Atom]) -> None:
        if self._text is not None:
            self.clause, self._record = clause, None


class Recall:
    def __init__(self) -> None:
        self._lines: Final[dict[bytes, Line]] = {}

    def decode(self, text: bytes) -> object:
        """A search step, or the Line that stands for it. It refuses what the reader's way does."""
        line = self._lines.get(text)
        if line is not None:
            return line
        record = decode_search_step(text)
        kind = type(record)
        if len(text) > _MAX_LENGTH or not (kind is PROP or kind is EXPLAIN or kind is LEMMA):
            return record
        if len(self._lines) >= _MAX_LINES:
            self._lines.clear()
        line = self._lines[text] = Line(record, text)
        return line

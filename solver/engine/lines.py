"""Trace text, written as bytes. Building it from Python strings would cost more than the search."""

from collections.abc import Callable
from typing import Final

from librt.strings import BytesWriter
from librt.vecs import vec
from mypy_extensions import i64

from .ints import Ints, filled
from .lits import TRUE, Lit, bound_of, view_of

_CHUNK: Final = 1 << 16
_ZERO: Final = 48
_MINUS: Final = 45
_QUOTE: Final = 34
_COMMA: Final = 44
_EQUALS: Final = 61
_NOT: Final = 33
_BRACKET: Final = 91


def citation(rule: str, *by: str) -> bytes:
    """The `by` and `rule` of a record. No id or rule has a character that JSON would escape."""
    ids = ",".join([f'"{name}"' for name in by])
    return f'"by":[{ids}],"rule":"{rule}"'.encode()


class Lines:
    """`terms` spells each variable's even view. One that it lacks is a value literal, on the view
    and value that `owners` and `values` give. `sink` takes whole lines.
    """

    def __init__(
        self, terms: dict[int, str], owners: Ints, values: Ints, sink: Callable[[bytes], None]
    ) -> None:
        self._openings: Final = [b""] * (max(terms) + 2)
        for view, term in terms.items():
            self._openings[view] = f'"{term}<='.encode()
            self._openings[view + 1] = f'"{term}>='.encode()
        self._owners: Final = owners
        self._values: Final = values
        self._sink: Final = sink
        self._buffer: Final = BytesWriter()
        self._digits: Final = filled(20, 0)

    def text(self, text: bytes) -> None:
        self._buffer.write(text)

    def number(self, value: i64) -> None:
        buffer = self._buffer
        if value < 0:
            buffer.append(_MINUS)
            value = -value
        count: i64 = 0
        while value >= 10:
            self._digits[count] = value % 10
            value //= 10
            count += 1
        buffer.append(_ZERO + value)
        for index in range(count - 1, -1, -1):
            buffer.append(_ZERO + self._digits[index])

    def lit(self, lit: Lit) -> None:
        view = view_of(lit)
        if view >> 1 < self._owners.size and self._owners.items[view >> 1]:
            self._buffer.write(self._openings[self._owners.items[view >> 1]])
            self._buffer[len(self._buffer) - 2] = _EQUALS if view & 1 else _NOT
            self.number(self._values.items[view >> 1])
        else:
            self._buffer.write(self._openings[view])
            self.number(-bound_of(lit) if view & 1 else bound_of(lit))
        self._buffer.append(_QUOTE)

    def lits(self, lits: vec[i64], count: i64) -> None:
        """The first so many, as items of a JSON list."""
        for index in range(count):
            if not self._says_nothing(lits[index]):
                self.next_item()
                self.lit(lits[index])

    def _says_nothing(self, lit: Lit) -> bool:
        """TRUE; or that a value literal, as a term of a sum, is within 0 and 1."""
        view = view_of(lit)
        if view >> 1 < self._owners.size and self._owners.items[view >> 1]:
            return bound_of(lit) + (view & 1) > 0
        return lit == TRUE

    def name(self, prefix: bytes, number: i64) -> None:
        self._buffer.append(_QUOTE)
        self.text(prefix)
        self.number(number)
        self._buffer.append(_QUOTE)

    def next_item(self) -> None:
        if self._buffer[len(self._buffer) - 1] != _BRACKET:
            self._buffer.append(_COMMA)

    def nogood_citation(self, prefix: bytes, number: i64) -> None:
        self.text(b'"by":[')
        self.name(prefix, number)
        self.text(b'],"rule":"nogood"')

    def end_record(self) -> None:
        self._buffer.write(b"}\n")
        if len(self._buffer) >= _CHUNK:
            self.flush()

    def flush(self) -> None:
        lines = self._buffer.getvalue()
        self._buffer.truncate(0)
        self._sink(lines[: lines.rfind(b"\n") + 1])

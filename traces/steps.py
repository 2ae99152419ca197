"""The quick way from a line to a search step, for the bulk of a trace. This module is compiled."""

import typing
from collections.abc import Callable
from typing import Any, Final

import msgspec

from .decoding import require_keys_once, require_shallow
from .limits import MAX_NESTING
from .records import Lemma, SearchStep

_decode: Final = msgspec.json.Decoder(SearchStep).decode
_KEYS: Final = {kind: 1 + len(kind.__struct_fields__) for kind in typing.get_args(SearchStep)}
_LEMMA: Final[object] = Lemma
_COLON: Final = ord(":")
_MOST_BYTES: Final = 8_000_000  # of remembered lines
_LEAST_BYTES: Final = 100_000


def decode_search_step(line: bytes) -> Any:  # noqa: ANN401
    """Any line that it refuses goes to `decode_line`."""
    if len(line) > 2 * MAX_NESTING:
        require_shallow(line)
    record: Any = _decode(line)
    kind = type(record)
    keys = _KEYS[kind]
    if keys > 3:  # an explanation, whose `rule` is optional
        keys -= (record.rule is None) + (kind is _LEMMA and record.lit is None)
    if line.count(_COLON) != keys:  # msgspec keeps the last of two equal keys without a word
        require_keys_once(line, kind)
    return record


def is_plain_integer(text: str) -> bool:
    """Digits, perhaps after a minus."""
    first = 1 if text.startswith("-") else 0
    for at in range(first, len(text)):
        if not 48 <= ord(text[at]) <= 57:
            return False
    return len(text) > first


class Remembering:
    """Most lines of a trace have stood in it before. `decode` gives the same object for the same
    bytes, as long as it remembers them: what `wrap` makes of the step and the bytes."""

    def __init__(self, wrap: Callable[[Any, bytes], object]) -> None:
        self._wrap: Final = wrap
        self._known: Final[dict[bytes, object]] = {}
        self._room = self._limit = _LEAST_BYTES
        self._repeats = 0

    def decode(self, line: bytes) -> object:
        step = self._known.get(line)
        if step is not None:
            self._repeats += 1
            return step
        if self._room < 0:
            self._make_room()
        self._room -= len(line)
        step = self._known[line] = self._wrap(decode_search_step(line), line)
        return step

    def _make_room(self) -> None:
        """It grows only while remembering pays."""
        pays = 50 * self._repeats > len(self._known)
        if pays and self._limit < _MOST_BYTES:
            self._room = min(self._limit, _MOST_BYTES - self._limit)
            self._limit += self._room
        else:
            self._known.clear()
            self._room, self._repeats = self._limit, 0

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
_FEW: Final = 8  # more than a step has keys
_MOST_BYTES: Final = 6_400_000  # of recent lines, and as many again of older ones
_LEAST_BYTES: Final = 100_000


def decode_search_step(line: bytes) -> Any:  # noqa: ANN401
    """Any line that it refuses goes to `decode_line`."""
    is_long = len(line) > 2 * MAX_NESTING
    if is_long and _few(line, b"[") + _few(line, b"{") >= _FEW:
        require_shallow(line)
    record: Any = _decode(line)
    kind = type(record)
    keys = _KEYS[kind]
    if keys > 3:  # an explanation, whose `rule` is optional
        keys -= (record.rule is None) + (kind is _LEMMA and record.lit is None)
    if (_few(line, b":") if is_long else line.count(_COLON)) != keys:
        require_keys_once(line, kind)  # msgspec keeps the last of two equal keys without a word
    return record


def _few(line: bytes, byte: bytes) -> int:
    """How often it occurs, up to _FEW. In a long line, `find` is many times as fast as `count`."""
    count, at = 0, line.find(byte)
    while at >= 0 and count < _FEW:
        count, at = count + 1, line.find(byte, at + 1)
    return count


class Remembering:
    """Most lines of a trace have stood in it before. `decode` gives the same object for the same
    bytes, as long as it remembers them: what `make` makes of them."""

    def __init__(self, make: Callable[[bytes], object], least_bytes: int = _LEAST_BYTES) -> None:
        self._make: Final = make
        self._recent: dict[bytes, object] = {}
        self._older: dict[bytes, object] = {}
        self._room = self._limit = least_bytes
        self._repeats = 0

    def decode(self, line: bytes) -> object:
        step = self._recent.get(line)
        if step is not None:
            self._repeats += 1
            return step
        if self._room < 0:
            self._make_room()
        step = self._older.get(line)
        if step is None:
            step = self._make(line)
        self._room -= len(line)
        self._recent[line] = step
        return step

    def _make_room(self) -> None:
        """It grows only while remembering pays."""
        if 50 * self._repeats > len(self._recent) and 2 * self._limit <= _MOST_BYTES:
            self._room, self._limit = self._limit, 2 * self._limit
        else:
            self._older, self._recent = self._recent, {}
            self._room, self._repeats = self._limit, 0

"""Open a trace or a DRCP proof, whichever its content is."""

import itertools
import re
from collections.abc import Iterator
from typing import Final

from .drcp import DrcpReader
from .errors import InputError
from .model import Model
from .reader import TraceReader, read_trace
from .streams import Place, name_of, read_text

_FIRST_WORD: Final = re.compile(rb"(?:\s+|(?:%|#|//)[^\n]*)*+(\S\S?)?")
_ENOUGH: Final = 2**20


def open_proof(source: Place, model: Model | None) -> TraceReader | DrcpReader:
    """A file with nothing in it is DRCP if the model is FlatZinc: Pumpkin writes such proofs."""
    name, chunks = name_of(source), read_text(source)
    head = b""
    try:
        for chunk in chunks:
            head += chunk
            if _first_word(head)[1] < len(head) or len(head) > _ENOUGH:
                break
    except InputError as error:
        chunks = _raising(error)  # the reader knows the line
    word, whole = _first_word(head)[0], itertools.chain([head], chunks)
    if word not in (b"a", b"i", b"n", b"c") and (word or model is None or model.items is None):
        return read_trace(name, whole)
    if model is None:
        raise InputError("a DRCP proof holds no model, so give its FlatZinc with --model", name, 1)
    return DrcpReader(name, whole, model)


def _first_word(head: bytes) -> tuple[bytes, int]:
    """At most two bytes of it, and where they end."""
    match = _FIRST_WORD.match(head)
    assert match is not None
    return match[1] or b"", match.end()


def _raising(error: InputError) -> Iterator[bytes]:
    yield b""
    raise error

"""Open a trace, a DRCP proof or an explanation log, whichever its content is."""

import itertools
import re
from collections.abc import Iterator
from typing import Final

from .drcp import DrcpReader
from .errors import InputError, UnreadableError
from .logs.reader import LogReader, looks_like_log
from .model import Model
from .reader import TraceReader, read_trace
from .streams import Place, name_of, read_text

_FIRST_LINE: Final = re.compile(rb"(?:\s+|(?:%|#|//)[^\n]*)*+([^\n]*\n?)")
_JSON: Final = re.compile(r"""\{\s*["']""")
_ENOUGH: Final = 2**20


def open_proof(
    source: Place, model: Model | None, *, prefix: str | None = None, skip_other: bool = False
) -> TraceReader | DrcpReader | LogReader:
    """Either option says that it is a log. A file with nothing in it is DRCP if the model is
    FlatZinc: Pumpkin writes such proofs."""
    name, chunks = name_of(source), read_text(source)
    head = b""
    try:
        for chunk in chunks:
            head += chunk
            if _first_line(head).endswith("\n") or len(head) > _ENOUGH:
                break
    except UnreadableError as error:
        raise error.at(name) from None
    except InputError as error:
        chunks = _raising(error)  # the reader knows the line
    line, whole = _first_line(head), itertools.chain([head], chunks)
    shown = line or head.decode(errors="replace")  # a prefix such as %lcg makes each a comment
    is_log = prefix is not None or skip_other or (not _JSON.match(line) and looks_like_log(shown))
    is_drcp = line[:2].strip() in ("a", "i", "n", "c") or not (
        line or model is None or model.compact().items is None
    )
    if not (is_log or is_drcp) and (
        model is None or not line or line.lstrip("[ \ufeff").startswith("{")
    ):
        return read_trace(name, whole)
    if model is None:
        what = "an explanation log" if is_log else "a DRCP proof"
        raise InputError(f"{what} holds no model, so give its FlatZinc with --model", name, 1)
    if is_drcp and not is_log:
        return DrcpReader(name, whole, model)
    return LogReader(name, whole, model, prefix, skip_other)


def _first_line(head: bytes) -> str:
    """The first that is no comment, with its line end if that has come."""
    match = _FIRST_LINE.match(head)
    assert match is not None
    return match[1].decode(errors="replace")


def _raising(error: InputError) -> Iterator[bytes]:
    yield b""
    raise error

"""Bytes in and out: files, pipes, compression and text encodings."""

import codecs
import gzip
import io
import itertools
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any, Final, cast
from weakref import WeakValueDictionary

from .errors import CutOffError, InputError, UnreadableError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

Place = str | os.PathLike[str] | IO[bytes]
"""A path, `-` for the standard stream, or an open binary file."""

_CHUNK: Final = 2**16
_GZIP_MAGIC: Final = b"\x1f\x8b"
_ZSTD_MAGIC: Final = b"\x28\xb5\x2f\xfd"
_ZSTD_SKIPPABLE: Final = b"\x2a\x4d\x18"  # bytes 1 to 3 of a frame that holds no data
_OTHER_PACKINGS: Final = {b"\xfd7zX": "xz", b"BZh9": "bzip2", b"PK\x03\x04": "zip"}
_MARKS: Final = (  # UTF-32 first: its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_being_read: Final[WeakValueDictionary[str, IO[bytes]]] = WeakValueDictionary()


def name_of(place: Place, standard: str = "standard input") -> str:
    """What a message calls this place."""
    if isinstance(place, str | os.PathLike):
        return standard if place == "-" else os.fspath(place)
    return str(getattr(place, "name", "stream"))


def read_text(place: Place) -> Iterator[bytes]:
    """The content in chunks of UTF-8 with LF line ends, however it was saved.

    Compression and encoding are told from the content. Errors carry no file or line.
    """
    try:
        with ExitStack() as stack:
            yield from _with_lf(_as_utf8(_decompressed(_open_input(place, stack))))
    except EOFError:
        raise CutOffError("the compressed data is cut off") from None
    except (gzip.BadGzipFile, zlib.error, zstd.ZstdError) as error:
        raise InputError(f"the compressed data is damaged ({error})") from None
    except UnicodeError:
        raise InputError("the file starts as UTF-16 or UTF-32 text, but is not") from None
    except OSError as error:
        raise UnreadableError(f"cannot be read: {error.strerror or error}") from None


def open_output(place: Place, stack: ExitStack) -> IO[bytes]:
    """Open for writing, compressed if the name ends in .gz or .zst. `stack` closes it."""
    _require_binary(place)
    if not isinstance(place, str | os.PathLike):
        stack.callback(place.flush)
        return place
    if place == "-":
        # A buffer of our own: what a closed pipe refuses is then not retried when Python exits.
        return stack.enter_context(open(1, "wb", closefd=False))
    file = stack.enter_context(open(place, "wb"))  # noqa: SIM115
    suffix = os.path.splitext(place)[1].lower()
    if suffix == ".gz":
        packed = gzip.GzipFile(filename="", fileobj=file, mode="wb", compresslevel=3, mtime=0)
        return cast(IO[bytes], stack.enter_context(packed))
    if suffix == ".zst":
        checksum: dict[int, int] = {zstd.CompressionParameter.checksum_flag: 1}
        return cast(IO[bytes], stack.enter_context(zstd.ZstdFile(file, "wb", options=checksum)))
    return file


def _require_binary(place: Place) -> None:
    if isinstance(place, io.TextIOBase):
        raise TypeError("the file must be opened in binary mode")


def _open_input(place: Place, stack: ExitStack) -> IO[bytes]:
    _require_binary(place)
    if not isinstance(place, str | os.PathLike):
        return place
    if place == "-":
        return stack.enter_context(open(0, "rb", closefd=False))
    file = _being_read[os.fspath(place)] = stack.enter_context(open(place, "rb"))  # noqa: SIM115
    return file


def share_read(path: str) -> float | None:
    """How far `read_text` has come in a file, from 0 to 1. None if that cannot be told."""
    file = _being_read.get(path)
    if file is None or file.closed or not file.seekable():
        return None
    size = os.fstat(file.fileno()).st_size
    return min(file.tell() / size, 1.0) if size else None


def _chunks(stream: IO[bytes] | io.BufferedIOBase) -> Iterator[bytes]:
    """What has arrived so far, so that a pipe is read while its writer still runs."""
    read = getattr(stream, "read1", stream.read)
    while chunk := read(_CHUNK):
        yield chunk


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """At least the first four bytes, if there are that many, and the chunks after them."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= 4:
            break
    return head, chunks


class _ChunkFile(io.RawIOBase):
    """Chunks as the file that a decompressor wants."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:  # noqa: ANN401
        data = self._rest or next(self._chunks, b"")
        size = min(len(buffer), len(data))
        buffer[:size], self._rest = data[:size], data[size:]
        return size


def _decompressed(stream: IO[bytes]) -> Iterator[bytes]:
    head, rest = _peek(_chunks(stream))
    chunks = itertools.chain([head], rest)
    if head.startswith(_GZIP_MAGIC):
        return _chunks(gzip.GzipFile(fileobj=io.BufferedReader(_ChunkFile(chunks))))
    if head.startswith(_ZSTD_MAGIC) or head[1:4] == _ZSTD_SKIPPABLE:
        return _chunks(zstd.ZstdFile(io.BufferedReader(_ChunkFile(chunks))))
    for magic, packing in _OTHER_PACKINGS.items():
        if head.startswith(magic):
            raise UnreadableError(f"it is packed with {packing}; only gzip and zstd are read")
    return chunks


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, rest = _peek(chunks)
    encoding = _wide_encoding(head)
    if encoding is None:
        yield head.removeprefix(codecs.BOM_UTF8)
        yield from rest
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    for chunk in itertools.chain([head], rest):
        yield decoder.decode(chunk).encode()
    if decoder.getstate()[0]:
        raise CutOffError("the file is cut off in the middle of a character")


def _with_lf(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_cr = False
    for chunk in filter(None, chunks):
        text = chunk.removeprefix(b"\n") if after_cr else chunk
        after_cr = text.endswith(b"\r")
        yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text

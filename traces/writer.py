"""Write a trace as a stream."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from types import TracebackType
from typing import Final, Self

import msgspec

from .errors import OutputError, printable
from .model import Model
from .records import FORMAT, VERSION, Constraint, Header, Record, Step
from .streams import Place, name_of, open_output

_MAX_NAMES: Final = 2**22  # characters, which keeps the header within the limit on a line


class TraceWriter:
    """Writes the header and the model at once, then steps. Use it in a `with` statement.

    `target` is a path (.gz and .zst compress), `-` for standard output, or a binary file.
    `instance` names what is solved, and `started` is the time of the run; a verdict repeats both.
    Whatever keeps it from being written raises OutputError.
    """

    def __init__(
        self,
        target: Place,
        model: Model,
        *,
        producer: str | None = None,
        instance: str | None = None,
        started: datetime | None = None,
    ) -> None:
        self._name = name_of(target, "standard output")
        self._stack = ExitStack()
        with self._reporting():
            self._file = open_output(target, self._stack)
        time = started and started.astimezone().isoformat(timespec="seconds")
        labels = model.printed_names().variables
        names = labels if 0 < sum(map(len, [*labels, *labels.values()])) < _MAX_NAMES else None
        header = Header(FORMAT, VERSION, producer, instance and printable(instance), time, names)
        self.write_lines(b"".join(map(_encode, [header, *model])))

    def write(self, step: Step) -> None:
        self.write_lines(_encode(step))

    def write_lines(self, lines: bytes) -> None:
        """Append whole lines that the caller has encoded itself."""
        with self._reporting():
            self._file.write(lines)

    def close(self) -> None:
        with self._reporting():
            self._stack.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.close()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with suppress(OSError):
                self._stack.close()
            closed = isinstance(error, BrokenPipeError)
            cause = "its reader closed the pipe" if closed else error.strerror or error
            raise OutputError(f"{self._name}: cannot write the trace: {cause}") from error


def _encode(record: Record) -> bytes:
    line = msgspec.json.encode(record)
    if isinstance(record, Constraint):
        line = b'{"t":"con",' + line[1:]
    return line + b"\n"

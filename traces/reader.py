"""Read a trace as a stream, holding it to the format's order: header, model, steps, end."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Final, Self, cast

from .decoding import REFUSED, decode_line
from .errors import CutOffError, InputError
from .limits import MAX_CONSTRAINTS, MAX_LINE_BYTES, MAX_VARIABLES
from .model import Model, too_many
from .records import Constraint, Declaration, End, Header, Objective, Record, Step, Var
from .steps import decode_search_step
from .streams import Place, name_of, read_text

Batch = tuple[int, list[Step]]
"""Steps from consecutive lines, and the number of the first line."""

_HEADER: Final = '{"t":"header","format":"lcg-trace","version":1}'


class TraceReader:
    """Reads the header and `model` at once; iterating then gives (line, step) for each step.

    `source` is a path, `-` for standard input, or a binary file. A line that breaks the format
    raises InputError when its turn comes, and CutOffError if the file just stops there.
    """

    def __init__(self, source: Place) -> None:
        self._start(name_of(source), read_text(source), needs_header=True)

    @classmethod
    def _of_chunks(cls, name: str, chunks: Iterator[bytes], *, needs_header: bool) -> Self:
        reader = cls.__new__(cls)
        reader._start(name, chunks, needs_header=needs_header)
        return reader

    def _start(self, name: str, chunks: Iterator[bytes], *, needs_header: bool) -> None:
        self.name = name
        self._decode: Callable[[bytes], object] = decode_search_step
        self._runs = self._read(chunks)
        declarations: list[Declaration] = []
        lines: list[int] = []
        header, variables, constraints = None, 0, 0
        self.first_step_line: int | None = None
        for line, records in self._runs:
            record = records[0]
            if header is None and not declarations and isinstance(record, Header):
                header = record
            elif header is None and needs_header:
                raise InputError(f"a trace must start with the header {_HEADER}", name, line)
            elif not isinstance(record, Var | Constraint | Objective):
                self._runs = itertools.chain([(line, records)], self._runs)
                self.first_step_line = line
                break
            else:
                variables += isinstance(record, Var)
                constraints += isinstance(record, Constraint)
                if variables > MAX_VARIABLES or constraints > MAX_CONSTRAINTS:
                    raise too_many("variable" if isinstance(record, Var) else "constraint").at(
                        name, line
                    )
                declarations.append(record)
                lines.append(line)
        if header is None and not declarations:
            raise InputError(f"there is no header and no model; expected {_HEADER}", name, 1)
        self.producer = header.producer if header else None
        self.instance, self.started = (
            said if isinstance(said, str) else None
            for said in (header and header.instance, header and header.started)
        )
        self.model = Model(declarations, source=name, lines=lines)
        if header is not None and isinstance(header.names, dict):
            self.model.labels = {x: at for x, at in header.names.items() if isinstance(at, str)}

    def __iter__(self) -> Iterator[tuple[int, Step]]:
        for line, steps in self.batches():
            yield from enumerate(steps, line)

    def batches(self) -> Iterator[Batch]:
        """The steps, many at a time, for a consumer to which a Python call per line is dear."""
        ended = False
        for line, records in self._runs:
            first = records[0]
            if ended:
                raise InputError('nothing may follow the "end" record', self.name, line)
            if isinstance(first, Header):
                raise InputError("the header must come first, and once", self.name, line)
            if isinstance(first, Var | Constraint | Objective):
                raise InputError("the model must come before every step", self.name, line)
            ended = isinstance(first, End)
            yield line, cast(list[Step], records)

    def _read(self, chunks: Iterator[bytes]) -> Iterator[tuple[int, list[Record]]]:
        """Records from consecutive lines. Anything but a search step is a run of its own."""
        number = 1
        try:
            for lines, unfinished in split_lines(chunks):
                first, rest = number, iter(lines)
                while number - first < len(lines):
                    steps: list[Any] = []
                    with suppress(*REFUSED):
                        steps.extend(map(self._decode, rest))  # keeps what came before a refusal
                    if steps:
                        yield number, steps
                        number += len(steps)
                    if number - first < len(lines):
                        record = decode_line(lines[number - first], unfinished=unfinished)
                        if record is not None:
                            yield number, [record]
                        number += 1
        except InputError as error:
            raise error.at(self.name, number) from None


def read_trace(name: str, chunks: Iterator[bytes]) -> TraceReader:
    return TraceReader._of_chunks(name, chunks, needs_header=True)


def read_model(name: str, chunks: Iterator[bytes]) -> Model:
    """The model of a file in the trace format. It needs no header, and its steps are dropped."""
    reader = TraceReader._of_chunks(name, chunks, needs_header=False)
    try:
        for _ in reader.batches():  # a constraint among the steps must not get lost
            pass
    except CutOffError:
        pass
    return reader.model


def decode_with(reader: TraceReader, decode: Callable[[bytes], object]) -> None:
    """Have later batches hold what `decode` makes of search steps."""
    reader._decode = decode


def split_lines(chunks: Iterator[bytes]) -> Iterator[tuple[list[bytes], bool]]:
    """Lists of whole lines, and at last what follows the final line end, marked True."""
    pending: list[bytes] = []
    size = 0
    for chunk in chunks:
        *lines, rest = chunk.split(b"\n")
        if size + len(lines[0] if lines else rest) > MAX_LINE_BYTES:
            raise InputError(f"the line is longer than {MAX_LINE_BYTES // 2**20} MiB")
        if lines:
            lines[0] = b"".join([*pending, lines[0]])
            pending, size = [], 0
            yield lines, False
        pending.append(rest)
        size += len(rest)
    yield [b"".join(pending)], True

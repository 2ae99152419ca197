"""Lines of numbers, as the text layouts share them. Errors carry the line, not the file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Final, NamedTuple

from ...traces.errors import InputError, counted, quote
from ...traces.limits import MAX_OPERATIONS
from ...traces.literals import parse_integer
from ..problems.shops import Jobs, Operation

_COMMENT: Final = re.compile(r"#|//|%|\+\+\+")
_FIELD: Final = re.compile(r'[^\s,;"\x1a\ufeff]+')
_INTEGER: Final = re.compile(r"[-+]?[0-9]+")
_WORD: Final = re.compile(r"[^-+*.0-9]")
_MAX_NUMBERS: Final = 4 * MAX_OPERATIONS
_MAX_FIELDS: Final = 2_000_000


class Line(NamedTuple):
    number: int
    fields: list[str]

    def has_words(self) -> bool:
        return any(_WORD.search(field) for field in self.fields)

    def words(self) -> str:
        """For comparing with a heading."""
        return " ".join(self.fields).lower().rstrip(" :")


class Number(NamedTuple):
    line: int
    value: int


Row = list[Number]


def lines_of(text: str) -> list[Line]:
    """Those that hold more than a comment."""
    lines, count = [], 0
    for number, content in enumerate(text.split("\n"), 1):
        if content and (fields := _FIELD.findall(_COMMENT.split(content, maxsplit=1)[0])):
            lines.append(Line(number, fields))
            count += len(fields) + 4  # a line costs as much time as that many fields
            if count > _MAX_FIELDS:
                raise InputError(f"the file has more than {_MAX_FIELDS:,} numbers", line=number)
    return lines


def rows_of(lines: Sequence[Line]) -> list[Row]:
    if sum(len(line.fields) for line in lines) > _MAX_NUMBERS:
        raise InputError(
            f"the instance has more than {_MAX_NUMBERS:,} numbers", line=lines[0].number
        )
    return [[natural(line.number, field) for field in line.fields] for line in lines]


def natural(line: int, field: str) -> Number:
    try:
        if not _INTEGER.fullmatch(field):
            raise InputError(f"{quote(field)} is not a whole number")
        value = parse_integer(field)
        if value < 0:
            raise InputError(f"{quote(field)} is negative")
    except InputError as error:
        raise error.at(None, line) from None
    return Number(line, value)


def job_table(rows: Iterable[Row], jobs: int, width: int, what: str, line: int) -> list[Row]:
    """One row for each job. A job may be wrapped over lines, but must end where a line ends.

    `what` says what the numbers are, and `line` is that before the first row.
    """
    table: list[Row] = []
    job: Row = []
    for row in rows:
        line = row[0].line
        if len(table) == jobs:
            raise InputError(f"there are more jobs than the {jobs} announced", line=line)
        if len(job) + len(row) > width:
            raise _wrong_width(_first_wrapped(table) or job or row, width, what)
        job += row
        if len(job) == width:
            table.append(job)
            job = []
    if len(table) < jobs:
        if suspect := _first_wrapped(table) or job:
            raise _wrong_width(suspect, width, what)
        raise InputError(f"the table ends after {len(table)} of its {jobs} jobs", line=line)
    return table


def _first_wrapped(table: list[Row]) -> Row | None:
    return next((job for job in table if job[0].line != job[-1].line), None)


def _wrong_width(job: Row, width: int, what: str) -> InputError:
    line = job[0].line
    count = sum(number.line == line for number in job)
    cause = f"a job needs {counted(width, 'number')}, {what}, but this line has {count}"
    return InputError(cause, line=line)


def routed(machines: Sequence[Row], durations: Sequence[Row]) -> Jobs:
    """From two tables of one shape, with a row for each job."""
    first = first_machine([number for row in machines for number in row], len(machines[0]))
    return [
        [Operation(m.value - first, p.value) for m, p in zip(*job, strict=True)]
        for job in zip(machines, durations, strict=True)
    ]


def paired(table: Sequence[Row]) -> Jobs:
    """From rows of `machine duration` pairs."""
    return routed([row[::2] for row in table], [row[1::2] for row in table])


def unrouted(durations: Sequence[Row]) -> Jobs:
    """From a table with a column for each machine."""
    return [[Operation(m, p.value) for m, p in enumerate(row)] for row in durations]


def first_machine(used: Row, machines: int) -> int:
    """Whether machines count from 0 or from 1. If neither 0 nor the count occurs, both agree."""
    for number in used:
        if number.value > machines:
            raise InputError(
                f"there is no machine {quote(str(number.value))} among {machines} machines",
                line=number.line,
            )
    zeros = [number for number in used if number.value == 0]
    lasts = [number for number in used if number.value == machines]
    if zeros and lasts:
        odd, usual = (zeros, lasts) if len(zeros) < len(lasts) else (lasts, zeros)
        raise InputError(
            f"machine {odd[0].value} here and machine {usual[0].value} on line {usual[0].line}: "
            f"number them from 0 to {machines - 1}, or from 1 to {machines}",
            line=odd[0].line,
        )
    return 1 if lasts else 0


class Numbers:
    """Those of all rows but the first, one after another."""

    def __init__(self, rows: list[Row]) -> None:
        self._rest: Iterator[Number] = chain.from_iterable(rows[1:])
        self._line = self._first_line = rows[0][0].line
        self._end = rows[-1][0].line
        self.upcoming = next(self._rest, None)

    def take(self, count: int, what: str) -> Row:
        if count == 0:
            return []
        taken = [self.upcoming, *islice(self._rest, min(count - 1, 2**31))] if self.upcoming else []
        if len(taken) < count:
            raise InputError(f"the file ends before all of {what}", line=self._end)
        self._first_line = self._first_line or taken[0].line
        self._line, self.upcoming = taken[-1].line, next(self._rest, None)
        return taken

    def end_line(self, what: str) -> None:
        if self.upcoming is not None and self.upcoming.line == self._line:
            cause = f"the numbers of {what} end in the middle of a line"
            raise InputError(cause, line=self._first_line)
        self._first_line = 0

"""The standard job-shop layout: `jobs machines`, then each job's pairs `machine duration`."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from .errors import InputError, quote
from .jobshop import Jobs, Operation, require_size
from .literals import parse_integer

_COMMENT: Final = re.compile(r"#|//|%|\+\+\+")
_FIELD: Final = re.compile(r'[^\s,;"\x1a\ufeff]+')
_INTEGER: Final = re.compile(r"[-+]?[0-9]+")
_WORD: Final = re.compile(r"[^-+.0-9]")


class _Number(NamedTuple):
    line: int
    value: int


def parse_jobshop(text: str) -> Jobs:
    """Read one instance. Errors carry the line, not the file."""
    rows = _rows(text)
    sizes = next(rows, None)
    if sizes is None:
        raise InputError(
            "it is neither a job shop, which starts with its numbers of jobs and machines, "
            "nor a model with one JSON object on each line",
            line=1,
        )
    line = sizes[0].line
    if len(sizes) != 2:
        raise InputError(
            f"expected two numbers, of jobs and of machines, but found {len(sizes)}; "
            "the standard job-shop layout is the only one that is read",
            line=line,
        )
    jobs, machines = sizes[0].value, sizes[1].value
    try:
        require_size(jobs, machines)
    except InputError as error:
        raise error.at(None, line) from None
    table = _job_rows(rows, jobs, 2 * machines, line)
    first = _first_machine([number for row in table for number in row[::2]], machines)
    return [
        [Operation(m.value - first, p.value) for m, p in zip(row[::2], row[1::2], strict=True)]
        for row in table
    ]


def _rows(text: str) -> Iterator[list[_Number]]:
    """The numbers of each line that has any, after the title lines."""
    in_title = True
    for line, content in enumerate(text.split("\n"), 1):
        fields = _FIELD.findall(_COMMENT.split(content, maxsplit=1)[0])
        if not fields or (in_title and any(_WORD.search(field) for field in fields)):
            continue
        in_title = False
        yield [_number(line, field) for field in fields]


def _number(line: int, field: str) -> _Number:
    try:
        if not _INTEGER.fullmatch(field):
            raise InputError(
                f"{quote(field)} is not a whole number; "
                "the file must hold one job shop in the standard layout and nothing else"
            )
        value = parse_integer(field)
        if value < 0:
            raise InputError(f"{quote(field)} is negative")
    except InputError as error:
        raise error.at(None, line) from None
    return _Number(line, value)


def _job_rows(
    rows: Iterator[list[_Number]], jobs: int, width: int, line: int
) -> list[list[_Number]]:
    """One row for each job. A job may be wrapped over lines, but must end where a line ends."""
    table: list[list[_Number]] = []
    job: list[_Number] = []
    for row in rows:
        line = row[0].line
        if len(table) == jobs:
            raise InputError(f"there are more jobs than the {jobs} announced", line=line)
        if len(job) + len(row) > width:
            raise _wrong_width(_first_wrapped(table) or job or row, width)
        job += row
        if len(job) == width:
            table.append(job)
            job = []
    if len(table) < jobs:
        if suspect := _first_wrapped(table) or job:
            raise _wrong_width(suspect, width)
        raise InputError(f"the file ends after {len(table)} of its {jobs} jobs", line=line)
    return table


def _first_wrapped(table: list[list[_Number]]) -> list[_Number] | None:
    return next((job for job in table if job[0].line != job[-1].line), None)


def _wrong_width(job: list[_Number], width: int) -> InputError:
    line = job[0].line
    count = sum(number.line == line for number in job)
    return InputError(
        f"a job needs {width} numbers, a machine and a duration for each of its "
        f"{width // 2} operations, but this line has {count}; "
        "the standard job-shop layout is the only one that is read",
        line=line,
    )


def _first_machine(used: list[_Number], machines: int) -> int:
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

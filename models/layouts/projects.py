"""PSPLIB's `.sm` layout and Patterson's `.rcp`.

The psplib package reads both, but only from a path, and it can name no line in an error.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, takewhile
from typing import Final

from ...traces.errors import InputError, counted
from ..problems.projects import Activity, Project, require_project_size
from .text import Line, Number, Row, rows_of

_PRECEDENCES: Final = "precedence relations"
_REQUESTS: Final = "requests/durations"
_CAPACITIES: Final = "resourceavailabilities"
_RULE: Final = re.compile(r"\*+|-+")
_DECLARED: Final = re.compile(
    r"(jobs|- ?nonrenewable|- ?doubly constrained)[^:]*: ?([0-9]{1,9})\b.*"
)


def is_psplib(lines: Sequence[Line]) -> bool:
    return any(line.words() == _PRECEDENCES for line in lines)


def read_psplib(lines: Sequence[Line]) -> Project:
    precedences, requests, capacities = (
        _section(lines, name) for name in (_PRECEDENCES, _REQUESTS, _CAPACITIES)
    )
    count = len(precedences)
    _require_as_declared(lines, count)
    for row in precedences:
        if len(row) > 1 and row[1].value != 1:
            raise InputError("an activity must have exactly one mode", line=row[0].line)
    if len(capacities) != 1:
        raise InputError("the capacities must stand on one line", line=capacities[-1][0].line)
    resources = len(capacities[0])
    require_project_size(count, resources, precedences[0][0].line)
    if len(requests) != count:
        cause = f"{counted(len(requests), 'request')} for {count} activities"
        raise InputError(f"there are {cause}", line=requests[-1][0].line)
    activities = []
    for number, (links, request) in enumerate(zip(precedences, requests, strict=True), 1):
        _require_row(links, number, 3 + (links[2].value if len(links) > 2 else 0))
        _require_row(request, number, 3 + resources)
        activities.append(activity(request[2], request[3:], links[3:], count))
    return Project(activities, [capacity.value for capacity in capacities[0]])


def _section(lines: Sequence[Line], name: str) -> list[Row]:
    """The rows after a heading and its titles, up to a line of stars or the next heading."""
    starts = [i for i, line in enumerate(lines) if line.words() == name]
    if len(starts) != 1:
        line = lines[starts[1] if starts else -1].number
        raise InputError(f"a PSPLIB file must have one section {name.upper()}", line=line)
    rest = lines[starts[0] + 1 :]
    rest = rest[1:] if rest and rest[0].has_words() else rest
    headings = (_PRECEDENCES, _REQUESTS, _CAPACITIES)
    body = takewhile(lambda line: line.fields[0][0] != "*" and line.words() not in headings, rest)
    rows = rows_of([line for line in body if not _RULE.fullmatch(line.words())])
    if not rows:
        raise InputError(f"the section {name.upper()} is empty", line=lines[starts[0]].number)
    return rows


def _require_as_declared(lines: Sequence[Line], count: int) -> None:
    for line in takewhile(lambda line: line.words() != _PRECEDENCES, lines):
        match = _DECLARED.fullmatch(line.words())
        if match and match[1] == "jobs" and int(match[2]) != count:
            cause = f"{int(match[2])} activities are announced, but {count} have precedences"
            raise InputError(cause, line=line.number)
        if match and match[1] != "jobs" and int(match[2]):
            raise InputError("only renewable resources are supported", line=line.number)


def _require_row(row: Row, number: int, width: int) -> None:
    if row[0].value != number:
        raise InputError(f"expected activity {number} here", line=row[0].line)
    if len(row) != width:
        cause = f"activity {number} needs {width} numbers here, but has {len(row)}"
        raise InputError(cause, line=row[0].line)


def activity(duration: Number, demands: Row, successors: Row, count: int) -> Activity:
    for successor in successors:
        if not 1 <= successor.value <= count:
            cause = f"a successor must be one of the activities 1 to {count}"
            raise InputError(cause, line=successor.line)
    return Activity(duration.value, [r.value for r in demands], [j.value for j in successors])


def read_patterson(rows: list[Row]) -> Project:
    """An activity may run over several lines, but must end where a line ends."""
    if len(rows[0]) != 2:
        cause = f"expected two numbers, of activities and of resources, but found {len(rows[0])}"
        raise InputError(cause, line=rows[0][0].line)
    count, resources = (number.value for number in rows[0])
    require_project_size(count, resources, rows[0][0].line)
    numbers = _Numbers(rows)
    capacities = numbers.take(resources, "the capacities")
    numbers.end_line("the capacities")
    activities = []
    for number in range(1, count + 1):
        duration, *demands, size = numbers.take(resources + 2, f"activity {number}")
        successors = numbers.take(size.value, f"activity {number}")
        numbers.end_line(f"activity {number}")
        activities.append(activity(duration, demands, successors, count))
    if numbers.upcoming is not None:
        cause = f"there are more activities than the {count} announced"
        raise InputError(cause, line=numbers.upcoming.line)
    return Project(activities, [capacity.value for capacity in capacities])


class _Numbers:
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

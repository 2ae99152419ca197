"""PSPLIB's `.sm` and `.mm` layouts. The psplib package needs a path, and names no line."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Final, NamedTuple

from ...traces.errors import InputError, counted, quote
from ..problems.modes import MultiModeProject
from ..problems.projects import Activity, Project, require_project_size
from ..refusals import read_as
from .projects import activity
from .text import Line, Number, Row, natural, rows_of
from .titles import require_titles

_INFORMATION: Final = "project information"
_PRECEDENCES: Final = "precedence relations"
_REQUESTS: Final = "requests/durations"
_CAPACITIES: Final = "resourceavailabilities"
_HEADINGS: Final = {name: name for name in (_INFORMATION, _PRECEDENCES, _REQUESTS, _CAPACITIES)}
_HEADINGS["resource availabilities"] = _CAPACITIES
_RULE: Final = re.compile(r"[*-]+")
_HARMLESS: Final = re.compile(r"(file with basedata|initial value random generator)\b.*|resources")
_DECLARED: Final = re.compile(
    r"(?:- ?)?(projects|jobs|horizon|renewable|nonrenewable|doubly constrained)"
    r" ?(?:\([^:]*\))? ?: ?(\S+)(?: [rnd])?"
)
_RESOURCE: Final = re.compile(r"\b(?:([rnd]) ?)?([0-9]+)\b")
_COLUMNS: Final = {
    _PRECEDENCES: ("jobnr.", "#modes", "#successors", "successors"),
    _REQUESTS: ("jobnr.", "mode", "duration"),
}
_INFORMATION_COLUMNS: Final = ("pronr", "jobs", "rel.date", "duedate", "tardcost", "MPM-Time")


class _Section(NamedTuple):
    heading: Line
    lines: list[Line]

    def title(self) -> Line | None:
        return self.lines[0] if self.lines and self.lines[0].has_words() else None

    def rows(self) -> list[Row]:
        rows = rows_of(self.lines[1:] if self.title() else self.lines)
        if not rows:
            cause = f"the section {self.heading.words().upper()} is empty"
            raise InputError(cause, line=self.heading.number)
        return rows


def is_psplib(lines: Sequence[Line]) -> bool:
    return any(line.words() == _PRECEDENCES for line in lines)


@read_as("a PSPLIB project")
def read_psplib(lines: Sequence[Line]) -> Project | MultiModeProject:
    declared, sections = _parts(lines)
    precedences = sections[_PRECEDENCES].rows()
    _require_our_kind(declared)
    for name in (_REQUESTS, _CAPACITIES):
        if name not in sections:
            raise InputError(f"it must have one section {name.upper()}", line=lines[-1].number)
    requests, capacities = sections[_REQUESTS].rows(), sections[_CAPACITIES].rows()
    if len(capacities) != 1:
        raise InputError("the capacities must stand on one line", line=capacities[-1][0].line)
    count, resources = len(precedences), len(capacities[0])
    require_project_size(count, resources, precedences[0][0].line)
    _require_count(declared.get("jobs"), count, "activities", "have precedences")
    spent = declared["nonrenewable"].value if "nonrenewable" in declared else 0
    if spent > resources:
        _require_count(declared["nonrenewable"], resources, "resources", "have a capacity")
    renewable = resources - spent
    _require_count(declared.get("renewable"), renewable, "resources", "have a capacity")
    for name, columns in _COLUMNS.items():
        _require_order(sections[name].title(), columns)
    for name in (_REQUESTS, _CAPACITIES):
        _require_columns(sections[name].title(), renewable, spent)
    activities = _activities(precedences, requests, resources)
    release = _release_date(sections[_INFORMATION], count) if _INFORMATION in sections else 0
    horizon = declared["horizon"].value if "horizon" in declared else None
    limits = [capacity.value for capacity in capacities[0]]
    if spent or len(requests) > count:
        return MultiModeProject(activities, limits, renewable, release, horizon)
    return Project([mode for (mode,) in activities], limits, release, horizon)


def _activities(
    precedences: list[Row], requests: list[Row], resources: int
) -> list[list[Activity]]:
    """Each with its modes. The request of a later mode may leave out the activity's number."""
    for number, links in enumerate(precedences, 1):
        _require_row(links, number, 3 + (links[2].value if len(links) > 2 else 0))
        if links[1].value == 0:
            raise InputError(f"activity {number} needs at least one mode", line=links[0].line)
    count, modes = len(precedences), sum(links[1].value for links in precedences)
    if len(requests) != modes:
        wanted = f"{count} activities" + (f" with {modes} modes" if modes > count else "")
        cause = f"there are {counted(len(requests), 'request')} for {wanted}"
        raise InputError(cause, line=requests[-1][0].line)
    activities, rows = [], iter(requests)
    for number, links in enumerate(precedences, 1):
        activities.append(list[Activity]())
        for mode, row in enumerate(islice(rows, links[1].value), 1):
            if mode > 1 and len(row) == 2 + resources:
                row = [Number(row[0].line, number), *row]
            _require_row(row, number, 3 + resources)
            if row[1].value != mode:
                raise InputError(f"expected mode {mode} of activity {number}", line=row[0].line)
            activities[-1].append(activity(row[2], row[3:], links[3:], count))
    return activities


def _parts(lines: Sequence[Line]) -> tuple[dict[str, Number], dict[str, _Section]]:
    """The `key : number` lines and the sections. A line of stars ends a section."""
    declared: dict[str, Number] = {}
    sections: dict[str, _Section] = {}
    section: _Section | None = None
    for line in lines:
        words = line.words()
        if _RULE.fullmatch(words):
            section = None if "*" in words else section
        elif name := _HEADINGS.get(words):
            if name in sections:
                raise InputError(f"it must have one section {name.upper()}", line=line.number)
            section = sections[name] = _Section(line, [])
        elif section is not None:
            section.lines.append(line)
        elif match := _DECLARED.fullmatch(words):
            if match[1] in declared:
                raise InputError(f"{quote(match[1])} is given twice", line=line.number)
            declared[match[1]] = natural(line.number, match[2])
        elif _HARMLESS.fullmatch(words):
            continue
        elif declared or sections:
            cause = f"the model has no place for {quote(' '.join(line.fields))}"
            raise InputError(cause, line=line.number)
        else:
            require_titles([line])
    return declared, sections


def _require_our_kind(declared: dict[str, Number]) -> None:
    if (projects := declared.get("projects")) and projects.value != 1:
        cause = f"it announces {projects.value} projects, and exactly one is supported"
        raise InputError(cause, line=projects.line)
    if (number := declared.get("doubly constrained")) and number.value:
        cause = "it has doubly constrained resources, which are not supported"
        raise InputError(cause, line=number.line)


def _require_count(announced: Number | None, count: int, what: str, have: str) -> None:
    if announced is not None and announced.value != count:
        cause = f"{announced.value} {what} are announced, but {count} {have}"
        raise InputError(cause, line=announced.line)


def _require_order(title: Line | None, columns: tuple[str, ...]) -> None:
    """Columns are known by their first letters. A title may stop early, or go on to resources."""
    words = re.findall("[a-z]+", title.words()) if title else []
    found = [word[:3] for word in words if word not in ("no", "nr")]
    wanted = [column.lstrip("#")[:3] for column in columns]
    others = set(found[len(wanted) :]) - {*"rnd", "res"}
    if title and (others or found[: len(wanted)] != wanted[: len(found)]):
        cause = f"the columns must be {' '.join(columns)}, not {quote(' '.join(title.fields))}"
        raise InputError(cause, line=title.number)


def _require_columns(title: Line | None, renewable: int, spent: int) -> None:
    named = ["".join(label) for label in _RESOURCE.findall(title.words())] if title else []
    wanted = [f"{kind}{k + 1}" for kind, n in (("r", renewable), ("n", spent)) for k in range(n)]
    if title and named and named != wanted:
        cause = f"the columns must be the renewable resources R 1 to R {renewable}"
        cause += f", and then N 1 to N {spent}" if spent else ""
        raise InputError(f"{cause}, not {quote(' '.join(named).upper())}", line=title.number)


def _require_row(row: Row, number: int, width: int) -> None:
    if row[0].value != number:
        raise InputError(f"expected activity {number} here", line=row[0].line)
    if len(row) != width:
        cause = f"activity {number} needs {width} numbers here, but has {len(row)}"
        raise InputError(cause, line=row[0].line)


def _release_date(information: _Section, count: int) -> int:
    """The last three columns do not bear on the makespan."""
    row, *others = information.rows()
    if others or row[0].value != 1:
        raise InputError("exactly one project is supported", line=(others or [row])[0][0].line)
    if len(row) != len(_INFORMATION_COLUMNS):
        cause = f"expected {', '.join(_INFORMATION_COLUMNS)}, but found {len(row)} numbers"
        raise InputError(cause, line=row[0].line)
    if row[1].value != count:  # the two dummies are seldom counted
        _require_count(row[1], count - 2, "activities", "have precedences, beside the dummies")
    return row[2].value

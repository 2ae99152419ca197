"""The layouts that start with `jobs machines`, and then have a row for each job.

A job shop's rows are pairs `machine duration`, and an open shop's are durations alone. An `.osp`
file has a line of bounds before all that. A file with time lags has them after it.
Patterson's projects start in the same way, so they are told apart here.
"""

import re
from collections.abc import Sequence
from typing import Final

from ...traces.errors import InputError, quote
from ..problems.shops import Lag, Shop, require_size
from ..refusals import read_as
from .entry import Reading, in_taillards_layout, job_shop
from .flexible import read_flexible
from .lookalikes import lookalike
from .projects import read_patterson
from .text import Line, Row, job_table, paired, routed, rows_of, unrouted
from .titles import other_problem, require_titles, split_titles

_SECTION: Final = re.compile(r"(res|tl) ?=(.*)")
_BOUNDS: Final = re.compile(r"(\*? ?[0-9]++ ?\*? ?){1,2}")
_STANDARD: Final = "the standard layout"


def read_standard(lines: Sequence[Line], first_line: int, problem: str | None) -> Reading:
    titles, lines = split_titles(lines)
    if not lines:
        raise InputError(
            "it is neither a shop nor a project, which start with two numbers for their size, "
            "nor a model with one JSON object on each line",
            line=first_line,
        )
    if (alike := lookalike(lines)) is not None:
        raise InputError(f"it looks like {alike}; that is not supported", line=lines[0].number)
    reading = _flexible_or_not(lines, problem)
    with read_as(f"a title before {_STANDARD}"):
        require_titles(titles)
    doubt = other_problem(titles)
    if (
        doubt is None
        or reading.doubt is not None
        or reading.instance.problem in ("timelags", "flexible")
    ):
        return reading
    return reading._replace(doubt=doubt, other=None if problem is None else reading.other)


def _flexible_or_not(lines: Sequence[Line], problem: str | None) -> Reading:
    """A file that fits both is a job shop only if each job visits each machine once."""
    try:
        flexible = read_flexible(lines)
    except InputError:
        if problem == "flexible" or (problem is None and _has_mean(lines)):
            raise
        return _read(lines, problem)
    try:
        reading = _read(lines, None if problem == "flexible" else problem)
    except InputError:
        return Reading(flexible)
    if problem not in (None, "flexible"):
        return reading
    if problem is None and _is_classic(reading):
        return Reading(reading.instance, "it also fits the layout of a flexible job shop", flexible)
    return Reading(
        flexible, f"it also fits the layout of {reading.instance.describe()}", reading.instance
    )


def _has_mean(lines: Sequence[Line]) -> bool:
    """Whether the first line has a third number, and the rest is no job shop's."""
    fields = lines[0].fields
    return len(fields) == 3 and ("." in fields[2] or any(len(x.fields) % 2 for x in lines[1:]))


def _is_classic(reading: Reading) -> bool:
    """Whether it is a job shop in which each job visits each machine once."""
    shop = reading.instance
    if not isinstance(shop, Shop) or shop.problem != "jobshop":
        return False
    return all(len({machine for machine, _ in job}) == len(job) for job in shop.jobs)


def _read(lines: Sequence[Line], problem: str | None) -> Reading:
    if "*" in "".join(lines[0].fields) and lines[1:]:
        with read_as("an open shop after a line of bounds"):
            if not _BOUNDS.fullmatch(lines[0].words()):
                raise InputError("expected two bounds, as in 186 *193", line=lines[0].number)
            rows = rows_of(lines[1:])
        return _read_open(rows)
    end = next((i for i, line in enumerate(lines) if _SECTION.match(line.words())), len(lines))
    with read_as(f"a shop or project in {_STANDARD}"):
        rows = rows_of(lines[:end])
    if end < len(lines):
        with read_as("a job shop with time lags"):
            shop = _read_pairs(rows)
            return Reading(Shop("timelags", shop.jobs, _read_lags(lines[end:], shop)))
    if problem == "rcpsp":
        return Reading(read_patterson(rows))
    try:
        project = read_patterson(rows)
    except InputError:
        if problem is None and _starts_like_project(rows):
            raise
        return _read_shop(rows)
    try:
        shop_too = _read_shop(rows)
    except InputError:
        return Reading(project)
    if problem is not None:
        return shop_too
    return Reading(shop_too.instance, "it also fits Patterson's layout", project)


def _starts_like_project(rows: list[Row]) -> bool:
    """The capacities, and then a dummy activity with no duration and no demands."""
    if len(rows) < 3 or len(rows[0]) != 2 or len(rows[1]) != rows[0][1].value:
        return False
    width = len(rows[1]) + 1
    return len(rows[2]) > width and not any(number.value for number in rows[2][:width])


def _read_shop(rows: list[Row]) -> Reading:
    if _has_bounds(rows):
        return _read_open(rows[1:])._replace(doubt="its first line was taken for two bounds")
    with read_as(f"a shop in {_STANDARD}"):
        jobs, machines = _sizes(rows[0])
    narrow = 2 * sum(len(row) == machines for row in rows[1:]) >= len(rows) > 1
    if narrow and 2 * sum(map(len, rows[1:])) <= 3 * jobs * machines:
        return _read_open(rows)
    try:
        with read_as(f"a job shop in {_STANDARD}"):
            return job_shop(_read_pairs(rows))
    except InputError:
        if not _is_bare_taillard(rows[1:], jobs, machines):
            raise
    return in_taillards_layout(Shop("jobshop", routed(rows[jobs + 1 :], rows[1 : jobs + 1])))


def _sizes(row: Row) -> tuple[int, int]:
    if len(row) != 2:
        cause = f"expected two numbers, of jobs and of machines, but found {len(row)}"
        raise InputError(cause, line=row[0].line)
    require_size(row[0].value, row[1].value, row[0].line)
    return row[0].value, row[1].value


def _has_bounds(rows: list[Row]) -> bool:
    """Whether the first two numbers fit a makespan, and not the size of what follows."""
    if len(rows) < 3 or len(rows[0]) != 2 or len(rows[1]) != 2:
        return False
    lower, upper = (number.value for number in rows[0])
    rest = [number.value for row in rows[1:] for number in row]
    return max(lower, 3, *rest) <= upper and len(rest) not in (lower * upper, 2 * lower * upper)


def _is_bare_taillard(rows: list[Row], jobs: int, machines: int) -> bool:
    """The durations, and then the routes, with no headings."""
    shaped = len(rows) == 2 * jobs and all(len(row) == machines for row in rows)
    routes = [sorted(number.value for number in row) for row in rows[jobs:]]
    return shaped and all(route == list(range(1, machines + 1)) for route in routes)


def _read_pairs(rows: list[Row]) -> Shop:
    jobs, machines = _sizes(rows[0])
    what = f"a machine and a duration for each of its {machines} operations"
    table = job_table(rows[1:], jobs, 2 * machines, what, rows[0][0].line)
    return Shop("jobshop", paired(table))


@read_as(f"an open shop in {_STANDARD}")
def _read_open(rows: list[Row]) -> Reading:
    jobs, machines = _sizes(rows[0])
    what = "its durations on the machines of an open shop"
    table = job_table(rows[1:], jobs, machines, what, rows[0][0].line)
    return Reading(Shop("openshop", unrouted(table)))


def _read_lags(lines: Sequence[Line], shop: Shop) -> list[list[Lag]]:
    """`RES=` has only zeros. `TL=` has a pair for each operation, but none follows the last."""
    start = 1 if lines[0].words().startswith("res") else 0
    if start and lines[0].words().partition("=")[2].strip("0 "):
        cause = f"the model has no place for {quote(' '.join(lines[0].fields))}, only for zeros"
        raise InputError(cause, line=lines[0].number)
    heading = _SECTION.match(lines[start].words()) if start < len(lines) else None
    if heading is None or heading[1] != "tl":
        line = lines[min(start, len(lines) - 1)].number
        raise InputError("expected TL= and the time lags after the line with RES=", line=line)
    glued = Line(lines[start].number, heading[2].split())
    rows = rows_of([line for line in (glued, *lines[start + 1 :]) if line.fields])
    what = "the least and the greatest wait after each of its operations"
    table = job_table(rows, len(shop.jobs), 2 * len(shop.jobs[0]), what, glued.number)
    return [
        [Lag(least.value, most.value) for least, most in zip(row[:-2:2], row[1:-2:2], strict=True)]
        for row in table
    ]

"""Taillard's layout: the sizes, a table of durations and a table of machines, each with a heading.

A file may hold any number of instances, with a title before each.
"""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Final

from ...traces.errors import InputError
from ..problems.shops import Shop, require_size
from ..refusals import read_as
from .entry import Entry, Reading, in_taillards_layout
from .text import Line, job_table, routed, rows_of
from .titles import require_titles

_LAYOUT: Final = "a shop in Taillard's layout"
_TIMES: Final = {"times": "jobshop", "processing times": "openshop"}  # as in his own files
_MAX_HEADER: Final = 6  # two sizes, two seeds and two bounds


def taillard_entries(lines: Sequence[Line]) -> list[Entry]:
    """Nothing, if the file is not in this layout."""
    starts = [i for i, (_, line) in enumerate(pairwise(lines)) if line.words() in _TIMES]
    if not starts or not any(line.words() == "machines" for line in lines[starts[0] :]):
        return []
    entries, titles = [], list(lines[: starts[0]])
    for start, following in pairwise([*starts, len(lines)]):
        end = following
        while end < len(lines) and end > start + 2 and lines[end - 1].has_words():
            end -= 1
        titles += lines[end:following]
        entries.append(Entry(None, partial(_read, lines[start:end])))
    with read_as(_LAYOUT):
        require_titles(titles)
    return entries


@read_as(_LAYOUT)
def _read(lines: Sequence[Line]) -> Reading:
    header = lines[0]
    if header.has_words() or not 2 <= len(header.fields) <= _MAX_HEADER or len(lines) < 2:
        raise InputError(
            "expected the numbers of jobs and of machines, and at most two seeds and two bounds",
            line=header.number,
        )
    jobs, machines = (number.value for number in rows_of([header])[0][:2])
    require_size(jobs, machines, header.number)
    middle = next((i for i, line in enumerate(lines) if line.words() == "machines"), None)
    if middle is None:
        raise InputError("the heading Machines must follow the durations", line=lines[-1].number)
    times = job_table(rows_of(lines[2:middle]), jobs, machines, "its durations", lines[1].number)
    rows = rows_of(lines[middle + 1 :])
    has_optimum = sum(map(len, rows)) == jobs * machines + 1 and len(rows[-1]) == 1
    rows = rows[:-1] if has_optimum else rows
    routes = job_table(rows, jobs, machines, "its machines", lines[middle].number)
    shop = Shop(_TIMES[lines[1].words()], routed(routes, times))
    # In the variant that ends with an optimum, open shops have the headings of job shops.
    return in_taillards_layout(shop, must_ask=has_optimum)

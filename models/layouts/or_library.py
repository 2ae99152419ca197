"""The OR-Library's files: instances in the standard layout, each after a line `instance NAME`."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from ..refusals import read_as
from .entry import Entry
from .standard import read_standard
from .text import Line
from .titles import require_titles


def named_entries(lines: Sequence[Line], problem: str | None) -> list[Entry]:
    """A file with no such line has one entry, with no name."""
    starts = [i for i, line in enumerate(lines) if _is_heading(line)]
    preamble = lines[: starts[0]] if starts else lines
    has_table = sum(len(line.fields) > 1 and not line.has_words() for line in preamble) > 1
    entries = []
    if has_table or not starts:
        entries.append(Entry(None, partial(read_standard, preamble, 1, problem)))
    else:
        with read_as("the preamble of an OR-Library file"):
            require_titles(preamble)
    for start, end in pairwise([*starts, len(lines)]):
        read = partial(read_standard, lines[start + 1 : end], lines[start].number, problem)
        entries.append(Entry(lines[start].fields[1], read))
    return entries


def _is_heading(line: Line) -> bool:
    return len(line.fields) == 2 and line.fields[0].lower() == "instance"

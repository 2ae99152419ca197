"""Files of problems that have no model here, but whose layouts are close to ours."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Final

from .text import Line

FLEXIBLE: Final = "a flexible job shop, whose operations have a choice of machines"
_WHOLE: Final = re.compile(r"[0-9]{1,18}")
_BRACKETED: Final = re.compile(r"\[-?[0-9]+\]")
_MAX_HEADER: Final = 4  # the sizes, and the mean number of choices, perhaps with a decimal comma


def lookalike(lines: Sequence[Line]) -> str | None:
    """What these lines, which start after any title, appear to be."""
    if _is_flexible(lines):
        return FLEXIBLE
    if lines[1:] and lines[1].words() == "processing times":
        return "a flow shop in Taillard's layout, which has no table of machines"
    if any(_BRACKETED.fullmatch(field) for line in lines[1:4] for field in line.fields):
        return "a project with time lags (RCPSP/max)"
    return None


def _is_flexible(lines: Sequence[Line]) -> bool:
    """Brandimarte's layout. A job is a count of operations, and each of those a count of pairs."""
    header = lines[0].fields
    if not 2 <= len(header) <= _MAX_HEADER or not all(map(_WHOLE.fullmatch, header[:2])):
        return False
    jobs, machines = map(int, header[:2])
    numbers = (
        int(field) if _WHOLE.fullmatch(field) else -1 for line in lines[1:] for field in line.fields
    )
    whole = jobs > 0 and all(_takes_job(numbers, machines) for _ in range(jobs))
    return whole and next(numbers, None) is None


def _takes_job(numbers: Iterator[int], machines: int) -> bool:
    operations = next(numbers, 0)
    return operations > 0 and all(_takes_operation(numbers, machines) for _ in range(operations))


def _takes_operation(numbers: Iterator[int], machines: int) -> bool:
    choices = next(numbers, 0)
    if not 0 < choices <= machines:
        return False
    pairs = list(islice(numbers, 2 * choices))
    chosen = {machine for machine in pairs[::2] if 0 <= machine <= machines}
    return len(pairs) == 2 * choices == 2 * len(chosen)

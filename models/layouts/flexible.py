"""Brandimarte's layout of flexible job shops (`.fjs`).

After the sizes, a job is a count of operations, and each of those a count of `machine duration`
pairs. A third number in the first line is the mean count of pairs, which says nothing more.
"""

import re
from collections.abc import Sequence
from typing import Final

from ...traces.errors import InputError, quote
from ...traces.limits import MAX_OPERATIONS
from ..problems.flexible import FlexibleShop
from ..problems.shops import Operation, require_size
from ..refusals import read_as
from .text import Line, Numbers, Row, first_machine, natural, rows_of

_MEAN: Final = re.compile(r"([0-9]+([. ][0-9]*)?)?")  # a decimal comma has become a space


@read_as("a flexible job shop")
def read_flexible(lines: Sequence[Line]) -> FlexibleShop:
    line, fields = lines[0]
    if len(fields) < 2 or not _MEAN.fullmatch(" ".join(fields[2:])):
        cause = f"expected the numbers of jobs and of machines, not {quote(' '.join(fields))}"
        raise InputError(cause, line=line)
    sizes = [natural(line, field) for field in fields[:2]]
    count, machines = (size.value for size in sizes)
    require_size(count, min(machines, 1), line)
    numbers = Numbers([sizes, *rows_of(lines[1:])])
    jobs = [_job(numbers, f"job {j}") for j in range(1, count + 1)]
    if numbers.upcoming is not None:
        raise InputError(
            f"there are more jobs than the {count} announced", line=numbers.upcoming.line
        )
    used = [number for job in jobs for pairs in job for number in pairs[::2]]
    if len(used) > MAX_OPERATIONS:
        raise InputError(f"the shop has more than {MAX_OPERATIONS:,} alternatives", line=line)
    first = first_machine(used, machines)
    return FlexibleShop([[_ways(pairs, first) for pairs in job] for job in jobs])


def _job(numbers: Numbers, what: str) -> list[Row]:
    operations = []
    for _ in range(_count(numbers, what, "operation")):
        pairs = numbers.take(2 * _count(numbers, what, "machine for each operation"), what)
        if 2 * len({machine.value for machine in pairs[::2]}) < len(pairs):
            raise InputError(f"an operation of {what} names a machine twice", line=pairs[0].line)
        operations.append(pairs)
    numbers.end_line(what)
    return operations


def _count(numbers: Numbers, what: str, noun: str) -> int:
    (count,) = numbers.take(1, what)
    if count.value == 0:
        raise InputError(f"{what} needs at least one {noun}", line=count.line)
    return count.value


def _ways(pairs: Row, first: int) -> list[Operation]:
    return [
        Operation(m.value - first, p.value) for m, p in zip(pairs[::2], pairs[1::2], strict=True)
    ]

"""The indices that a solution writes beside an array's items must be those of the array."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Final

from .output_model import Axis
from .values import Applied, Array, Compound, Span, Term

_RESHAPE: Final = re.compile(r"array[1-6]d")
Numbering = Callable[[Term, str | None], int]
"""The number of an index, which is to be of that enum."""


def is_reshaped(term: Term) -> bool:
    return isinstance(term, Applied) and _RESHAPE.fullmatch(term.name) is not None


def parts_of(index: Term) -> list[Term]:
    return list(index.fields.values()) if isinstance(index, Compound) else [index]


def has_indices(value: Term, axes: Sequence[Axis], number: Numbering) -> bool:
    """Whether no index that is written differs from these."""
    if isinstance(value, Applied) and is_reshaped(value):
        sets = value.arguments[:-1]
        pairs = zip(sets, axes, strict=True) if len(sets) == len(axes) else ()
        return all(_is_index_set(term, axis, number) for term, axis in pairs)
    if not (isinstance(value, Array) and value.labels and axes):
        return True
    return all(
        len(parts) == len(along)
        and [number(x, axis.enum) for x, axis in zip(parts, along, strict=True)] == [*index]
        for run, along in _runs(value.labels, axes)
        for parts, index in zip(
            map(parts_of, run), product(*(axis.span for axis in along)), strict=False
        )
    )


def _is_index_set(term: Term, axis: Axis, number: Numbering) -> bool:
    """A set that is given by its name passes."""
    if not isinstance(term, Span):
        return True
    return range(number(term.first, axis.enum), number(term.last, axis.enum) + 1) == axis.span


def _runs(
    labels: list[list[Term]], axes: Sequence[Axis]
) -> Iterator[tuple[list[Term], Sequence[Axis]]]:
    """Each run of labels, with the axes that it runs along. A matrix has its columns' first."""
    if len(axes) == 2 and not any(isinstance(x, Compound) for run in labels for x in run):
        yield labels[-1], axes[:1]
        yield from ((run, axes[1:]) for run in labels[:-1])
    else:
        yield from ((run, axes) for run in labels)

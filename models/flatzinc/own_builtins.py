"""What a user says that a builtin of their own means."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Final

from ...traces.decoding import decode_line
from ...traces.errors import InputError
from ...traces.records import Constraint
from ..minizinc.predicates import Predicates
from .scope import Meaning, Scalar
from .syntax import IntSet

OwnBuiltins = Mapping[str, Callable[..., Iterable[Mapping[str, object]]] | Predicates]
"""By name, a function of a builtin's arguments that yields constraints of the trace format; or the
MiniZinc file that has a predicate of that name."""

_LARGEST_SET: Final = 1_000_000


def own_constraints(function: Callable[..., object], arguments: list[Meaning]) -> list[Constraint]:
    made = function(*map(_plain, arguments))
    if not isinstance(made, Iterable):
        raise InputError("its function must yield constraints")
    constraints = []
    for fields in [made] if isinstance(made, Mapping) else made:
        try:
            record = decode_line(
                json.dumps({**fields, "t": "con", "id": "own"}, default=list).encode()
            )
        except TypeError:
            raise InputError("its function must yield dicts of names, integers and lists") from None
        assert isinstance(record, Constraint)
        constraints.append(record)
    return constraints


def _plain(meaning: Meaning) -> object:
    """A variable is its name, a Boolean constant 0 or 1, and a set a sorted list."""
    if isinstance(meaning, Scalar):
        return meaning.operand
    if isinstance(meaning, IntSet):
        if sum(hi - lo + 1 for lo, hi in meaning.ranges) > _LARGEST_SET:
            raise InputError(f"a set has more than {_LARGEST_SET:,} values")
        return [value for lo, hi in meaning.ranges for value in range(lo, hi + 1)]
    if meaning is None:
        raise InputError("it has an argument that is no integer, Boolean, set or array")
    return [_plain(item) for item in meaning]

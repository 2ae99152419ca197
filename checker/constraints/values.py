"""The words in which constraints are evaluated. They share nothing with `formulas`."""

import operator
from collections.abc import Iterable, Mapping
from typing import Final

from ...traces.literals import Literal
from ...traces.records import Operand

Values = Mapping[str, int]

COMPARE: Final = {">=": operator.ge, "<=": operator.le, "==": operator.eq, "!=": operator.ne}


class UndecidedError(Exception):
    """It cannot be told whether a constraint holds."""


def term_value(literal: Literal, values: Values) -> int:
    return values[literal.x] - (0 if literal.y is None else values[literal.y])


def holds(literal: Literal, values: Values) -> bool:
    return bool(COMPARE[literal.op](term_value(literal, values), literal.value))


def value_of(operand: Operand, values: Values) -> int:
    return values[operand] if isinstance(operand, str) else operand


def values_of(operands: Iterable[Operand], values: Values) -> list[int]:
    return [value_of(operand, values) for operand in operands]


def wrong_result(result: Operand, wanted: int, values: Values) -> str | None:
    found = value_of(result, values)
    return None if found == wanted else f"its result is {found}, and should be {wanted}"


def unordered(items: Iterable[object]) -> tuple[object, ...]:
    """For an `outline`."""
    return tuple(sorted(items, key=repr))

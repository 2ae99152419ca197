"""The record of `count`."""

import typing
from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, Spelling, listed_values, spelled

Comparison = typing.Literal["<=", ">=", "==", "!=", "<", ">"]


class Count(Constraint, frozen=True, tag="count"):
    """The number of vars that equal one of the values compares to rhs as op says."""

    vars: Operands
    values: Operands
    op: Comparison
    rhs: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, *self.values, self.rhs)


def _count(op: Comparison, xs: Operands, value: Operand, rhs: Operand) -> Count:
    return Count("", xs, (value,), op, rhs)


def _bound_first(op: Comparison, rhs: Operand, xs: Operands, value: Operand) -> Count:
    return _count(op, xs, value, rhs)


# MiniZinc's names compare the bound to the count, and not the count to the bound.
_OPS: Final[dict[str, Comparison]] = {
    "eq": "==",
    "neq": "!=",
    "leq": ">=",
    "geq": "<=",
    "lt": ">",
    "gt": "<",
}

FLATZINC: Final = {
    **{
        f"fzn_count_{name}{suffix}": Spelling("Xxx", partial(_count, op))
        for name, op in _OPS.items()
        for suffix in ("", "_par")
    },
    **spelled("Xxx", partial(_count, "=="), "count ortools_count_eq ortools_count_eq_cst"),
    **spelled("nXn", partial(_bound_first, ">="), "fzn_at_least_int at_least_int"),
    **spelled("nXn", partial(_bound_first, "<="), "fzn_at_most_int at_most_int"),
    **spelled("nXn", partial(_bound_first, "=="), "fzn_exactly_int"),
    **spelled("xXs", lambda n, xs, s: Count("", xs, listed_values(s), "==", n), "fzn_among among"),
    **spelled("Xx", partial(_count, ">=", rhs=1), "fzn_member_int member_int gecode_member_int"),
    **spelled("Bb", partial(_count, ">=", rhs=1), "fzn_member_bool member_bool gecode_member_bool"),
    **spelled("Xx", partial(_count, ">=", rhs=1), "choco_member_int choco_member_int_var"),
}

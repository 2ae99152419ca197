"""The record of `table`."""

from collections.abc import Iterator, Sequence
from typing import Final

from ..errors import InputError
from .base import Constraint, Operand, Operands, spelled


class Table(Constraint, frozen=True, tag="table"):
    """The values are one of the rows."""

    vars: Operands
    rows: tuple[tuple[int, ...], ...]

    def operands(self) -> Iterator[Operand]:
        yield from self.vars

    def validate(self) -> None:
        width = len(self.vars)
        odd = next((len(row) for row in self.rows if len(row) != width), width)
        self.require_equal({"vars": width, "values in a row": odd})


def table_of(operands: Sequence[Operand], cells: Sequence[int]) -> Table:
    width = len(operands)
    if not width or len(cells) % width:
        raise InputError(f"its {len(cells)} values make no rows for {width} variables")
    rows = tuple(tuple(cells[at : at + width]) for at in range(0, len(cells), width))
    return Table("", tuple(operands), rows)


FLATZINC: Final = {
    **spelled(
        "XN",
        table_of,
        "fzn_table_int table_int pumpkin_table_int chuffed_table_int gecode_table_int "
        "huub_table_int ortools_table_int choco_fzn_table",
    ),
    **spelled("BC", table_of, "fzn_table_bool gecode_table_bool ortools_table_bool"),
}

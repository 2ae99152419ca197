"""The record of `arg_min`."""

from typing import Final

from ..errors import InputError
from .arg_max import ArgMax, Leader, spellings
from .base import Operand, Operands, spelled


class ArgMin(Leader, frozen=True, tag="arg_min"):
    """index is the first position of the least value, counted from offset."""


def _signed(xs: Operands, index: Operand, offset: int, multiplier: int) -> Leader:
    if abs(multiplier) != 1:
        raise InputError("its multiplier must be 1 or -1")
    return (ArgMax if multiplier > 0 else ArgMin)("", xs, index, offset)


FLATZINC: Final = {
    **spellings(ArgMin, "minimum_arg"),
    **spelled("Xxnn", _signed, "ortools_arg_max_int"),
    **spelled("Bxnn", _signed, "ortools_arg_max_bool"),
}

"""A model that was read from FlatZinc, with what a proof or MiniZinc needs to know of its file."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..errors import InputError
from ..model import Model
from ..records import Constraint, Declaration, Operand


class Output(NamedTuple):
    """Only an array has `shape`: the index range of each dimension."""

    name: str
    operands: list[Operand]
    is_boolean: bool
    shape: list[tuple[int, int]] | None


class FlatModel(Model):
    """`items` has the ids of the constraints that each `constraint` item became, and
    `builtins` that item's name for each id.
    """

    items: list[tuple[str, ...]]
    builtins: dict[str, str]
    second_names: dict[str, str]
    outputs: list[Output]

    def refuse(self, declaration: Declaration, cause: str) -> InputError:
        if isinstance(declaration, Constraint):
            cause = f"{self.builtins[declaration.id]}, as {cause}"
        return super().refuse(declaration, cause)

    def assignments(self, values: Mapping[str, int]) -> Iterator[str]:
        """A solution, in the lines that MiniZinc reads."""
        for name, operands, is_boolean, shape in self.outputs:
            numbers = [values[x] if isinstance(x, str) else x for x in operands]
            text = ", ".join(str(bool(n)).lower() if is_boolean else str(n) for n in numbers)
            if shape is not None:
                ranges = ", ".join(f"{lo}..{hi}" for lo, hi in shape)
                text = f"array{len(shape)}d({ranges}, [{text}])"
            yield f"{name} = {text};"

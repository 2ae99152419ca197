"""A model that was read from FlatZinc, with what a proof or MiniZinc needs to know of its file."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from ...traces.errors import InputError
from ...traces.model import Model
from ...traces.records import Constraint, Declaration, Operand


class Output(NamedTuple):
    """Only an array has `shape`: the index range of each dimension."""

    name: str
    operands: list[Operand]
    is_boolean: bool
    shape: list[tuple[int, int]] | None


def places_of(outputs: list[Output]) -> dict[str, Operand]:
    """What the MiniZinc model calls all that it prints, such as `start[2,1]`."""
    places: dict[str, Operand] = {}
    for name, operands, _, shape in outputs:
        ranges = [range(lo, min(hi + 1, lo + len(operands))) for lo, hi in shape or ()]
        for operand, index in zip(operands, product(*ranges), strict=False):
            places[f"{name}[{','.join(map(str, index))}]" if index else name] = operand
    return places


class FlatModel(Model):
    """`builtins` has, for each constraint's id, the name in its `constraint` item."""

    builtins: dict[str, str]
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

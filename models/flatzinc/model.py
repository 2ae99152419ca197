"""A model that was read from FlatZinc, with what a proof or MiniZinc needs to know of its file."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from copy import copy
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, Final, NamedTuple

from ...traces.errors import InputError
from ...traces.model import Model
from ...traces.names import Names
from ...traces.records import Constraint, Declaration, Operand
from .annotations import Annotations

if TYPE_CHECKING:
    from ..minizinc.source_map import SourceMap

_ID: Final = re.compile(r"c([1-9][0-9]{0,8})(?:\.[0-9]+)?")
_OF_THE_FORM: Final = frozenset({"constraints", "items", "builtins", "_lines"})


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
    """`builtins` has, for each constraint's id, the name in its `constraint` item.

    If `solver_is_assumed`, it was compiled with our library because no solver was named.
    """

    builtins: dict[str, str]
    outputs: list[Output]
    annotations: Annotations
    source_map: "SourceMap | None"
    solver_is_assumed: bool

    def printed_names(self) -> Names:
        names = super().printed_names()
        if self.source_map is None:
            return names
        return replace(names, values=self.source_map.printed_names().values)

    def declared_names(self) -> Names:
        printed = self.printed_names()
        if self.source_map is None:
            return printed
        declared = self.source_map.declared_names()
        return replace(declared, variables={**printed.variables, **declared.variables})

    def names(self, variables: Collection[str], constraints: Collection[str]) -> Names:
        labels = super().names(variables, constraints)
        if self.source_map is None:
            return labels
        items = {x: int(match[1]) - 1 for x in constraints if (match := _ID.fullmatch(x))}
        names = self.source_map.names(variables, items)
        return replace(names, variables={**labels.variables, **names.variables})

    def refuse(self, declaration: Declaration, cause: str) -> InputError:
        if isinstance(declaration, Constraint):
            cause = f"{self.builtins[declaration.id]}, as {cause}"
        if self.source_map is not None and self.source_map.is_compiled:
            return InputError(self.declared_names().shown(cause), self.source)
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


class SpelledOut(FlatModel):
    """A compact model with its `element`s, extremes and divisions as sums, clauses and formulas.

    Traces may state either form. This one can be many times larger, so it is made on first use.
    """

    def __init__(self, compact: FlatModel, types: set[str], make: Callable[[], FlatModel]) -> None:
        """`types` are those that only the compact form has. `make` works once, and remembers."""
        vars(self).update({k: v for k, v in vars(compact).items() if k not in _OF_THE_FORM})
        self._compact, self._types, self._make = compact, types, make

    def __getattr__(self, name: str) -> object:
        if name not in _OF_THE_FORM:
            raise AttributeError(name)
        made = vars(self._make())
        vars(self).update({key: copy(made[key]) for key in _OF_THE_FORM - vars(self).keys()})
        return vars(self)[name]

    def compact(self) -> Model:
        """Once its constraints have been looked at, they may have been changed."""
        if "constraints" in vars(self) and self.constraints != self._make().constraints:
            return self
        compact = copy(self._compact)
        vars(compact).update({key: vars(self)[key] for key in vars(compact).keys() - _OF_THE_FORM})
        return compact

    def in_form_of(self, other: Model) -> Model:
        is_compact = any(c.type in self._types for c in other.constraints.values())
        return self.compact() if is_compact else self

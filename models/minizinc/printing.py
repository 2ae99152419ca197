"""The values of a MiniZinc model's variables, as lines for a person to read."""

from collections.abc import Mapping
from itertools import islice, product
from typing import Final, NamedTuple

from ...traces.names import ABSENT
from ...traces.records import Operand
from .output_model import Element, OutputModel, written

_MAX_ITEMS: Final = 20
_MAX_PAIRS: Final = 12
_MAX_ROWS: Final = 12


class Variable(NamedTuple):
    """A variable of the model, with the output model that declares it."""

    name: str
    elements: list[Element]
    model: OutputModel


def lines_of(variable: Variable, values: Mapping[str, int]) -> list[str]:
    """An array as a list, and a matrix row by row. Records, tuples and arrays that are known only
    in part are `place=value` pairs. What the FlatZinc has no variable for is left out."""
    name, axes = written(variable.name), variable.model.axes(variable.name)
    known = [element for element in variable.elements if element.operand is not None]
    shown = [_shown(element, variable.model, values) for element in known]
    has_fields = any("." in element.numbered.removeprefix(name) for element in known)
    if not known:
        return []
    if known[0].label == name:
        return [f"{name} = {shown[0]}"]
    if has_fields or len(known) < len(variable.elements):
        pairs = [f"{element.label}={value}" for element, value in zip(known, shown, strict=True)]
        return ["  ".join(_cut(pairs, _MAX_PAIRS))]
    if len(axes) < 2:
        return [f"{name} = {_listed(shown)}"]
    width = len(axes[-1].span)
    heads = islice(product(*(axis.labels for axis in axes[:-1])), _MAX_ROWS + 1)
    rows = [
        f"{name}[{','.join(head)},..] = {_listed(shown[k * width : (k + 1) * width])}"
        for k, head in enumerate(heads)
    ]
    return _cut(rows, _MAX_ROWS)


def _shown(element: Element, model: OutputModel, values: Mapping[str, int]) -> str:
    def value_of(operand: Operand | None) -> int:
        return values[operand] if isinstance(operand, str) else operand or 0

    if element.occurs is not None and not value_of(element.occurs):
        return ABSENT
    number = value_of(element.operand)
    if element.is_boolean:
        return str(bool(number)).lower()
    members = model.members(element.enum) if element.enum else ()
    return members[number - 1] if 0 < number <= len(members) else str(number)


def _listed(items: list[str]) -> str:
    return f"[{', '.join(_cut(items, _MAX_ITEMS))}]"


def _cut(items: list[str], most: int) -> list[str]:
    return items[:most] + ["..."] * (len(items) > most)

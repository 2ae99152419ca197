"""From the names of a FlatZinc back to those of the MiniZinc model that it was compiled from."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import Final

from ...traces.errors import InputError
from ...traces.names import ABSENT, Names, Origin, is_introduced
from ...traces.records import Operand
from ..flatzinc.model import Output
from .origins import Annotated, annotated_in, item_of, origin_of
from .output_model import Element, OutputModel
from .values import key_of, parse_term

_MAX_CALL: Final = 120


class SourceMap:
    """What the FlatZinc's `text` and its output model say. Each part is found on demand."""

    def __init__(self, text: str, outputs: Sequence[Output], ozn: str) -> None:
        self._text = text if "mzn_" in text or "defines" in text else ""
        self.output_model = OutputModel(ozn, outputs)
        if not self.output_model.fits():
            self.output_model = OutputModel("", outputs)

    @cached_property
    def printed(self) -> dict[str, list[Element]]:
        """The model's variables that the FlatZinc prints."""
        return variables_of(self.output_model)

    def elements(self, name: str) -> list[Element] | None:
        """Those of a variable of the model, or None if it has none of that name."""
        return self.printed.get(name) or self.output_model.elements(name)

    def members(self) -> Iterator[tuple[str, int]]:
        """Each member of an enum, as `key_of` spells it, with its number."""
        for model in self._output_models():
            for enum in model.enums:
                for number, member in enumerate(model.members(enum), 1):
                    with suppress(InputError):
                        yield key_of(parse_term(member)), number

    def printed_names(self) -> Names:
        return self._printed_names

    @cached_property
    def _printed_names(self) -> Names:
        return names_of(self.output_model, self.printed.values())

    def solution(self, values: Mapping[str, int]) -> Iterator[tuple[str, list[str]]]:
        """Each variable that the model prints, with the values of its elements."""

        def value_of(operand: Operand) -> int:
            return values[operand] if isinstance(operand, str) else operand

        def shown(element: Element) -> str:
            if element.operand is None:
                return "_"
            if element.occurs is not None and not value_of(element.occurs):
                return ABSENT
            number = value_of(element.operand)
            members = self.output_model.members(element.enum) if element.enum else ()
            return members[number - 1] if 0 < number <= len(members) else str(number)

        return ((name, [*map(shown, elements)]) for name, elements in self.printed.items())

    def names(self, variables: Collection[str], items: dict[str, int]) -> Names:
        """For these variables, and for constraints with the number of each one's FlatZinc item."""
        known = self._variable_names()
        unnamed = {x for x in variables if is_introduced(x) and x not in known.variables}
        constraints = [item for item in self._annotated if item.variable is None]
        named = {item_of(path): c.name for c in constraints if c.name for path in c.paths}

        def origin(item: Annotated) -> Origin:
            path = next(iter(item.paths), "")
            return origin_of(path, item.name or named.get(item_of(path)))

        auxiliaries = {
            str(c.defines): Origin(text=f"defined by {c.call[:_MAX_CALL]}")
            for c in constraints
            if c.defines in unnamed
        }
        for item in self._annotated:
            if item.variable in unnamed and item.paths and origin(item).text:
                auxiliaries[str(item.variable)] = origin(item)._replace(name=None)
        origins = {x: origin(constraints[k]) for x, k in items.items() if k < len(constraints)}
        return Names(
            {x: known.variables[x] for x in variables if x in known.variables},
            {x: known.values[x] for x in variables if x in known.values},
            auxiliaries,
            {name: found for name, found in origins.items() if any(found)},
        )

    def _output_models(self) -> Iterator[OutputModel]:
        yield self.output_model

    def _variable_names(self) -> Names:
        return self.printed_names()

    @cached_property
    def _annotated(self) -> list[Annotated]:
        return list(annotated_in(self._text))


def variables_of(model: OutputModel) -> dict[str, list[Element]]:
    return {name: model.elements(name) or [] for name in model.variables()}


def names_of(model: OutputModel, variables: Iterable[list[Element]]) -> Names:
    """A variable that stands in several places is named after the first."""
    labels: dict[str, str] = {}
    values: dict[str, dict[int, str]] = {}

    @cache
    def value_names(enum: str | None, is_zero_absent: bool) -> dict[int, str]:
        members = dict(enumerate(model.members(enum), 1)) if enum else {}
        return {0: ABSENT} | members if is_zero_absent else members

    for element in (element for elements in variables for element in elements):
        if isinstance(element.operand, str) and element.operand not in labels:
            labels[element.operand] = element.label
            if names := value_names(element.enum, element.occurs == element.operand):
                values[element.operand] = names
        if isinstance(element.occurs, str):
            labels.setdefault(element.occurs, f"occurs({element.label})")
    return Names({x: label for x, label in labels.items() if is_introduced(x)}, values)

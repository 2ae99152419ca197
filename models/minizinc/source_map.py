"""From the names of a FlatZinc back to those of the MiniZinc model that it was compiled from."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import Final

from ...traces.errors import InputError
from ...traces.names import ABSENT, Names, Origin, is_introduced
from ..flatzinc.model import Output
from .origins import Annotated, annotated_in, item_of, origin_of
from .output_model import Element, OutputModel
from .printing import Variable
from .values import key_of, parse_term

_MAX_CALL: Final = 120


class SourceMap:
    """What the FlatZinc's `text` and its output model say. Each part is found on demand.

    `written` is the modification time of the FlatZinc, if it is a file.
    """

    is_compiled = False  # whether we compiled the FlatZinc, so that the user has never seen it

    def __init__(
        self, text: str, outputs: Sequence[Output], ozn: str, written: float | None = None
    ) -> None:
        self._text = text if "mzn_" in text or "defines" in text else ""
        self._written = written
        self.output_model = OutputModel(ozn, outputs)
        self.has_fitting_ozn = self.output_model.fits()
        if not self.has_fitting_ozn:
            self.output_model = OutputModel("", outputs)

    @cached_property
    def printed(self) -> dict[str, list[Element]]:
        """The model's variables that the FlatZinc prints."""
        return variables_of(self.output_model)

    def elements(self, name: str) -> list[Element] | None:
        """Those of a variable of the model, or None if it has none of that name."""
        return self.printed.get(name) or self.output_model.elements(name)

    def model_of(self, name: str) -> OutputModel:
        """The output model from which a variable has its `elements`."""
        return next((x for x in self._output_models() if x.has(name)), self.output_model)

    def may_declare(self, name: str) -> bool:
        """Whether the model seems to have this name. MiniZinc is not run for it."""
        return self.output_model.has(name)

    def members(self) -> Iterator[tuple[str, int]]:
        """Each member of an enum, as `key_of` spells it, with its number."""
        for model in self._output_models():
            for enum in model.enums:
                yield from numbered_members(model, enum)

    def printed_names(self) -> Names:
        return self._printed_names

    @cached_property
    def _printed_names(self) -> Names:
        return names_of(self.output_model, self.printed.values())

    def declared_names(self) -> Names:
        """Also for the variables that an `output` item leaves out, where MiniZinc can be asked."""
        return self.printed_names()

    def declared_variables(self) -> list[Variable]:
        """Those that `declared_names` is about."""
        return [Variable(x, elements, self.output_model) for x, elements in self.printed.items()]

    def names(self, variables: Collection[str], items: dict[str, int]) -> Names:
        """For these variables, and for constraints with the number of each one's FlatZinc item."""
        known = self._variable_names()
        unnamed = {x for x in variables if is_introduced(x) and x not in known.variables}
        constraints = [item for item in self._annotated if item.variable is None]
        named = {item_of(path): c.name for c in constraints if c.name for path in c.paths}

        def origin(item: Annotated) -> Origin:
            path = next(iter(item.paths), "")
            name = item.name or named.get(item_of(path))
            return origin_of(path, name, self._written, is_constraint=item.variable is None)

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


def numbered_members(model: OutputModel, enum: str) -> Iterator[tuple[str, int]]:
    for number, member in enumerate(model.members(enum), 1):
        with suppress(InputError):
            yield key_of(parse_term(member)), number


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

"""From the names of a FlatZinc back to those of the MiniZinc model that it was compiled from."""

import json
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import count, takewhile
from pathlib import Path
from typing import Final

from ...traces.errors import InputError
from ...traces.names import ABSENT, Names, Origin, is_introduced
from ...traces.records import Operand
from ..flatzinc.model import Output
from ..flatzinc.reader import read_flatzinc
from ..flatzinc.syntax import parse_items
from ..source_text import bare
from .driver import Compilation, compiled, run_minizinc
from .matching import Node, counterparts
from .origins import Annotated, annotated_in, annotated_items, item_of, origin_of
from .output_model import Element, EnumTypes, OutputModel
from .values import key_of, parse_term

_LEAST_TIMEOUT: Final = 10.0
_SLOWDOWN: Final = 5  # of a compilation that keeps paths, at most
_MAX_CALL: Final = 120
_MAX_ALIKE: Final = 100


class SourceMap:
    """What the FlatZinc's `text` and its output model say. All but `printed` is found on demand."""

    def __init__(self, text: str, outputs: Sequence[Output], ozn: str) -> None:
        self._text = text if "mzn_" in text or "defines" in text else ""
        self.output_model = OutputModel(ozn, outputs)
        if not self.output_model.fits():
            self.output_model = OutputModel("", outputs)
        self.printed = _variables_of(self.output_model)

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
        return _names_of(self.output_model, self.printed.values())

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


class CompiledSourceMap(SourceMap):
    """With the model at hand, MiniZinc can be asked for more.

    Flags that make it say more may also change the FlatZinc. So the one that is checked is compiled
    without them, and what another compilation says is taken only where it matches that one.
    """

    def __init__(
        self,
        text: str,
        outputs: Sequence[Output],
        ozn: str,
        compilation: Compilation,
        seconds: float,
    ) -> None:
        super().__init__(text, outputs, ozn)
        self._text = text
        self._compilation = compilation
        self._timeout = _LEAST_TIMEOUT + _SLOWDOWN * seconds

    def elements(self, name: str) -> list[Element] | None:
        if (printed := super().elements(name)) is not None:
            return printed
        model, variables = self._declared
        return variables[name] if name in variables else _fixed(model.elements(name))

    def _output_models(self) -> Iterator[OutputModel]:
        yield self.output_model
        yield self._declared[0]

    def _variable_names(self) -> Names:
        model, variables = self._declared
        declared, printed = _names_of(model, variables.values()), self.printed_names()
        return Names(
            {**printed.variables, **declared.variables}, {**printed.values, **declared.values}
        )

    @cached_property
    def _annotated(self) -> list[Annotated]:
        plain = list(annotated_in(self._text))
        try:
            with compiled(self._compilation, "--keep-paths", timeout=self._timeout) as (fzn, _):
                paths, text = _split_off_paths(fzn)
            alike = counterparts(parse_items(bare(self._text)), parse_items(text))
        except InputError:
            return plain
        return [
            item._replace(paths=_shared_paths([paths[x] for x in alike.get(node, ())[:_MAX_ALIKE]]))
            for node, item in _by_node(plain)
        ]

    @cached_property
    def _declared(self) -> tuple[OutputModel, dict[str, list[Element]]]:
        """Every variable of the model, even those that its output item leaves out. A compilation
        that prints them all may number them otherwise, so they are matched by their paths."""
        flags = "--keep-paths", "--output-mode", "dzn"
        try:
            with (
                compiled(self._compilation, *flags, timeout=self._timeout) as (fzn, ozn),
                fzn.open(encoding="utf-8", errors="replace") as lines,
            ):
                declarations = [x for x in lines if not x.startswith(("constraint", "solve"))]
                text = "".join([*declarations, "solve satisfy;"])
                outputs = read_flatzinc(text, "", {}).outputs
                model = OutputModel(ozn.read_text(encoding="utf-8", errors="replace"), outputs)
        except InputError:
            return OutputModel("", ()), {}
        model.types = self._enum_types()
        theirs = _by_path(annotated_items(declarations))
        by_path = _by_path(self._annotated)
        ours = {name: by_path[path] for path, name in theirs.items() if path in by_path}

        def matched(operand: Operand | None) -> Operand | None:
            return ours.get(operand) if isinstance(operand, str) else operand

        def translated(element: Element) -> Element:
            operand, occurs = matched(element.operand), matched(element.occurs)
            is_lost = occurs is None and element.occurs is not None
            return element._replace(operand=None if is_lost else operand, occurs=occurs)

        variables = _variables_of(model)
        return model, {name: [*map(translated, parts)] for name, parts in variables.items()}

    def _enum_types(self) -> dict[str, EnumTypes]:
        words = ["--model-types-only", *self._compilation.words()]
        with suppress(InputError, ValueError, LookupError):
            types = json.loads(run_minizinc(words, timeout=self._timeout))["var_types"]["vars"]
            return {x: EnumTypes(t.get("dims", ()), t.get("enum_type")) for x, t in types.items()}
        return {}


def _by_node(items: Iterable[Annotated]) -> Iterator[tuple[Node, Annotated]]:
    numbers = count()
    return ((item.variable or next(numbers), item) for item in items)


def _by_path(items: Iterable[Annotated]) -> dict[str, str]:
    """The variable of each path that only one has."""
    pairs = {(path, item.variable) for item in items if item.variable for path in item.paths}
    counts = Counter(path for path, _ in pairs)
    return {path: variable for path, variable in sorted(pairs) if counts[path] == 1}


def _split_off_paths(fzn: Path) -> tuple[dict[Node, list[str]], str]:
    """The paths of each item, and the text without them. MiniZinc writes an item on each line."""
    text = []

    def lines() -> Iterator[str]:
        with fzn.open(encoding="utf-8", errors="replace") as file:
            for line in file:
                text.append(bare(line))
                yield line

    paths = {node: item.paths for node, item in _by_node(annotated_items(lines()))}
    return paths, "".join(text)


def _shared_paths(candidates: list[list[str]]) -> list[str]:
    """Of several items that cannot be told apart, the steps that all their paths start with."""
    if len(candidates) == 1:
        return candidates[0]
    steps = [next(iter(paths), "").split(";") for paths in candidates]
    shared = takewhile(lambda column: len(set(column)) == 1, zip(*steps, strict=False))
    path = ";".join(column[0] for column in shared)
    return [path] if path and len(candidates) < _MAX_ALIKE else []


def _variables_of(model: OutputModel) -> dict[str, list[Element]]:
    return {name: model.elements(name) or [] for name in model.variables()}


def _fixed(elements: list[Element] | None) -> list[Element] | None:
    """Of a variable that MiniZinc has fixed, or made a second name for another: the constants."""
    if elements is None:
        return None
    return [x if isinstance(x.operand, int) else x._replace(operand=None) for x in elements]


def _names_of(model: OutputModel, variables: Iterable[list[Element]]) -> Names:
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

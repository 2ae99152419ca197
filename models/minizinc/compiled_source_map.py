"""The modeller's names for a FlatZinc that we compile, for which MiniZinc can be asked for more."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count, takewhile
from pathlib import Path
from typing import Any, Final

from ...traces.errors import InputError
from ...traces.names import Names
from ...traces.records import Operand
from ..flatzinc.model import Output
from ..flatzinc.syntax import parse_items
from ..source_text import bare
from .driver import Compilation, compiled, run_minizinc
from .matching import Node, counterparts
from .origins import Annotated, annotated_in, annotated_items
from .output_model import Element, EnumTypes, OutputModel
from .outputs import outputs_in
from .printing import Variable
from .source_map import SourceMap, names_of, variables_of
from .sources import is_mentioned

_LEAST_TIMEOUT: Final = 10.0
_SLOWDOWN: Final = 5  # of a compilation that keeps paths, at most
_MAX_ALIKE: Final = 100


class CompiledSourceMap(SourceMap):
    """Flags that make MiniZinc say more may also change the FlatZinc. So the one that is checked is
    compiled without them, and what another compilation says is taken only where the two match."""

    is_compiled = True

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
        self._types = self._enum_types() if is_mentioned("enum", compilation.files) else {}
        self.output_model.types = self._types
        printed = [self._types[x] for x in self.output_model.variables() if x in self._types]
        if any(types.enums().difference(self.output_model.enums) for types in printed):
            self._borrow_enums()

    def _borrow_enums(self) -> None:
        """An output model has only the enums that it needs, and that for `dzn` needs them all."""
        flags = "--output-mode", "dzn"
        with (
            suppress(InputError),
            compiled(self._compilation, *flags, timeout=self._timeout) as (_, ozn),
        ):
            text = ozn.read_text(encoding="utf-8", errors="replace")
            self.output_model.borrow_enums(OutputModel(text, ()))

    def elements(self, name: str) -> list[Element] | None:
        if (printed := super().elements(name)) is not None:
            return printed
        model, variables = self._declared
        return variables[name] if name in variables else _fixed(model.elements(name))

    def may_declare(self, name: str) -> bool:
        return super().may_declare(name) or is_mentioned(rf":\s*{name}\b", self._compilation.files)

    def declared_names(self) -> Names:
        return self._variable_names() if self._chooses_output else self.printed_names()

    def declared_variables(self) -> list[Variable]:
        printed = super().declared_variables()
        if not self._chooses_output:
            return printed
        model, variables = self._declared
        others = [Variable(x, variables[x], model) for x in variables if x not in self.printed]
        return printed + others

    @cached_property
    def _chooses_output(self) -> bool:
        """With no `output` item or annotation, MiniZinc prints every variable by itself."""
        return is_mentioned(r"\b(?:add_to_|no_)?output\b", self._compilation.files)

    def _output_models(self) -> Iterator[OutputModel]:
        yield self.output_model
        yield self._declared[0]

    def _variable_names(self) -> Names:
        model, variables = self._declared
        declared, printed = names_of(model, variables.values()), self.printed_names()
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
                outputs = outputs_in(declarations)
                model = OutputModel(ozn.read_text(encoding="utf-8", errors="replace"), outputs)
        except InputError:
            return OutputModel("", ()), {}
        model.types = self._types or self._enum_types()
        theirs = _by_path(annotated_items(declarations))
        by_path = _by_path(self._annotated)
        ours = {name: by_path[path] for path, name in theirs.items() if path in by_path}

        def matched(operand: Operand | None) -> Operand | None:
            return ours.get(operand) if isinstance(operand, str) else operand

        def translated(element: Element) -> Element:
            operand, occurs = matched(element.operand), matched(element.occurs)
            is_lost = occurs is None and element.occurs is not None
            return element._replace(operand=None if is_lost else operand, occurs=occurs)

        variables = variables_of(model)
        return model, {name: [*map(translated, parts)] for name, parts in variables.items()}

    def _enum_types(self) -> dict[str, EnumTypes]:
        words = ["--model-types-only", *self._compilation.words()]
        with suppress(InputError, ValueError, LookupError):
            types = json.loads(run_minizinc(words, timeout=self._timeout))["var_types"]["vars"]
            return {name: _enum_types_of(stated) for name, stated in types.items()}
        return {}


def _enum_types_of(stated: dict[str, Any]) -> EnumTypes:
    """From --model-types-only, which lists the fields of a tuple and names those of a record."""
    fields = stated.get("field_types", {})
    named = fields.items() if isinstance(fields, dict) else enumerate(fields, 1)
    parts = {str(name): _enum_types_of(field) for name, field in named}
    return EnumTypes(stated.get("dims", ()), stated.get("enum_type"), parts)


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


def _fixed(elements: list[Element] | None) -> list[Element] | None:
    """Of a variable that MiniZinc has fixed, or made a second name for another: the constants."""
    if elements is None:
        return None
    return [x if isinstance(x.operand, int) else x._replace(operand=None) for x in elements]

"""A solution from elsewhere: JSON, MiniZinc data, or what a FlatZinc solver prints."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Final, NamedTuple

from ..traces.errors import InputError, printable, quote
from ..traces.limits import MAX_FLATZINC_BYTES, MAX_NESTING
from ..traces.literals import parse_integer
from ..traces.model import Model
from ..traces.records import Operand
from ..traces.streams import Place, name_of, read_text
from .flatzinc.model import FlatModel
from .minizinc.indices import has_indices, is_reshaped, parts_of
from .minizinc.output_model import Element, OutputModel
from .minizinc.source_map import numbered_members
from .minizinc.values import Applied, Array, Compound, Other, Span, Term, key_of, parse_term

_SEPARATOR: Final = re.compile(r"^[ \t]*-{10}[ \t]*$", re.MULTILINE)
_SILENT: Final = re.compile(
    r"""("[^"\n]*"|'[^'\n]*')|^[ \t]*(?:(?:#|//).*|={5}.*={5})|%.*|/\*[\s\S]*?\*/""", re.MULTILINE
)
_ASSIGNMENT: Final = re.compile(
    r"""\s*([A-Za-z_][\w.,\[\]-]*|'[^'\n]*')\s*=((?:[^;='"]|'[^'\n]*'|"(?:\\.|[^"\\])*")*+)(?:;|\Z)"""
)
_STREAM: Final = re.compile(r'\s*\{\s*"type"\s*:\s*"')
_SECTIONS: Final = ("dzn", "default")  # of a solution in a JSON stream, which hold text


class _Given(NamedTuple):
    name: str
    value: Term
    line: int | None


class Solution(NamedTuple):
    """`passed_over` names the model's variables, or parts of them, that the FlatZinc has none for:
    MiniZinc works them out from others, or has simplified them away."""

    values: dict[str, int]
    passed_over: list[str]


def read_solution(place: Place, model: Model) -> dict[str, int]:
    return solution_in(place, model).values


def solution_in(place: Place, model: Model) -> Solution:
    """Values for some or all of the model's variables; of several solutions, the last.

    Every name in the file must be one of the model's. Raises InputError.
    """
    try:
        text = _text_of(place)
        if not _STREAM.match(_silenced(text)):
            return _solution_of(text, model)
        try:
            return _solution_of(_last_of_stream(text), model)
        except InputError as error:
            raise InputError(error.cause) from None  # its line is not one of the stream's
    except InputError as error:
        raise error.at(name_of(place)) from None


def _solution_of(text: str, model: Model) -> Solution:
    blocks = _SEPARATOR.split(_silenced(text))
    while blocks and not blocks[-1].strip():
        blocks.pop()
    if not blocks:
        raise InputError("it holds no solution", line=1)
    last = "\n" * sum(block.count("\n") for block in blocks[:-1]) + blocks[-1]
    matching = _Matching(model)
    is_json = last.lstrip().startswith("{")
    given = _from_json(last, matching.takes_object) if is_json else _from_assignments(last)
    for name, value, line in given:
        try:
            matching.take(name, value)
        except InputError as error:
            raise error.at(None, line) from None
    if not matching.values:
        raise InputError("it holds no solution", line=1)
    return Solution(matching.values, matching.passed_over)


def _silenced(text: str) -> str:
    """Without comments and status lines. The other lines stay put."""
    return _SILENT.sub(lambda m: m[1] or "\n" * m[0].count("\n"), text)


def _text_of(place: Place) -> str:
    content = bytearray()
    for chunk in read_text(place):
        content += chunk
        if len(content) > MAX_FLATZINC_BYTES:
            raise InputError(f"the file is larger than {MAX_FLATZINC_BYTES // 2**20} MiB")
    return content.decode(errors="replace").replace("\x1a", "")


def _from_json(text: str, takes_object: Callable[[str], bool]) -> Iterator[_Given]:
    """An object of names; or one with such an object as `values`, as `solve --json` prints."""
    try:
        content = json.loads(text, object_pairs_hook=_once_each, parse_int=parse_integer)
    except json.JSONDecodeError as error:
        raise InputError(f"it is not one JSON object: {error.msg}", line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deep") from None
    is_result = isinstance(content.get("status"), str)
    has_values = "values" in content and isinstance(content["values"], dict | None)
    if has_values and (is_result or not takes_object("values")):
        if content.get("objective") is not None:
            yield _Given("_objective", _term_of(content["objective"], 0), None)
        content = content["values"] or {}
    for name, value in content.items():
        yield _Given(name, _term_of(value, 0), None)


def _last_of_stream(text: str) -> str:
    """MiniZinc's --json-stream has a message on each line."""
    try:
        messages = [json.loads(x) for x in text.split("\n") if x.lstrip().startswith("{")]
        output = [m for m in messages if m["type"] == "solution"][-1]["output"]
        if "json" in output:
            return json.dumps(output["json"])
        return str(next(output[section] for section in _SECTIONS if section in output))
    except (ValueError, LookupError, TypeError, RecursionError, StopIteration):
        cause = "the JSON stream has no solution as JSON or data; give MiniZinc --output-mode json"
        raise InputError(cause) from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if content.setdefault(key, value) != value:
            raise InputError(f"the key {quote(key)} stands twice")
    return content


def _term_of(value: object, depth: int) -> Term:
    """From MiniZinc's JSON, in which an enum's member has its name under `e`."""
    if depth > MAX_NESTING:
        raise InputError("the JSON is nested too deep")
    match value:
        case int():
            return int(value)
        case None | str():
            return value
        case list():
            return Array([_term_of(item, depth + 1) for item in value], [])
        case {"c": str(constructor), "e": argument}:
            return Applied(constructor, [_term_of(argument, depth + 1)])
        case {"e": str(), "i": int(number)}:
            return number
        case {"e": str(member), **others} if not others:
            return member
        case dict() if value.keys() != {"set"}:
            return Compound({key: _term_of(value[key], depth + 1) for key in sorted(value)})
    return Other(json.dumps(value))


def _from_assignments(text: str) -> Iterator[_Given]:
    at, line, end = 0, 1, len(text.rstrip())
    while at < end:
        match = _ASSIGNMENT.match(text, at)
        start = len(text) - len(text[at:].lstrip()) if match is None else match.start(1)
        line += text.count("\n", at, start)
        if match is None:
            found = quote(text[start:].partition("\n")[0])
            raise InputError(
                f"expected NAME = VALUE; or JSON, but found {found}; if a model's output item "
                "printed this, give MiniZinc --output-mode dzn",
                line=line,
            )
        try:
            yield _Given(match[1].strip("'"), parse_term(match[2]), line)
        except InputError as error:
            raise error.at(None, line) from None
        at, line = match.end(), line + text.count("\n", start, match.end())


class _Matching:
    """Gives each integer, Boolean and enum of a value to the variable that stands for it."""

    def __init__(self, model: Model) -> None:
        self.values: dict[str, int] = {}
        self.passed_over: list[str] = []
        self._model = model
        self._map = model.source_map if isinstance(model, FlatModel) else None
        self._labelled = {label: name for name, label in model.labels.items()} | model.places
        self._enums: dict[str, dict[str, int]] = {}
        self._members: dict[str, int] = {}
        self._more_members = iter(()) if self._map is None else self._map.members()

    def takes_object(self, name: str) -> bool:
        """Whether JSON may have an object or null for it: a record, an enum or an optional one."""
        elements = self._map.elements(name) if self._map else None
        return any(
            x.label.startswith(f"{name}.") or (x.label == name and (x.enum or x.occurs is not None))
            for x in elements or ()
        )

    def take(self, name: str, value: Term) -> None:
        elements = self._elements(name, value)
        if all(element.operand is None for element in elements):
            self.passed_over += [name] if elements else []
            return
        scalars = list(self._scalars(name, value))
        if len(scalars) != len(elements):
            raise InputError(f"{quote(name)} needs {len(elements):,} values, not {len(scalars):,}")
        if self._map is not None and (is_reshaped(value) or isinstance(value, Array)):
            self._require_indices(name, value, self._map.model_of(name))
        for element, scalar in zip(elements, scalars, strict=True):
            if element.operand is None:
                self.passed_over.append(element.label)
            elif scalar is None and element.occurs is not None:
                self._set(name, element.occurs, 0)
            else:
                number = self._number(name, scalar, element.enum)
                self._set(name, element.operand, number)
                if element.occurs is not None and element.occurs != element.operand:
                    self._set(name, element.occurs, 1)
                elif element.occurs is not None and number == 0:
                    raise InputError(f"{quote(element.label)} cannot be 0")

    def _require_indices(self, name: str, value: Term, declaring: OutputModel) -> None:
        axes = declaring.axes(name)
        if not has_indices(value, axes, partial(self._number, name)):
            sets = ", ".join(f"{axis.labels[0]}..{axis.labels[-1]}" for axis in axes)
            raise InputError(f"the indices of {quote(name)} must be {printable(sets)}")

    def _set(self, name: str, operand: Operand, number: int) -> None:
        known = self.values.setdefault(operand, number) if isinstance(operand, str) else operand
        if known != number:
            raise InputError(f"{quote(name)} has {number} where it is already {known}")

    def _elements(self, name: str, value: Term) -> list[Element]:
        operands = self._operands(name, value)
        is_printed = self._map is not None and name in self._map.printed
        if operands and not is_printed and not self._is_made_up(name):
            return [Element(name, name, operand) for operand in operands]
        if self._map is not None and (elements := self._map.elements(name)) is not None:
            return elements
        if operands and self._map is not None and self._map.is_compiled:
            return [Element(name, name, operand) for operand in operands]
        cause = f"{quote(name)} is no variable of the model"
        if self._map is None:
            cause += "; for the names of a MiniZinc model, give it as --model"
        elif not self._map.is_compiled:
            cause += "; MiniZinc may have renamed it, so give the .mzn file as --model"
        raise InputError(cause)

    def _is_made_up(self, name: str) -> bool:
        """We call an unnamed objective `objective`, but the model may use that for another."""
        model = self._model
        if name != "objective" or name in model.variables or name in model.places:
            return False
        return model.objective is not None and model.labels.get(model.objective.var) == name

    def _operands(self, name: str, value: Term) -> list[Operand]:
        """An array `s` stands for s[1], s[2], ...; or for s0, s1 or s0_0, s0_1, ..., in order."""
        model = self._model
        if isinstance(value, Array) or is_reshaped(value):
            if isinstance(model, FlatModel) and any(x.name == name for x in model.outputs):
                return next(x.operands for x in model.outputs if x.name == name)
            pattern = re.compile(rf"{re.escape(name)}\[?(\d+(?:[_,]\d+)*)\]?")
            indices = {x: match[1] for x in model.variables if (match := pattern.fullmatch(x))}
            if self._map is not None and self._map.is_compiled:
                return []  # a MiniZinc model may have both s and s1
            return [*sorted(indices, key=lambda x: [int(k) for k in re.split("[_,]", indices[x])])]
        if name == "_objective" and model.objective is not None:
            return [model.objective.var]
        found = self._labelled.get(name, model.second_names.get(name, name))
        return [found] if isinstance(found, int) or found in model.variables else []

    def _scalars(self, name: str, value: Term) -> Iterator[Term]:
        match value:
            case Array(items, labels):
                for run in labels:
                    indices = [[*map(partial(self._number, name), parts_of(x))] for x in run]
                    if indices != sorted(indices):
                        raise InputError(f"the indices of {quote(name)} must be in order")
                yield from (scalar for item in items for scalar in self._scalars(name, item))
            case Applied(_, [*_, array]) if is_reshaped(value):
                yield from self._scalars(name, array)
            case Compound(fields):
                yield from (x for part in fields.values() for x in self._scalars(name, part))
            case _:
                yield value

    def _members_of(self, name: str, enum: str) -> dict[str, int]:
        """Of an enum of that variable. None of them, if they are not known."""
        if self._map is not None and not self._enums.get(enum):
            self._enums[enum] = dict(numbered_members(self._map.model_of(name), enum))
        return self._enums.get(enum, {})

    def _number(self, name: str, term: Term, enum: str | None = None) -> int:
        match term:
            case int(number) | Applied("to_enum", [_, int(number)]):
                return int(number)
            case str() | Applied() if enum and (members := self._members_of(name, enum)):
                if (key := key_of(term)) not in members:
                    cause = f"which is no member of the enum {printable(enum)}"
                    raise InputError(f"{quote(name)} has {quote(key)}, {cause}")
                return members[key]
            case str() | Applied():
                key = key_of(term)
                while key not in self._members and (member := next(self._more_members, None)):
                    self._members.setdefault(*member)
                if key in self._members:
                    return self._members[key]
        found = "a set" if isinstance(term, Span) else "<>" if term is None else key_of(term)
        raise InputError(
            f"{quote(name)} has {quote(found)}, which is not an integer, a Boolean or a known "
            "member of an enum"
        )

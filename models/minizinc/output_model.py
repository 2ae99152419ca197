"""The output model, or `.ozn` file, that MiniZinc writes beside the FlatZinc.

It says how the model's variables are made of those that the FlatZinc prints. From MiniZinc 2.8 on,
only it has the name and the index sets of an array that is not one-dimensional and 1-based.
"""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from math import prod
from pathlib import Path
from typing import Final, NamedTuple

from ...traces.errors import InputError
from ...traces.limits import MAX_NESTING, MAX_VARIABLES
from ...traces.names import is_introduced
from ...traces.records import Operand
from ..flatzinc.model import Output
from .driver import run_minizinc
from .items import items_in
from .values import IDENTIFIER, Applied, Array, Compound, Span, Term, parse_term

_DECLARATION: Final = re.compile(
    rf"(?:array\s*\[(?P<indices>[^\]]*)\]\s*of\s+)?(?:[^:()=]|\([^=]*\))+?:\s*(?P<name>{IDENTIFIER})"
    r"\s*(?:::[^=]*)?(?:=\s*(?P<value>.*))?",
    re.DOTALL,
)
_OTHER_ITEM: Final = re.compile(r"(output|function|predicate|test|annotation|include)\b")
_ENUM: Final = re.compile(r"function string\s*:\s*_toString_(\w+)\(")
_PART_OF: Final = r"_(?:enum_to_string|constrId|constrMin)_[0-9]+_"  # and then the enum's name
_SHOWN_AS_ENUM: Final = re.compile(r"_toString_(\w+)\((\w+)[\[,]")
_GENERATOR: Final = re.compile(r"(\w+) in ")
_RESHAPE: Final = re.compile(r"array[1-6X]d")
_PLAIN_NAME: Final = re.compile(r"[A-Za-z_]\w*", re.ASCII)
_FIELD: Final = re.compile(r"\.([^.\[]+)")
_ENUM_TIMEOUT: Final = 10.0


class Element(NamedTuple):
    """One integer or Boolean of a model's variable.

    Attributes:
        label: Its name, as in `colour[dig,0]`.
        numbered: The same with numbers for enums, as in `colour[1,0]`.
        operand: What stands for it in the FlatZinc, or None if nothing does.
        occurs: Of an optional one, what says whether it is present. If that is `operand` itself,
            0 means absent.
        enum: The name of the enum that its values are of.
        is_boolean: Whether its values are `false` and `true`.
    """

    label: str
    numbered: str
    operand: Operand | None
    occurs: Operand | None = None
    enum: str | None = None
    is_boolean: bool = False


class Axis(NamedTuple):
    """An index set of an array. `labels` are its members, by name if they are of an `enum`."""

    span: range
    enum: str | None
    labels: list[str]


class EnumTypes(NamedTuple):
    """The enum of each of a variable's index sets, and that of its values. `int` is none.

    A record or a tuple has the same for each of its `fields`.
    """

    indices: Sequence[str]
    values: str | None
    fields: Mapping[str, "EnumTypes"]

    def enums(self) -> set[str]:
        own = {*self.indices, self.values or "int"} - {"int"}
        return own.union(*(field.enums() for field in self.fields.values()))

    def enum_at(self, path: Sequence[str]) -> str | None:
        """That of the values of a field, a field of that, and so on."""
        if not path:
            return self.values
        return self.fields[path[0]].enum_at(path[1:]) if path[0] in self.fields else None


class _Declared(NamedTuple):
    indices: str | None
    value: str | None


class _Printed(NamedTuple):
    """An item of an array that the FlatZinc prints."""

    operand: Operand
    is_boolean: bool


def written(name: str) -> str:
    """An identifier, in quotes if it needs them."""
    return name if _PLAIN_NAME.fullmatch(name) else f"'{name}'"


class OutputModel:
    """With no text, the model's variables are those that the FlatZinc prints."""

    def __init__(self, text: str, outputs: Sequence[Output]) -> None:
        self.types: dict[str, EnumTypes] = {}  # where known, they replace what the text suggests
        self._outputs = {output.name: output for output in outputs}
        self._declared: dict[str, _Declared] = {}
        self._members: dict[str, tuple[str, ...]] = {}
        self._others: list[str] = []  # every item but the output
        printing: list[str] = []
        for _, item in items_in(text):
            kind = _OTHER_ITEM.match(item)
            (printing if kind and kind[1] == "output" else self._others).append(item)
            if kind is None and (declaration := _DECLARATION.fullmatch(item)):
                name = declaration["name"].strip("'")
                self._declared[name] = _Declared(declaration["indices"], declaration["value"])
        self.enums = list(dict.fromkeys(_ENUM.findall(text)))
        printed = " ".join(printing)
        local = set(_GENERATOR.findall(printed))
        self._shown_as = {x: enum for enum, x in _SHOWN_AS_ENUM.findall(printed) if x not in local}

    def fits(self) -> bool:
        """Whether it waits for just what the FlatZinc prints. A stale file does not."""
        awaited = {name for name, declared in self._declared.items() if declared.value is None}
        if awaited != self._outputs.keys():
            return False
        shapes = {name: self._written_shape(name) for name in awaited}
        return all(
            shape is None or prod(map(len, shape)) == len(self._outputs[name].operands)
            for name, shape in shapes.items()
        )

    def variables(self) -> Iterator[str]:
        """The modeller's names for what the FlatZinc prints."""
        yield from (name for name in self._outputs if not is_introduced(name))
        for name, declared in self._declared.items():
            if not is_introduced(name) and "X_INTRODUCED_" in (declared.value or ""):
                yield name

    def has(self, name: str) -> bool:
        return name in self._declared or name in self._outputs

    def elements(self, name: str) -> list[Element] | None:
        """In the order in which MiniZinc prints them, or None if there is no such name."""
        if not self.has(name):
            return None
        shown = written(name)
        whole = Element(shown, shown, None, None, self._shown_as.get(name))
        elements = list(self._elements(whole, name, 0))
        if (types := self.types.get(name)) is None:
            return elements
        return [
            x._replace(enum=types.enum_at(_FIELD.findall(x.numbered, len(shown)))) for x in elements
        ]

    def axes(self, name: str) -> list[Axis]:
        """The index sets of an array. None of them, if they are not known or it is no array."""
        items = self._items(name, 0)
        return self._axes(name, self._shape(name, len(items)) or []) if items else []

    def _elements(self, whole: Element, term: Term | _Printed, depth: int) -> Iterator[Element]:
        """`whole` names the term. What cannot be followed is one element with no operand."""
        match term:
            case _ if depth > MAX_NESTING:
                yield whole
            case int():
                yield whole._replace(operand=int(term), is_boolean=isinstance(term, bool))
            case str() if term in self._outputs and self._outputs[term].shape is None:
                output = self._outputs[term]
                yield whole._replace(operand=output.operands[0], is_boolean=output.is_boolean)
            case str() if (items := self._items(term, depth)) is not None:
                yield from self._of_array(whole, term, items, depth)
            case str() if term in self._declared:
                yield from self._elements(whole, self._value(term), depth + 1)
            case _Printed(operand, is_boolean):
                yield whole._replace(operand=operand, is_boolean=is_boolean)
            case Compound(fields):
                for field, part in fields.items():
                    named = Element(f"{whole.label}.{field}", f"{whole.numbered}.{field}", None)
                    yield from self._elements(named, part, depth + 1)
            case Applied(function, [occurs, value]) if function.startswith("reverse_map_var_opt"):
                yield self._optional(whole, occurs, value, depth)
            case _:
                yield whole

    def _of_array(
        self, whole: Element, name: str, items: Sequence[Term | _Printed], depth: int
    ) -> Iterator[Element]:
        shape = self._shape(name, len(items)) or [range(1, len(items) + 1)]
        labels = [axis.labels for axis in self._axes(name, shape)]
        for item, label, numbers in zip(items, product(*labels), product(*shape), strict=False):
            named = whole._replace(
                label=f"{whole.label}[{','.join(label)}]",
                numbered=f"{whole.numbered}[{','.join(map(str, numbers))}]",
            )
            yield from self._elements(named, item, depth + 1)

    def _optional(self, whole: Element, occurs: Term, value: Term, depth: int) -> Element:
        present = next(self._elements(whole, value, depth + 1), whole)
        operand = present.operand
        whole = whole._replace(is_boolean=present.is_boolean)
        if isinstance(occurs, str) and self._value(occurs) == Applied("int_ne", [value, 0]):
            return whole._replace(operand=operand, occurs=operand)
        presence = next(self._elements(whole, occurs, depth + 1), whole).operand
        return whole if presence is None else whole._replace(operand=operand, occurs=presence)

    def _value(self, name: str) -> Term:
        """None if it has none, or if it is an expression."""
        declared = self._declared.get(name)
        with suppress(InputError):
            return parse_term(declared.value) if declared and declared.value else None
        return None

    def _items(self, term: Term, depth: int) -> Sequence[Term | _Printed] | None:
        """Those of an array, or None for any other term."""
        match term:
            case _ if depth > MAX_NESTING:
                return None
            case str() if term in self._outputs:
                output = self._outputs[term]
                printed = [_Printed(operand, output.is_boolean) for operand in output.operands]
                return None if output.shape is None else printed
            case str() if term in self._declared and self._declared[term].indices is not None:
                return self._items(self._value(term), depth + 1)
            case Applied(function, [*_, array]) if _RESHAPE.fullmatch(function):
                return self._items(array, depth + 1)
            case Array(items):
                return items
        return None

    def _shape(self, name: str, size: int) -> list[range] | None:
        output, value = self._outputs.get(name), self._value(name)
        if output is not None and output.shape is not None:
            return [range(lo, min(hi + 1, lo + size)) for lo, hi in output.shape]
        stated = self._spans(value.arguments[:-1]) if isinstance(value, Applied) else None
        for shape in (stated, self._written_shape(name)):
            if shape and prod(map(len, shape)) == size:
                return shape if size else [range(0)]
        return None

    def _index_sets(self, name: str) -> list[Term]:
        declared = self._declared.get(name)
        with suppress(InputError):
            sets = parse_term(f"[{declared.indices or ''}]") if declared else None
            return sets.items if isinstance(sets, Array) else []
        return []

    def _written_shape(self, name: str) -> list[range] | None:
        return self._spans(self._index_sets(name)) or None

    def _spans(self, sets: Sequence[Term]) -> list[range] | None:
        spans = []
        for term in sets:
            match self._value(term) if isinstance(term, str) else term:
                case Span(int(first), int(last)) if last - first < MAX_VARIABLES:
                    spans.append(range(first, last + 1))
                case _:
                    return None
        return spans

    def _axes(self, name: str, shape: list[range]) -> list[Axis]:
        enums = self.types[name].indices if name in self.types else self._index_sets(name)
        known = enums if len(enums) == len(shape) else [None] * len(shape)
        return [self._axis(span, enum) for span, enum in zip(shape, known, strict=True)]

    def _axis(self, span: range, enum: Term) -> Axis:
        members = self.members(enum) if isinstance(enum, str) else ()
        labels = [members[k - 1] if 0 < k <= len(members) else str(k) for k in span]
        return Axis(span, str(enum) if members else None, labels)

    def borrow_enums(self, other: "OutputModel") -> None:
        """From another output model of the same model and data."""
        self._members |= {enum: other.members(enum) for enum in other.enums}
        self.enums = list(dict.fromkeys(self.enums + other.enums))

    def members(self, enum: str) -> tuple[str, ...]:
        """Their names in order, or none if they have none."""
        if enum not in self._members:
            parts = [x for x in self._declared if re.fullmatch(_PART_OF + re.escape(enum), x)]
            if parts == [f"_enum_to_string_0_{enum}"]:
                names = self._listed_members(parts[0])
            else:
                names = self._constructed_members(enum) if parts else []
            is_anonymous = any("to_enum(" in name for name in names)
            self._members[enum] = () if is_anonymous else tuple(names)
        return self._members[enum]

    def _listed_members(self, array: str) -> list[str]:
        names = re.findall(r'"([^"]*)"', self._declared[array].value or "")
        return [*map(written, names)]

    def _constructed_members(self, enum: str) -> list[str]:
        """Only MiniZinc can spell out a member such as `Job(dig)`."""
        printing = f'output [_toString_{enum}(k, true, false) ++ "\\n" | k in {enum}]'
        with tempfile.TemporaryDirectory() as folder, suppress(InputError):
            path = Path(folder, "members.ozn")
            path.write_text(";\n".join([*self._others, printing, ""]), encoding="utf-8")
            words = ["--ozn-file", str(path)]
            return run_minizinc(words, given="----------\n", timeout=_ENUM_TIMEOUT).splitlines()[
                :-1
            ]
        return []

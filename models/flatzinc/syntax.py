"""The items of a FlatZinc file, after the grammar in the MiniZinc handbook."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, Final, NamedTuple

import msgspec
from lark import Lark, Token, Transformer, UnexpectedInput

from ...traces.errors import InputError, quote
from ...traces.literals import parse_integer

# Most of a file is lists of plain names and numbers, so such a list is one token.
_GRAMMAR: Final = r"""
    start: (_item ";")*
    _item: predicate | declaration | constraint | solve
    predicate: _PREDICATE SIGNATURE
    declaration: [_array] [VAR] domain ":" NAME annotations ["=" value]
    _array: "array" "[" value "]" "of"
    ?domain: BASE | span | members | "set" "of" domain -> set_domain
    constraint: "constraint" NAME "(" values ")" annotations
    solve: "solve" annotations GOAL [value]
    annotations: ("::" value)*
    ?value: integer | span | members | NAME | STRING | FLOAT
        | PLAIN_LIST -> plain_list
        | "[" values "]"
        | NAME PLAIN_LIST -> access
        | NAME "(" values ")" -> call
    values: (value ("," value)* ","?)?
    span: integer ".." integer | FLOAT ".." FLOAT
    members: "{" values "}"
    integer: INT

    _PREDICATE: /predicate\b/
    SIGNATURE: /\w+\s*\([^;()]*\)/
    VAR: /var\b/
    BASE: /(int|bool|float)\b/
    GOAL: /(satisfy|minimize|maximize)\b/
    NAME: /[A-Za-z_][A-Za-z0-9_]*/
    INT: /[-+]?(0x[0-9A-Fa-f]+|0o[0-7]+|[0-9]+)/
    FLOAT.2: /[-+]?[0-9]+(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)/
    STRING: "\"\""
    PLAIN_LIST.2: /\[ *(-?[0-9]{1,18}|[A-Za-z_][A-Za-z0-9_]*)( *, *(-?[0-9]{1,18}|[A-Za-z_][A-Za-z0-9_]*))* *\]/
    %ignore /\s+/
"""  # noqa: E501
_ATOM: Final = re.compile(r"(-?[0-9]+)|(\w+)")
_BASES: Final = {"0x": 16, "0o": 8}
_MAX_OTHER_DIGITS: Final = 800
# Most items have one of two plain forms, and a pattern reads those ten times as fast.
_NAME: Final = r"[A-Za-z_][A-Za-z0-9_]*+"
_INT: Final = r"(?:0|-?[1-9][0-9]{0,17})"
_ONE: Final = rf"(?:{_NAME}|{_INT})"
_ARGUMENT: Final = rf"(?:{_ONE}|\[(?:{_ONE}(?:, ?{_ONE})*+)?\])"
_PLAIN_ITEM: Final = re.compile(
    rf"\s*+(?:constraint ({_NAME})\(({_ARGUMENT}(?:, ?{_ARGUMENT})*+)\)"
    rf'(?: ?:: ?{_NAME}(?:\((?:{_ONE}|"")\))?)*+'
    rf"|var (?:(bool|int)|({_INT})\.\.({_INT})): ({_NAME})((?: ?:: ?{_NAME})*+)(?: ?= ({_ONE}))?);"
)
_NAMES: Final = re.compile(f"({_NAME})")
_ANNOTATION: Final = re.compile(rf":: ?({_NAME})(?:\(({_ONE})\)|(?!\())")


class IntSet(NamedTuple):
    ranges: tuple[tuple[int, int], ...]  # closed, in order, none empty and no two touching


class Access(NamedTuple):
    array: str
    position: "Value"


class Call(NamedTuple):
    name: str
    arguments: list["Value"]


class Real(NamedTuple):
    number: float


Value = int | str | IntSet | Access | Call | Real | list["Value"] | None
"""A `str` is a name, and None is a string."""


class SetOf(NamedTuple):
    members: Value  # their domain


class Declaration(NamedTuple):
    """`domain` is a set, `int`, `bool`, `float` or a `SetOf`. Only an array has `indices`."""

    line: int
    indices: Value
    is_variable: bool
    domain: Value | SetOf
    name: str
    annotations: list[Value]
    values: list[Value]  # what it is set to, if anything


class ConstraintItem(NamedTuple):
    line: int
    name: str
    arguments: list[Value]
    annotations: Sequence[Value] = ()


class Solve(NamedTuple):
    line: int
    goal: str
    objective: Value
    annotations: list[Value]


Item = Declaration | ConstraintItem | Solve
_OTHER_SET: Final = Call("a set of something other than integers", [])


def set_of(values: list[int]) -> IntSet:
    return union_of((value, value) for value in values)


def union_of(ranges: Iterable[tuple[int, int]]) -> IntSet:
    """Of closed ranges, which may be empty, overlap or be out of order."""
    merged: list[tuple[int, int]] = []
    for lo, hi in sorted(ranges):
        if merged and lo <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(hi, merged[-1][1])
        elif lo <= hi:
            merged.append((lo, hi))
    return IntSet(tuple(merged))


def _plain(part: Any) -> Value:  # noqa: ANN401
    if isinstance(part, Token):
        if part.type == "FLOAT":
            return Real(float(part))
        return str(part) if part.type in ("NAME", "BASE") else None
    return part  # type: ignore[no-any-return]


class _Builder(Transformer[Token, object]):
    def start(self, items: list[Item | None]) -> list[Item]:
        return [item for item in items if item is not None]

    def predicate(self, _: list[Token]) -> None:
        return None

    def declaration(self, parts: list[Any]) -> Declaration:
        *indices, variable, domain, name, annotations, value = parts
        values = [] if value is None else [_plain(value)]
        return Declaration(
            name.line,
            _plain(indices[0]) if indices else None,
            variable is not None,
            "float" if domain is _OTHER_SET else _plain(domain),
            str(name),
            annotations,
            values,
        )

    def set_domain(self, parts: list[Any]) -> SetOf:
        return SetOf(_plain(parts[0]))

    def constraint(self, parts: list[Any]) -> ConstraintItem:
        return ConstraintItem(parts[0].line, str(parts[0]), parts[1], parts[2])

    def solve(self, parts: list[Any]) -> Solve:
        return Solve(parts[1].line, str(parts[1]), _plain(parts[2]), parts[0])

    def values(self, parts: list[Any]) -> list[Value]:
        return [_plain(part) for part in parts]

    annotations = values

    def plain_list(self, parts: list[Token]) -> list[Value]:
        return [name or int(number) for number, name in _ATOM.findall(parts[0])]

    def access(self, parts: list[Token]) -> Access:
        positions = self.plain_list(parts[1:])
        return Access(str(parts[0]), None if positions[1:] else positions[0])

    def call(self, parts: list[Any]) -> Call:
        return Call(str(parts[0]), parts[1])

    def span(self, ends: list[Any]) -> IntSet | Call:
        if not isinstance(ends[0], int):
            return _OTHER_SET
        return IntSet(((ends[0], ends[1]),) if ends[0] <= ends[1] else ())

    def members(self, parts: list[list[Value]]) -> IntSet | Call:
        integers = [value for value in parts[0] if isinstance(value, int)]
        return set_of(integers) if len(integers) == len(parts[0]) else _OTHER_SET

    def integer(self, parts: list[Token]) -> int:
        (token,) = parts
        base = _BASES.get(token.lstrip("+-")[:2])
        try:
            if base is not None and len(token) > _MAX_OTHER_DIGITS:
                raise InputError(f"a number has more than {_MAX_OTHER_DIGITS} digits")
            return parse_integer(token) if base is None else int(token, base)
        except InputError as error:
            raise error.at(None, token.line) from None


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())


def parse_items(text: str, *, annotated: bool = False) -> Iterator[Item]:
    """Of a text that is `bare`. Errors carry the line, not the file.

    Constraints may lack their annotations, which only advise a solver, unless they are asked for.
    """
    start, line = 0, 1
    while start < len(text):
        if plain := _PLAIN_ITEM.match(text, start):
            end = plain.end()
            line += text.count("\n", start, end)
            item = _plain_item(plain, line)
            if annotated and isinstance(item, ConstraintItem):
                notes = _ANNOTATION.findall(plain[0])
                item = item._replace(annotations=[Call(f, [x]) if x else f for f, x in notes])
            yield item
        else:
            end = text.find(";", start) + 1 or len(text)
            try:
                items = _parsed(text[start:end])
            except InputError as error:
                raise InputError(error.cause, line=(error.line or 1) + line - 1) from None
            yield from (item._replace(line=item.line + line - 1) for item in items)
            line += text.count("\n", start, end)
        start = end


def _plain_item(match: re.Match[str], line: int) -> Item:
    builtin, arguments, base, lo, hi, name, annotations, value = match.groups()
    if builtin is not None:
        return ConstraintItem(line, builtin, _plain_values(arguments))
    domain = base or IntSet(((int(lo), int(hi)),) if int(lo) <= int(hi) else ())
    values = [] if value is None else _plain_values(value)
    return Declaration(line, None, True, domain, name, _NAMES.findall(annotations), values)


def _plain_values(text: str) -> list[Value]:
    """With its names in quotes, it is JSON."""
    values: list[Value] = msgspec.json.decode("[" + '"'.join(_NAMES.split(text)) + "]")
    return values


def _parsed(text: str) -> list[Item]:
    try:
        items: Any = _parser().parse(text)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            line = text.rstrip().count("\n") + 1
            raise InputError("the FlatZinc ends in the middle of an item", line=line) from None
        found = text[error.pos_in_stream or 0 :][:20].partition("\n")[0]
        raise InputError(
            f"this is not FlatZinc from {quote(found)} on; a MiniZinc model is compiled "
            "only if its name ends in .mzn, or with --solver",
            line=error.line,
        ) from None
    return list(items)

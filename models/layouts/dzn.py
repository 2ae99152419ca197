"""MiniZinc data files: assignments of numbers, ranges, sets and arrays."""

import re
from functools import cache
from typing import Final, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from ...traces.errors import InputError, counted, quote
from ...traces.limits import MAX_OPERATIONS
from .text import Number, Row, natural

_GRAMMAR: Final = r"""
    start: [assignment] (";" [assignment])*
    assignment: NAME "=" value
    ?value: INT | FLOAT | NAME | STRING
        | value ".." INT -> span
        | "{" items "}" -> members
        | "[" items "]"
        | "[|" items ("|" items)* "|]" -> table
        | NAME "(" items ")" -> call
    items: (value ("," value)* ","?)?

    NAME: /[A-Za-z_][A-Za-z0-9_]*/
    INT: /[-+]?[0-9]+/
    FLOAT.2: /[-+]?[0-9]+(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)/
    STRING: /"(\\.|[^"\\\n])*"/
    %ignore /(%|#|\/\/)[^\n]*/
    %ignore /\/\*[\s\S]*?\*\//
    %ignore /[\s\x1a\ufeff]+/
"""
_MAX_TOKENS: Final = 5 * MAX_OPERATIONS  # of punctuation
_PUNCTUATION: Final = re.compile(r"[^\w\s]")


class _Table(NamedTuple):
    rows: list[list[object]]


class _Set(NamedTuple):
    members: list[object]


class _Span(NamedTuple):
    ends: list[object]


class _Field(NamedTuple):
    line: int
    value: object


class _Builder(Transformer[Token, object]):
    """A value is a token, a list, a table, a set, a span, or None for what no layout needs."""

    def start(self, parts: list[tuple[Token, object] | None]) -> dict[str, _Field]:
        fields: dict[str, _Field] = {}
        for name, value in filter(None, parts):
            if name in fields:
                raise InputError(f"{quote(name)} is given twice", line=name.line)
            fields[str(name)] = _Field(name.line or 1, value)
        return fields

    def assignment(self, parts: list[object]) -> tuple[object, ...]:
        return tuple(parts)

    def items(self, parts: list[object]) -> list[object]:
        return list(parts)

    def table(self, rows: list[list[object]]) -> _Table:
        return _Table([row for row in rows if row])

    def call(self, parts: list[Token | list[object]]) -> object:
        name, arguments = parts
        return arguments[-1] if name in ("array1d", "array2d") and arguments else None

    def members(self, parts: list[list[object]]) -> _Set:
        return _Set(parts[0])

    def span(self, ends: list[object]) -> _Span:
        return _Span(ends)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())


class Data:
    """The assignments of one file. Errors carry the line, not the file."""

    def __init__(self, text: str) -> None:
        if _PUNCTUATION.subn("", text, count=_MAX_TOKENS)[1] == _MAX_TOKENS:
            raise InputError(f"the file has more than {_MAX_TOKENS:,} punctuation marks")
        try:
            fields = _parser().parse(text)
        except UnexpectedInput as error:
            raise _syntax_error(error, text) from None
        assert isinstance(fields, dict)
        self._fields: dict[str, _Field] = fields

    def has(self, *names: str) -> bool:
        return all(name in self._fields for name in names)

    def line_of(self, name: str) -> int:
        return self._fields[name].line

    def natural(self, name: str) -> int:
        return self._naturals(name, [self._fields[name].value])[0].value

    def table(self, name: str, height: int, width: int) -> list[Row]:
        """Written row by row, or as one list."""
        line, value = self._fields[name]
        if isinstance(value, _Table):
            rows = [self._naturals(name, row) for row in value.rows]
            for row in rows:
                if len(row) != width:
                    cause = f"a row of {name} needs {counted(width, 'number')}, not {len(row)}"
                    raise InputError(cause, line=row[0].line)
            numbers = [number for row in rows for number in row]
        elif isinstance(value, list):
            numbers = self._naturals(name, value)
        else:
            raise InputError(f"{name} must be an array", line=line)
        if len(numbers) != height * width:
            cause = f"{name} needs {height} times {width} numbers, but has {len(numbers)}"
            raise InputError(cause, line=line)
        return [numbers[row * width : (row + 1) * width] for row in range(height)]

    def row(self, name: str, length: int) -> Row:
        return self.table(name, 1, length)[0]

    def sets(self, name: str, length: int) -> list[Row]:
        """An array of sets of numbers up to its length."""
        line, value = self._fields[name]
        if not isinstance(value, list) or len(value) != length:
            raise InputError(f"{name} must be an array of {counted(length, 'set')}", line=line)
        rows: list[Row] = []
        room = _MAX_TOKENS
        for item in value:
            if isinstance(item, _Span):
                first, last = self._naturals(name, item.ends)
                values = range(first.value, min(last.value, first.value + room) + 1)
                rows.append([Number(first.line, member) for member in values])
            elif isinstance(item, _Set):
                rows.append(self._naturals(name, item.members))
            else:
                raise InputError(f"{name} must hold sets", line=line)
            room -= len(rows[-1])
            if room < 0:
                raise InputError(f"{name} has more than {_MAX_TOKENS:,} members", line=line)
        return rows

    def _naturals(self, name: str, values: list[object]) -> Row:
        tokens = [value for value in values if isinstance(value, Token)]
        if len(tokens) < len(values):
            raise InputError(f"{name} must hold plain whole numbers", line=self.line_of(name))
        return [natural(token.line or 1, token) for token in tokens]


def _syntax_error(error: UnexpectedInput, text: str) -> InputError:
    token = getattr(error, "token", None)
    if token is not None and token.type == "$END":
        line = text.rstrip().count("\n") + 1
        return InputError("the MiniZinc data ends in the middle of an assignment", line=line)
    found = text[error.pos_in_stream or 0 :][:20].partition("\n")[0]
    return InputError(f"this is not MiniZinc data from {quote(found)} on", line=error.line)

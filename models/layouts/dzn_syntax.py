"""MiniZinc data files: assignments of numbers, ranges, sets and arrays.

A value is parsed only when it is needed, so one that is ignored may be anything.
"""

import re
from functools import cache
from typing import Final, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from ...traces.errors import InputError, quote
from ...traces.limits import MAX_OPERATIONS
from ..source_text import bare, line_at

MAX_MARKS: Final = 5 * MAX_OPERATIONS  # of punctuation
_GRAMMAR: Final = r"""
    ?start: value
    ?value: sum | STRING
        | sum ".." sum -> span
        | "{" items "}" -> members
        | "[" items "]"
        | "[|" items ("|" items)* "|]" -> table
        | NAME "(" items ")" -> call
    ?sum: product | sum SIGN product -> operation
    ?product: atom | product TIMES atom -> operation
    ?atom: NUMBER | NAME | SIGN NUMBER -> signed | "(" sum ")"
    items: (value ("," value)* ","?)?

    SIGN: "+" | "-"
    TIMES: "*"
    NAME: /[A-Za-z_][A-Za-z0-9_]*/
    NUMBER: /[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?/
    STRING: "\"\""
    %ignore /\s+/
"""
_PUNCTUATION: Final = re.compile(r"[^\w\s]")
_ASSIGNMENT: Final = re.compile(r"([A-Za-z_][A-Za-z0-9_]*+)\s*+=([^;=]*+)")
_GAP: Final = re.compile(r"[\s;]*+")
_LAST_NAME: Final = re.compile(r"\w{0,100}\s{0,100}\Z")


class Table(NamedTuple):
    rows: list[list[object]]


class Members(NamedTuple):
    members: list[object]


class Span(NamedTuple):
    first: object
    last: object


class Call(NamedTuple):
    name: str
    arguments: list[object]


class Operation(NamedTuple):
    left: object
    op: str
    right: object


class Assignment(NamedTuple):
    line: int
    value_line: int
    text: str

    def value(self) -> object:
        """A token, a list, or one of the classes above."""
        text = "\n" * (self.value_line - 1) + self.text
        try:
            return _parser().parse(text)
        except UnexpectedInput as error:
            token = getattr(error, "token", None)
            if token is None or token.type != "$END":
                raise _not_data(text, error.pos_in_stream or 0) from None
            line = text.rstrip().count("\n") + 1
            raise InputError("an assignment ends in the middle of its value", line=line) from None


def assignments_of(text: str) -> dict[str, Assignment]:
    text = bare(text)
    if _PUNCTUATION.subn("", text, count=MAX_MARKS)[1] == MAX_MARKS:
        raise InputError(f"the file has more than {MAX_MARKS:,} punctuation marks")
    found: dict[str, Assignment] = {}
    line, start, end = 1, 0, 0
    while (gap := _GAP.match(text, end)) and gap.end() < len(text):
        line += text.count("\n", start, gap.end())
        start = gap.end()
        if (match := _ASSIGNMENT.match(text, start)) is None:
            raise _not_data(text, start)
        name, end = match[1], match.end()
        if text.startswith("=", end):  # a semicolon is missing
            next_name = _LAST_NAME.search(text, max(start, end - 200), end)
            raise _not_data(text, next_name.start() if next_name else end)
        if name in found:
            raise InputError(f"{quote(name)} is given twice", line=line)
        found[name] = Assignment(line, line + text.count("\n", start, match.start(2)), match[2])
    return found


def _not_data(text: str, position: int) -> InputError:
    found = text[position : position + 20].partition("\n")[0]
    line = line_at(text, position)
    return InputError(f"this is not MiniZinc data from {quote(found)} on", line=line)


class _Builder(Transformer[Token, object]):
    def items(self, parts: list[object]) -> list[object]:
        return list(parts)

    def table(self, rows: list[list[object]]) -> Table:
        return Table([row for row in rows if row])

    def call(self, parts: tuple[Token, list[object]]) -> Call:
        return Call(str(parts[0]), parts[1])

    def members(self, parts: list[list[object]]) -> Members:
        return Members(parts[0])

    def span(self, ends: list[object]) -> Span:
        return Span(*ends)

    def operation(self, parts: tuple[object, Token, object]) -> Operation:
        return Operation(*parts)

    def signed(self, parts: list[Token]) -> Token:
        return parts[1].update(value="".join(parts))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())

"""The part of MiniZinc's expressions that is read, with its order of operators."""

from functools import cache
from typing import Final

from lark import Lark, Token, Tree, UnexpectedInput

from ...traces.errors import InputError, quote

_GRAMMAR: Final = r"""
    start: _item (";" _item)* ";"?
    _item: _CONSTRAINT? iff
    ?iff: imply | iff "<->" imply
    ?imply: either | imply "->" either | imply "<-" either -> implied
    ?either: both | either "\\/" both | either _XOR both -> xor
    ?both: relation | both "/\\" relation
    ?relation: span | span COMPARISON span | span _IN span -> member
    ?span: sum | sum ".." sum
    ?sum: product | sum "+" product | sum "-" product -> difference
    ?product: unary | product "*" unary | product DIVISION unary -> division
    ?unary: atom | "-" unary -> minus | _NOT unary -> negation
    ?atom: INT -> integer | NAME -> name | NAME "(" _items ")" -> call | "(" iff ")"
        | array | array "[" iff "]" -> access | "{" _items "}" -> members
        | "[|" _items ("|" _items)* "|]" -> array
    array: "[" _items "]"
    _items: (iff ("," iff)* ","?)?

    _CONSTRAINT.2: /constraint\b/
    _IN.2: /in\b/
    _NOT.2: /not\b/
    _XOR.2: /xor\b/
    DIVISION.2: /(div|mod)\b/
    COMPARISON: /<=|>=|==?|!=|<(?!-)|>|≤|≥|≠/
    NAME: /[A-Za-z_][A-Za-z0-9_]*(\[ *[0-9]+( *, *[0-9]+)* *\])?/
    INT: /[0-9]+/
    %ignore /\s+|%[^\n]*/
"""


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr")


def parse(text: str) -> list[Tree[Token]]:
    """One tree for each constraint."""
    try:
        return [item for item in _parser().parse(text).children if isinstance(item, Tree)]
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            raise InputError("it ends too early") from None
        rest = quote(text[error.pos_in_stream or 0 :], 20)
        raise InputError(f"it cannot be read from {rest} on") from None

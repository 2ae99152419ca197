"""The part of MiniZinc's expressions that is read, with its order of operators."""

import re
from functools import cache
from typing import Final

from lark import Lark, Token, Tree, UnexpectedInput

from ...traces.errors import InputError, quote

_GRAMMAR: Final = r"""
    start: _item (";" _item)* ";"?
    _item: _CONSTRAINT? iff
    ?iff: imply | iff "<->" imply
    ?imply: either | imply "->" either | imply _IF either -> implied
    ?either: both | either "\\/" both | either _XOR both -> xor
    ?both: relation | both "/\\" relation
    ?relation: span | span COMPARISON span | span _IN span -> member
    ?span: sum | sum ".." sum
    ?sum: product | sum "+" product | sum "-" product -> difference
    ?product: unary | product "*" unary | product DIVISION unary -> division
    ?unary: atom | "-" unary -> minus | _NOT unary -> negation
    ?atom: INT -> integer | NAME -> name | NAME "(" _items ")" -> call | "(" iff ")"
        | array | array "[" iff "]" -> access | "{" _items "}" -> members
        | "[|" row ("|" row)* "|]" -> matrix
    row: _items
    array: "[" _items "]"
    _items: (iff ("," iff)* ","?)?

    _CONSTRAINT.2: /constraint\b/
    _IF.2: /<-(?=[\s(])/
    _IN.2: /in\b/
    _NOT.2: /not\b/
    _XOR.2: /xor\b/
    DIVISION.2: /(div|mod)\b/
    COMPARISON: /<=|>=|==?|!=|<(?!-[^0-9])|>|≤|≥|≠/
    NAME: /[A-Za-z_][A-Za-z0-9_]*(\[ *[0-9]+( *, *[0-9]+)* *\])?/
    INT: /[0-9]+/
    %ignore /\s+/
"""
_HINTS: Final = {
    "%": "write mod for a remainder, and no comment",
    "<-": "write x < -y, or a <- b",
    r"\b[0-9]+ *[A-Za-z(]": "write a product as 2*x",
}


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
        at = error.pos_in_stream or 0
        rest = quote(text[at:], 20)
        near = text[max(at - 3, 0) : at + 2]
        hints = [f"; {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, near)]
        raise InputError(f"it cannot be read from {rest} on{''.join(hints[:1])}") from None

"""A log's own variables. Each is a function of earlier ones, so it takes no solution away."""

import re
from collections.abc import Mapping
from typing import Final

from ..errors import InputError, quote
from ..limits import UNBOUNDED
from ..literals import parse_integer, parse_literal, require_name
from ..records import Clause, Constraint, Linear, Var
from .literals import FALSE, NAME, TRUE, LiteralReader, is_named

_DEFINITION: Final = re.compile(rf"\s*({NAME})\s*(<->|<=>|=)(.*)")
_PRODUCT: Final = re.compile(rf"\s*+([-+])\s*+(?:([0-9]++)\s*+(?:\*\s*+({NAME}))?|({NAME}))\s*+")


def read_definition(
    text: str, literals: LiteralReader, prefix: str
) -> tuple[Var, list[Constraint]]:
    match = _DEFINITION.fullmatch(text)
    if match is None:
        raise InputError("a definition is written NAME <-> LITERALS, or NAME = A SUM")
    name, body = match[1], match[3].strip()
    require_name(name)
    if match[2] == "=":
        total = _sum(name, body, literals, prefix)
        return _spanning(name, total, literals.variables), [total]
    parts = [part for part in literals.read(body) if part != TRUE]
    if not body or not all(part == FALSE or is_named(part) for part in parts):
        raise InputError("a definition needs literals, all with names")
    clauses: list[tuple[str, ...]] = [(f"{name}<=0",)]
    if FALSE not in parts:
        clauses = [(f"{name}>=1", *(str(parse_literal(part).negation()) for part in parts))]
        clauses += [(f"{name}<=0", part) for part in parts]
    return Var(name, boolean=True), [Clause(f"{prefix}.{k}", c) for k, c in enumerate(clauses)]


def _spanning(name: str, total: Linear, variables: Mapping[str, Var]) -> Var:
    """With every value that the sum can have. Its own variable is the first of `total`."""
    lo = hi = -total.rhs
    for x, coef in zip(total.vars[1:], total.coefs[1:], strict=True):
        ranges = variables[str(x)].ranges() or [(0, 0)]
        ends = ranges[0][0], ranges[-1][1]
        if max(map(abs, ends)) >= UNBOUNDED:
            return Var(name, -UNBOUNDED, UNBOUNDED)
        lo, hi = lo + min(coef * end for end in ends), hi + max(coef * end for end in ends)
    return Var(name, lo, hi) if max(-lo, hi) < UNBOUNDED else Var(name, -UNBOUNDED, UNBOUNDED)


def _sum(name: str, body: str, literals: LiteralReader, label: str) -> Linear:
    text, at, terms, constant = (
        body if body.startswith(("-", "+")) else f"+{body}",
        0,
        {name: -1},
        0,
    )
    while at < len(text):
        match = _PRODUCT.match(text, at)
        if match is None:
            raise InputError(f"{quote(body)} is not a sum such as 2*x - y + 3")
        coef, written = parse_integer(match[1] + (match[2] or "1")), match[3] or match[4]
        if written is None:
            constant += coef
        else:
            x = literals.variable(written)
            terms[x] = terms.get(x, 0) + coef
        at = match.end()
    return Linear(label, tuple(terms), tuple(terms.values()), "==", -constant)

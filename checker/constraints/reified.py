"""`reified`: the literal is true exactly if the constraint holds; if half, only if it does."""

from collections.abc import Callable

from ...traces.constraints.reified import Reified
from ...traces.literals import parse_literal
from .. import constraints
from ..kernel.terms import Terms
from .facts import Source
from .formulas import Formulas
from .slots import constant, truth
from .values import Values, holds


def formula(reified: Reified, formulas: Formulas) -> str:
    lit = reified.lit
    condition = formulas.literal(parse_literal(lit)) if isinstance(lit, str) else str(lit).lower()
    inner = constraints.formula(reified.constraint, formulas)
    return f"({'=>' if reified.half else '='} {condition} {inner})"


def violation(reified: Reified, values: Values) -> str | None:
    lit = reified.lit
    if holds(parse_literal(lit), values) if isinstance(lit, str) else lit:
        fault = constraints.violation(reified.constraint, values)
        return None if fault is None else f"its literal is true, but {fault}"
    if reified.half or constraints.violation(reified.constraint, values) is not None:
        return None
    return f"its literal is false, but its {reified.constraint.type} holds"


def outline(reified: Reified) -> object:
    lit = parse_literal(reified.lit).canonical() if isinstance(reified.lit, str) else reified.lit
    return lit, reified.half, constraints.outline(reified.constraint)


def _source(reified: Reified, stated: Callable[..., str], terms: Terms) -> Source:
    """Each fact of the inner constraint holds, or else the literal is false."""
    source, lit = constraints.source_of(reified.constraint, terms), reified.lit
    is_false = truth(terms.atom(lit).negation()) if isinstance(lit, str) else constant(-int(lit))
    source.enclose(reified, stated, is_false)
    return source


Facts = _source

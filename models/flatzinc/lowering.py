"""From a formula to constraints of the trace format, with no new variables.

They are `linear` and `clause`, which a solver can take, wherever the formula has that shape.
"""

from collections.abc import Iterator

from ...traces.records import Clause, Constraint, Linear, Smt, Times
from .logic import Formula, Junction, Opaque, Relation, Stated, any_of, negation, spelled


def lowered(formula: Formula) -> Iterator[Constraint]:
    """Their ids are empty."""
    if isinstance(formula, Junction) and formula.op == "and":
        for part in formula.parts:
            yield from lowered(part)
    elif isinstance(formula, Stated):
        yield formula.record
    elif isinstance(formula, Junction):
        yield from _disjunction(formula.parts)
    elif isinstance(formula, Relation) and _is_linear(formula):
        yield _linear(formula, None)
    else:
        yield _product(formula) or as_smt(formula)


def _disjunction(parts: list[Formula]) -> Iterator[Constraint]:
    for guard, body in (parts, parts[::-1]) if len(parts) == 2 else ():
        if not (isinstance(body, Relation) and _is_linear(body)):
            continue
        is_sum = len(body.terms) > 1 or literal_of(body) is None
        if is_sum and (condition := literal_of(negation(guard))) is not None:
            yield _linear(body, condition)
            return
    literals = [literal for literal in map(literal_of, parts) if literal is not None]
    conjunctions = [part for part in parts if isinstance(part, Junction)]
    if len(literals) == len(parts):
        yield Clause("", tuple(literals))
    elif len(conjunctions) == 1 and len(literals) == len(parts) - 1:
        others = [part for part in parts if part is not conjunctions[0]]
        for part in conjunctions[0].parts:
            yield from lowered(any_of([*others, part]))
    else:
        yield as_smt(Junction("or", parts))


def _is_linear(relation: Relation) -> bool:
    return all(len(monomial) == 1 for monomial in relation.terms)


def _linear(relation: Relation, guard: str | None) -> Linear:
    terms, op, rhs = relation
    return Linear("", tuple(x for (x,) in terms), tuple(terms.values()), op, rhs, guard)  # type: ignore[arg-type]


def literal_of(formula: Formula) -> str | None:
    if not isinstance(formula, Relation) or not _is_linear(formula):
        return None
    terms, op, rhs = formula
    match sorted((coef, x) for (x,), coef in terms.items()):
        case [(1, x)]:
            return f"{x}{op}{rhs}"
        case [(-1, x)]:
            return f"{x}{'>=' if op == '<=' else op}{-rhs}"
        case [(-1, y), (1, x)] if op == "<=":
            return f"{x}-{y}<={rhs}"
    return None


def _product(formula: Formula) -> Times | None:
    if isinstance(formula, Relation) and formula.op == "==":
        match list(formula.terms.items()):
            case [((x, y), 1)]:
                return Times("", x, y, formula.rhs)
            case [((x, y), 1), ((result,), -1)] if formula.rhs == 0:
                return Times("", x, y, result)
    return None


def as_smt(formula: Formula) -> Smt:
    names: dict[str, None] = {}

    def text_of(part: Formula) -> str:
        if isinstance(part, Opaque):
            names.update(dict.fromkeys(part.names))
            return part.text
        if isinstance(part, Junction):
            return f"({part.op} {' '.join(map(text_of, part.parts))})"
        assert isinstance(part, Relation)
        products = []
        for monomial, coef in part.terms.items():
            names.update(dict.fromkeys(monomial))
            factors = [*([] if coef == 1 else [spelled(coef)]), *map(spelled, monomial)]
            products.append(f"(* {' '.join(factors)})" if factors[1:] else factors[0])
        total = f"(+ {' '.join(products)})" if products[1:] else products[0]
        function = {"<=": "<=", "==": "=", "!=": "distinct"}[part.op]
        return f"({function} {total} {spelled(part.rhs)})"

    text = text_of(formula)
    return Smt("", tuple(names), text)

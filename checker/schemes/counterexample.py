"""A scheme's refutation as a trace."""

from collections.abc import Iterator

from msgspec.structs import replace

from ...models.schemes.scheme import Among, is_literal
from ...models.schemes.symbols import Condition
from ...traces import Model
from ...traces.literals import Literal
from ...traces.records import Conflict, Constraint, Decide, Prop, Step, Var
from ..constraints.smt import term_value
from ..diagnosis.miniatures import Miniature
from .proving import Refutation, Values, constraint_of


def miniature_of(refutation: Refutation, kind: str, rule: str) -> Miniature:
    """Each task's window is its declared domain. Literals among the side conditions are decided."""
    stated, values = refutation.stated, refutation.values
    names = [task.name for task in stated.tasks]
    constraint = _with_sizes(constraint_of(kind, names), values)
    model = Model([*(Var(x, values[f"{x}.est"], values[f"{x}.lst"]) for x in names), constraint])
    true = [c for c in stated.given if isinstance(c, Among) or is_literal(c)]
    steps: list[Step] = [Decide(text) for c in true for text in _literals(c, values)]
    reason = tuple(text for condition in stated.reason for text in _literals(condition, values))
    if stated.conclusion is None:
        steps.append(Conflict(reason, (constraint.id,), rule))
    else:
        steps.append(
            Prop(next(_literals(stated.conclusion, values)), reason, (constraint.id,), rule)
        )
    return Miniature(model, steps, None)


def _with_sizes(constraint: Constraint, values: Values) -> Constraint:
    sizes: dict[str, object] = {}
    for name in ("durations", "demands", "capacity"):
        if (size := getattr(constraint, name, None)) is not None:
            sizes[name] = values[size] if isinstance(size, str) else tuple(values[x] for x in size)
    return replace(constraint, **sizes)


def _literals(condition: Condition, values: Values) -> Iterator[str]:
    if isinstance(condition, Among):
        x, allowed = condition.task.name, {term_value(v.known, values) for v in condition.values}
        yield from (f"{x}>={min(allowed)}", f"{x}<={max(allowed)}")
        yield from (f"{x}!={v}" for v in range(min(allowed), max(allowed)) if v not in allowed)
        return
    assert condition.relation is not None
    number, op = condition.relation
    bound = -term_value(number.known, values)
    (x, coef), *other = sorted(number.starts.items(), key=lambda item: -item[1])
    if coef < 0:
        op, bound = {"<=": ">=", ">=": "<="}.get(op, op), -bound
    yield str(Literal(x, other[0][0] if other else None, op, bound))

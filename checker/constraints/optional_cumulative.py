"""`optional_cumulative`: a `cumulative` in which a task that is absent demands nothing."""

from ...traces.constraints.optional_cumulative import OptionalCumulative
from ...traces.records import Cumulative
from . import cumulative
from .formulas import Formulas, all_of
from .presence import OptionalResource
from .values import Values, unordered, values_of

Facts = OptionalResource


def formula(constraint: OptionalCumulative, formulas: Formulas) -> str:
    starts, durations = (
        formulas.operands(constraint.starts),
        formulas.operands(constraint.durations),
    )
    demands, present = formulas.operands(constraint.demands), formulas.operands(constraint.present)
    used = [f"(ite (> {flag} 0) {r} 0)" for flag, r in zip(present, demands, strict=True)]
    fits = cumulative.fitting(starts, durations, used, formulas.operand(constraint.capacity))
    return all_of([fits, *[f"(>= {r} 0)" for r in demands]])


def violation(constraint: OptionalCumulative, values: Values) -> str | None:
    demands, present = values_of(constraint.demands, values), values_of(constraint.present, values)
    used = tuple([r if present[k] > 0 else min(r, 0) for k, r in enumerate(demands)])
    plain = Cumulative("", constraint.starts, constraint.durations, used, constraint.capacity)
    return cumulative.violation(plain, values)


def outline(constraint: OptionalCumulative) -> object:
    lists = constraint.starts, constraint.durations, constraint.demands, constraint.present
    return unordered(zip(*lists, strict=True)), constraint.capacity

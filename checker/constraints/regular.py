"""`regular`: the automaton accepts the values."""

from ...traces.constraints.regular import Regular
from .automaton import Layers, accepted, run
from .formulas import Formulas
from .values import Values, values_of

Facts = Layers


def formula(regular: Regular, formulas: Formulas) -> str:
    return accepted(regular, formulas.operands(regular.vars), "true")


def violation(regular: Regular, values: Values) -> str | None:
    return run(regular, values_of(regular.vars, values))[1]

"""`subcircuit`: the nodes that are not their own successors form one cycle, if there are any."""

from ...traces.constraints.subcircuit import Subcircuit
from .formulas import Formulas, number, tally
from .tour import Tour, cycle_of_length, fault_of_cycle
from .values import Values, values_of

Facts = Tour


def formula(subcircuit: Subcircuit, formulas: Formulas) -> str:
    successors, offset = formulas.operands(subcircuit.vars), subcircuit.offset
    moves = [f"(distinct {x} {number(offset + k)})" for k, x in enumerate(successors)]
    tests = [f"(ite {move} {number(offset + k)} " for k, move in enumerate(moves)]
    first = "".join(tests) + "0" + ")" * len(tests)
    return cycle_of_length(successors, offset, first, tally(moves))


def violation(subcircuit: Subcircuit, values: Values) -> str | None:
    successors, offset = values_of(subcircuit.vars, values), subcircuit.offset
    visited = [offset + k for k, successor in enumerate(successors) if successor != offset + k]
    return fault_of_cycle(successors, offset, visited)

"""`circuit`: the successors form one cycle through all the nodes, and none is its own."""

from ...traces.constraints.circuit import Circuit
from .formulas import Formulas, all_of, number
from .tour import Tour, cycle_of_length, fault_of_cycle
from .values import Values, values_of

Facts = Tour


def formula(circuit: Circuit, formulas: Formulas) -> str:
    successors, offset = formulas.operands(circuit.vars), circuit.offset
    moves = [f"(distinct {x} {number(offset + k)})" for k, x in enumerate(successors)]
    cycle = cycle_of_length(successors, offset, number(offset), number(len(successors)))
    return all_of([*moves, cycle])


def violation(circuit: Circuit, values: Values) -> str | None:
    successors, offset = values_of(circuit.vars, values), circuit.offset
    if len(successors) == 1:
        return "a single node makes no circuit"
    return fault_of_cycle(successors, offset, list(range(offset, offset + len(successors))))

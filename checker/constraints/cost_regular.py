"""`cost_regular`: the automaton accepts the values, at a cost that is the result."""

from ...traces.constraints.cost_regular import CostRegular
from .automaton import Layers, accepted, entry, run
from .formulas import Formulas, sum_of
from .values import Values, values_of, wrong_result

Facts = Layers


def formula(regular: CostRegular, formulas: Formulas) -> str:
    word = formulas.operands(regular.vars)
    total = sum_of([entry(regular.costs, f"q{k}", x) for k, x in enumerate(word)])
    return accepted(regular, word, f"(= {formulas.operand(regular.result)} {total})")


def violation(regular: CostRegular, values: Values) -> str | None:
    word = values_of(regular.vars, values)
    states, fault = run(regular, word)
    if fault is not None:
        return fault
    total = sum([regular.costs[states[k] - 1][symbol - 1] for k, symbol in enumerate(word)])
    return wrong_result(regular.result, total, values)

"""`seq_precede_chain`: a value above 1 is taken only after the one below it has been."""

from ...traces.constraints.seq_precede_chain import SeqPrecedeChain
from .chain import Chain
from .formulas import Formulas, all_of, letting
from .values import Values, value_of

Facts = Chain


def formula(chain: SeqPrecedeChain, formulas: Formulas) -> str:
    word = formulas.operands(chain.vars)
    highest = [("h0", "0")]
    highest += [(f"h{k + 1}", f"(ite (> {x} h{k}) {x} h{k})") for k, x in enumerate(word)]
    return letting(highest, all_of([f"(<= {x} (+ h{k} 1))" for k, x in enumerate(word)]))


def violation(chain: SeqPrecedeChain, values: Values) -> str | None:
    taken: set[int] = set()
    for operand in chain.vars:
        value = value_of(operand, values)
        if value > 1 and value - 1 not in taken:
            return f"{operand} is {value}, and nothing before it is {value - 1}"
        taken.add(value)
    return None

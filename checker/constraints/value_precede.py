"""`value_precede`: a value of the chain is taken only after the one before it has been."""

from itertools import pairwise

from ...traces.constraints.value_precede import ValuePrecede
from .chain import Chain
from .formulas import Formulas, all_of, letting, number
from .values import Values, values_of

Facts = Chain


def formula(precede: ValuePrecede, formulas: Formulas) -> str:
    word = formulas.operands(precede.vars)[::-1]
    pairs = []
    for earlier, later in pairwise(precede.chain):
        rest = [("ok", "true")]
        for x in word:
            first, second = f"(= {x} {number(earlier)})", f"(= {x} {number(later)})"
            rest.append(("ok", f"(and (not {second}) (or {first} ok))"))
        pairs.append(letting(rest, "ok"))
    return all_of(pairs)


def violation(precede: ValuePrecede, values: Values) -> str | None:
    first: dict[int, int] = {}
    for at, value in enumerate(values_of(precede.vars, values)):
        first.setdefault(value, at)
    for earlier, later in pairwise(precede.chain):
        if later in first and first.get(earlier, first[later]) >= first[later]:
            return f"{precede.vars[first[later]]} is {later}, and nothing before it is {earlier}"
    return None

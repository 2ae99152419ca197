"""`bin_packing_load`: each item goes into a bin, whose load is the weight in it."""

from ...traces.constraints.bin_packing_load import BinPackingLoad
from .formulas import Formulas, all_of, number, sum_of
from .occupancy import Occupancy
from .values import Values, unordered, value_of, values_of

Facts = Occupancy


def formula(packing: BinPackingLoad, formulas: Formulas) -> str:
    bins, first = formulas.operands(packing.bins), packing.offset
    terms = [f"(<= {number(first)} {x} {number(first + len(packing.loads) - 1)})" for x in bins]
    for k, load in enumerate(formulas.operands(packing.loads)):
        items = zip(bins, packing.weights, strict=True)
        weights = [f"(ite (= {x} {number(first + k)}) {number(w)} 0)" for x, w in items]
        terms.append(f"(= {load} {sum_of(weights)})")
    return all_of(terms)


def violation(packing: BinPackingLoad, values: Values) -> str | None:
    held = [0] * len(packing.loads)
    for operand, weight in zip(packing.bins, packing.weights, strict=True):
        at = value_of(operand, values) - packing.offset
        if not 0 <= at < len(held):
            return f"there is no bin {at + packing.offset}"
        held[at] += weight
    for at, load in enumerate(values_of(packing.loads, values)):
        if load != held[at]:
            return f"bin {at + packing.offset} holds {held[at]}, and its load is {load}"
    return None


def outline(packing: BinPackingLoad) -> object:
    items = unordered(zip(packing.bins, packing.weights, strict=True))
    return packing.loads, items, packing.offset

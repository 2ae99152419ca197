"""Draws of `bin_packing_load`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.bin_packing_load import BinPackingLoad
from ....traces.records import Var
from ..drawing import pick, shuffled
from ..parts import (
    indexed,
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> BinPackingLoad:
    bins, items = pick(draw, (2, 3, 2, 1, 0)), pick(draw, (3, 2, 3, 4, 1, 0))
    both = shuffled(draw, several(draw, over, bins + items))
    weights = tuple(pick(draw, (1, 2, 1, 3, 0)) for _ in range(items))
    offset = pick(draw, (0, 1, -1))
    return BinPackingLoad(name, tuple(both[:bins]), tuple(both[bins:]), weights, offset)


def in_minizinc(c: BinPackingLoad) -> str:
    if not (c.loads and c.bins):
        return "false" if c.bins else f"forall(load in {listed([0, *c.loads])})(load = 0)"
    return f"bin_packing_load({indexed(c.loads, c.offset)}, {listed(c.bins)}, {listed(c.weights)})"

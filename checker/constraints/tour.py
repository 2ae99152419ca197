"""What `circuit` and `subcircuit` share."""

from collections.abc import Callable
from typing import Any, Final

from ..kernel.terms import Terms
from .facts import (
    Fact,
    Source,
    require,
    require_distinct,
    some_slot,
)
from .formulas import all_of, letting, looked_up
from .permutation import Permutation, in_range


def cycle_of_length(successors: list[str], offset: int, start: str, length: str) -> str:
    """They are a permutation, and the way from `start` does not return in fewer steps."""
    count = len(successors)
    walk = [("length", length), ("p0", start)]
    walk += [(f"p{k}", looked_up(f"p{k - 1}", offset, successors, "p0")) for k in range(1, count)]
    away = all_of([f"(=> (< {k} length) (distinct p{k} p0))" for k in range(1, count)])
    distinct = f"(distinct {' '.join(successors)})" if count > 1 else "true"
    return all_of([*in_range(successors, offset), distinct, letting(walk, away)])


def fault_of_cycle(successors: list[int], offset: int, nodes: list[int]) -> str | None:
    """Unless the successors lead once round all of these nodes."""
    following = {offset + k: successor for k, successor in enumerate(successors)}
    left, at = set(nodes), nodes[0] if nodes else offset
    while left:
        if following[at] not in left:
            return f"{at} leads to {following[at]}, which is no node that is still to be visited"
        at = following[at]
        left.remove(at)
        if at == nodes[0] and left:
            return f"the cycle through {at} leaves out {min(left)}"
    return None


class Tour(Source):
    """The kinds are `hall`, as for any permutation, and `cut` [j, i, nodes]: where j is not among
    i and the nodes, one of those leads elsewhere, unless i or j stays out of the cycle."""

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        super().__init__(record, formula, terms)
        loops: bool = record.type == "subcircuit"
        self.successors: Final = Permutation(self.slots(record.vars), record.offset, loops)

    def state_basics(self) -> list[Fact]:
        return self.successors.basics()

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        successors = self.successors
        if kind == "hall":
            return successors.hall(numbers)
        require_distinct(numbers)
        require(len(numbers) > 1 and numbers[0] < len(successors.slots))
        escapes = successors.leaving(numbers[1:], set(numbers[1:]))
        if successors.loops:
            escapes += [successors.slots[k].equals(successors.offset + k) for k in numbers[:2]]
        return some_slot(escapes)

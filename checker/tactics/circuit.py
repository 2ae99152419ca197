"""Hall sets, sets of nodes with no way out, and a tour for a witness."""

from random import Random
from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.tour import Tour
from ..kernel.terms import EQ, Atom
from .domains import allowed_mask, fixing, hole, lowest, members
from .pairing import Pairing, reach, reaching
from .tactic import Global
from .work import Work

_TRIES: Final = 40


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Tour)
        self._slots: Final = source.successors.slots
        self._offset: Final = source.successors.offset
        self._loops: Final = source.successors.loops
        self._at: Final = {slot.term: k for k, slot in enumerate(self._slots) if slot.term}

    def _refute_arcs(self, work: Work) -> bool:
        """Most steps name a few fixed arcs, which meet in one node or close a cycle."""
        leads: dict[int, int] = {}
        for atom in work.goal.atoms:
            if atom.op != EQ or atom.term not in self._at:
                return False
            leads[self._at[atom.term]] = atom.value - self._offset
        nodes = set(leads.values())
        if len(nodes) < len(leads):
            return work.refute(Choice(self.source, "hall", [len(leads), *leads, *nodes]))
        outside = [node for node in range(len(self._slots)) if node not in leads]
        closed = bool(outside and leads) and nodes == leads.keys()
        return closed and work.refute(Choice(self.source, "cut", [outside[0], *leads]))

    def refute(self, work: Work) -> bool:
        if self._refute_arcs(work):
            return True
        arcs = self._arcs(work)
        pairing = Pairing(arcs, [])
        if pairing.crowd:
            return work.refute(Choice(self.source, "hall", pairing.hall_numbers()))
        needed = _needed(arcs)
        if not needed:
            return False
        start = lowest(needed)
        cut_off = needed & ~reaching(arcs, start)
        start = lowest(cut_off) if cut_off else start
        trap = reach(arcs, start)
        return bool(needed & ~trap) and work.refute(self._cut(start, trap, needed))

    def prune(self, work: Work) -> bool:
        arcs = self._arcs(work)
        pairing, needed = Pairing(arcs, []), _needed(arcs)
        if pairing.crowd:
            return self.refute(work)
        for position, node, numbers in pairing.useless():
            choice = Choice(self.source, "hall", numbers)
            work.derive(hole(self._slots[position], self._offset + node), choice)
        for start in members(needed):  # a path of fixed successors must not close too soon
            end, path = start, 1 << start
            while arcs[end] & (arcs[end] - 1) == 0 and not arcs[end] & path:
                end, path = lowest(arcs[end]), path | arcs[end]
            if arcs[end] >> start & 1 and needed & ~path:
                closing = hole(self._slots[end], self._offset + start)
                work.derive(closing, self._cut(start, path, needed))
        return False

    def guess(self, work: Work) -> list[Atom]:
        """Join the cycles of a matching. Where that gets stuck, force an arc and match again."""
        arcs, random = self._arcs(work), Random(work.effort)
        nodes = list(range(len(arcs)))
        for _ in range(_TRIES * (1 + work.effort)):
            pairing = Pairing(arcs, nodes)
            if pairing.crowd or work.is_late():
                break
            nodes = pairing.nodes
            cycles = _joined(arcs, nodes)
            if len(cycles) < 2:
                return fixing(work, self._slots, [self._offset + node for node in nodes])
            cycle = random.choice(cycles)
            exits = [(i, j) for i in members(cycle) for j in members(arcs[i] & ~cycle)]
            if exits:
                i, j = random.choice(exits)
                nodes[nodes.index(j)], nodes[i] = -1, j
        return []

    def _arcs(self, work: Work) -> list[int]:
        arcs = [allowed_mask(work, slot, self._offset, len(self._slots)) for slot in self._slots]
        return arcs if self._loops else [mask & ~(1 << k) for k, mask in enumerate(arcs)]

    def _cut(self, start: int, trap: int, needed: int) -> Choice:
        others = members(trap & ~(1 << start))
        return Choice(self.source, "cut", [lowest(needed & ~trap), start, *others])


def _needed(arcs: list[int]) -> int:
    """The nodes that must be on the cycle."""
    return sum([1 << k for k, mask in enumerate(arcs) if not mask >> k & 1])


def _joined(arcs: list[int], nodes: list[int]) -> list[int]:
    """Exchanges successors between cycles while it can, and returns those that are left."""
    cycles: list[int] = []
    successors, seen, needed = [1 << node for node in nodes], 0, _needed(arcs)
    for start, node in enumerate(nodes):
        if node != start and not seen >> start & 1:
            cycle = reach(successors, start)
            seen |= cycle
            if cycle & needed:
                cycles.append(cycle)
            else:
                for k in members(cycle):
                    nodes[k] = k
    apart: list[int] = []
    while cycles:
        cycle = cycles.pop()
        for at, other in enumerate(cycles):
            if _exchange(arcs, nodes, cycle, other):
                cycles[at] |= cycle
                break
        else:
            apart.append(cycle)
    return apart


def _exchange(arcs: list[int], nodes: list[int], one: int, other: int) -> bool:
    others = members(other)
    for i in members(one):
        for j in others:
            if arcs[i] >> nodes[j] & 1 and arcs[j] >> nodes[i] & 1:
                nodes[i], nodes[j] = nodes[j], nodes[i]
                return True
    return False

"""Each side mirrors the other, and a matching is a witness."""

from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.inverse import Facts
from ..kernel.terms import Atom
from .domains import allowed_mask, fixing, hole, lowest, members
from .pairing import Pairing
from .tactic import Global
from .work import Work


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Facts)
        self._sides: Final = source.sides

    def refute(self, work: Work) -> bool:
        arcs = self._arcs(work)
        for side in range(2):
            for i, mask in enumerate(arcs[side]):
                rest = mask
                while rest and not arcs[1 - side][lowest(rest)] >> i & 1:
                    rest &= rest - 1
                if not rest:
                    return work.refute(Choice(self.source, "mirror", [side, i, *members(mask)]))
        for side in range(2):
            pairing = Pairing(arcs[side], [])
            if pairing.crowd:
                return work.refute(Choice(self.source, "hall", [side, *pairing.hall_numbers()]))
        return False

    def prune(self, work: Work) -> bool:
        arcs = self._arcs(work)
        for side, own in enumerate(self._sides):
            for i, mask in enumerate(arcs[side]):
                for j in members(mask):
                    if not arcs[1 - side][j] >> i & 1:
                        choice = Choice(self.source, "mirror", [side, i, j])
                        work.derive(hole(own.slots[i], own.offset + j), choice)
        pairing, own = Pairing(self._arcs(work)[0], []), self._sides[0]
        if pairing.crowd:
            return self.refute(work)
        for i, j, numbers in pairing.useless():
            work.derive(
                hole(own.slots[i], own.offset + j), Choice(self.source, "hall", [0, *numbers])
            )
        return False

    def guess(self, work: Work) -> list[Atom]:
        pairing, own = Pairing(self._arcs(work)[0], []), self._sides[0]
        values = [] if pairing.crowd else [own.offset + node for node in pairing.nodes]
        atoms = fixing(work, own.slots, values)
        for i, j in enumerate(pairing.nodes if values else values):
            atoms += fixing(work, [self._sides[1].slots[j]], [self._sides[1].offset + i])
        return atoms

    def _arcs(self, work: Work) -> list[list[int]]:
        return [
            [allowed_mask(work, slot, side.offset, len(side.slots)) for slot in side.slots]
            for side in self._sides
        ]

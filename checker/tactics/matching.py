"""A matching gives every slot a value of its own, or shows a Hall set: too few values for some."""

from typing import Final

from ..constraints.slots import Slot
from .work import Work


class Matching:
    """`owners` has each matched value's position. After a failure, `crowd` has the positions that
    all lie among the values in `wanted`."""

    def __init__(self, work: Work) -> None:
        self._work: Final = work
        self._slots: Final[dict[int, Slot]] = {}
        self.owners: Final[dict[int, int]] = {}
        self.crowd: list[int] = []
        self.wanted: dict[int, int] = {}  # each value, by which position

    def add(self, position: int, slot: Slot) -> bool:
        """For a slot with both bounds."""
        self._slots[position] = slot
        work, owners = self._work, self.owners
        held: dict[int, int] = {}
        self.crowd, self.wanted = [position], {}
        for asking in self.crowd:
            own = self._slots[asking]
            value, last = work.least(own) or 0, work.most(own) or 0
            has_holes = own.term is not None and bool(own.term.barred or work.goal.rooted)
            while value <= last:
                if value not in self.wanted:
                    self.wanted[value] = asking
                    if value not in owners:
                        self._pass_on(value, held)
                        return True
                    held[owners[value]] = value
                    self.crowd.append(owners[value])
                value = work.next(own, value + 1) if has_holes else value + 1
        return False

    def _pass_on(self, free: int, held: dict[int, int]) -> None:
        value: int | None = free
        while value is not None:
            self.owners[value] = self.wanted[value]
            value = held.get(self.wanted[value])

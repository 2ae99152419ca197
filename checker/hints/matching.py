"""Hints for variables that must all differ."""

from ...traces.records import Operand
from ..trusted.lemmas import CountingLemma, Pigeonhole
from .reasoning import Reasoning
from .windows import EmptiedError, Windows


class Matching(Reasoning):
    """A matching gives every variable a value of its own, or shows a set that has too few."""

    def __init__(self, lemmas: dict[CountingLemma, None], operands: dict[int, Operand]) -> None:
        super().__init__(lemmas)
        self._operands = operands

    def narrow(self, windows: Windows) -> None:
        self._match(windows)

    def fix(self, windows: Windows) -> None:
        for value, position in self._match(windows).items():
            windows.at_least(self._operands[position], value)
            windows.at_most(self._operands[position], value)

    def _match(self, windows: Windows) -> dict[int, int]:
        """Each matched value's position. Of a wide domain, one value for each variable will do."""
        domains = {
            position: self._first_values(x, windows) for position, x in self._operands.items()
        }
        owners: dict[int, int] = {}
        for position in domains:
            self._augment(position, domains, owners)
        return owners

    def _first_values(self, x: Operand, windows: Windows) -> list[int]:
        """A loop, since mypyc would make a whole list of a generator expression."""
        values: list[int] = []
        value = windows.lo[x]
        while value <= windows.hi[x] and len(values) < len(self._operands):
            if value not in windows.holes[x]:
                values.append(value)
            value += 1
        return values

    def _augment(self, root: int, domains: dict[int, list[int]], owners: dict[int, int]) -> None:
        wanted_by: dict[int, int] = {}
        held: dict[int, int] = {}
        queue = [root]
        for position in queue:
            for value in domains[position]:
                if value in wanted_by:
                    continue
                wanted_by[value] = position
                if value in owners:
                    held[owners[value]] = value
                    queue.append(owners[value])
                    continue
                passed: int | None = value
                while passed is not None:
                    owners[passed] = wanted_by[passed]
                    passed = held.get(wanted_by[passed])
                return
        self.note(Pigeonhole(tuple(queue), tuple(wanted_by)))
        raise EmptiedError

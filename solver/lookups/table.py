"""`table`: a value stays while some row has it and all that row's other values are possible."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.ints import Groups, filled
from ..engine.lines import Lines
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step
from ..engine.terms import Term


class Table(Propagator):
    """A *slot* is a column with one of its values. It remembers the row that last supported it."""

    def __init__(
        self, problem: Problem, columns: list[Term], rows: list[tuple[int, ...]], cited: bytes
    ) -> None:
        super().__init__(problem.causes)
        slots: dict[tuple[int, int], int] = {}
        self._width: Final[i64] = len(columns)
        self._cells: Final = vec[i64](
            [slots.setdefault(cell, len(slots)) for row in rows for cell in enumerate(row)]
        )
        self._gone: Final = vec[i64]([problem.differs(columns[k], value) for k, value in slots])
        self._places: Final = Groups(self._cells, len(slots))
        self._supports: Final = vec[i64](
            [self._row_at(self._places.first[slot]) for slot in range(len(slots))]
        )
        self._named_in: Final = filled(len(slots), 0)
        self._explanations: i64 = 0
        self._cited: Final = cited
        for x in columns:
            problem.watch(x, self, True)

    def _row_at(self, place: i64) -> i64:
        """A row is known by its first cell."""
        cell = self._places.members[place]
        return cell - cell % self._width

    def propagate(self) -> bool:
        for slot in range(len(self._gone)):
            kept = self.trail.is_true(self._gone[slot]) or self._is_supported(slot)
            if not (kept or self.set(self._gone[slot], slot)):
                return False
        return True

    def _is_supported(self, slot: i64) -> bool:
        if self._is_possible(self._supports[slot]):
            return True
        for place in range(self._places.first[slot], self._places.first[slot + 1]):
            row = self._row_at(place)
            if self._is_possible(row):
                self._supports[slot] = row
                return True
        return False

    def _is_possible(self, row: i64) -> bool:
        for cell in range(row, row + self._width):
            if self.trail.is_true(self._gone[self._cells[cell]]):
                return False
        return True

    def explain(self, step: Step) -> None:
        """For each row with this value, one of its values that had gone."""
        self._explanations += 1
        for place in range(self._places.first[step.why], self._places.first[step.why + 1]):
            slot = self._culprit(self._row_at(place), step.before)
            if self._named_in[slot] != self._explanations:
                self._named_in[slot] = self._explanations
                step.reason.push(self._gone[slot])

    def _culprit(self, row: i64, before: i64) -> i64:
        """One that the reason has already, or else the one that went first."""
        culprit: i64 = 0
        for cell in range(row, row + self._width):
            slot = self._cells[cell]
            if self._named_in[slot] == self._explanations:
                return slot
            if self.trail.is_true(self._gone[slot]):
                position = self.trail.position_of(self._gone[slot])
                if position < before:
                    culprit, before = slot, position
        return culprit

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)

"""The confirmed lines of a run, as premises of later ones."""

from typing import Final

from ..kernel.earlier_lines import EarlierLines
from ..kernel.log import LogKernel, Step

_MAX_LITERALS: Final = 12_000_000  # beyond which the older half of the lines is dropped
_MAX_LEARNED: Final = 200_000


class Premises:
    """`learned` has those that no one constraint implies, which a solver would not find again."""

    def __init__(self, kernel: LogKernel) -> None:
        self.learned: Final[list[Step]] = []
        self._kernel: Final = kernel
        self._steps: list[Step] = []
        self._size = 0
        self._solver: EarlierLines | None = None
        self._given = 0  # steps that it has

    def add(self, step: Step, is_learned: bool) -> None:
        self._steps.append(step)
        self._size += len(step.atoms)
        if is_learned and len(self.learned) < _MAX_LEARNED:
            self.learned.append(step)
        if self._size > _MAX_LITERALS:
            self._steps = self._kernel.blocks + self._steps[len(self._steps) // 2 :]
            self._size = sum([len(kept.atoms) for kept in self._steps])
            self._solver, self._given = None, 0

    def solver(self) -> EarlierLines:
        """PySAT gets the lines only when it is first asked."""
        solver = self._solver
        if solver is None:
            solver = self._solver = EarlierLines(self._kernel)
        for index in range(self._given, len(self._steps)):
            solver.add(self._steps[index])
        self._given = len(self._steps)
        return solver

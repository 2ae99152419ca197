"""Explanations that a conflict analysis used, but did not print.

Chuffed passes over a literal that has the same reason as the one before it, such as `y!=3` after
`z!=3`, both from `x==3`. So the reason is that of a printed line, and one constraint confirms it.
"""

from typing import Final

from ..kernel.log import LogKernel, Step
from ..kernel.terms import Atom
from ..tactics.prover import Effort, Tactics
from .neighbours import Neighbours

_MAX_MISSING: Final = 60  # atoms
_FEW: Final = 4  # variables of a constraint that is cheap to propagate
_MAX_GROUPS: Final = 3
_MAX_REMEMBERED: Final = 300_000


class Omissions:
    def __init__(self, kernel: LogKernel, tactics: Tactics, neighbours: Neighbours) -> None:
        self._kernel: Final = kernel
        self._tactics: Final = tactics
        self._neighbours: Final = neighbours
        self._known: Final[dict[tuple[Atom, Atom], Step | None]] = {}

    def restored(self, premises: list[Step], missing: list[Atom]) -> list[Step]:
        """The premises, each with a reason of one atom followed by what else that explains."""
        if len(missing) > _MAX_MISSING:
            return premises
        steps: list[Step] = []
        wanted, needed = set(missing), []
        for premise in premises:
            steps.append(premise)
            for atom in premise.atoms:
                if atom in wanted:
                    wanted.remove(atom)
                    needed.append(atom)
            if len(premise.atoms) == 2 and premise.lit is not None:
                for atom in needed:
                    step = self._explanation(premise.atoms[0], atom)
                    if step is not None:
                        steps.append(step)
        return steps

    def _explanation(self, reason: Atom, atom: Atom) -> Step | None:
        if (reason, atom) not in self._known:
            if len(self._known) >= _MAX_REMEMBERED:
                self._known.clear()
            self._known[reason, atom] = self._confirmed(reason, atom)
        return self._known[reason, atom]

    def _confirmed(self, reason: Atom, atom: Atom) -> Step | None:
        if reason.term is atom.term:  # the kernel compares bounds by itself
            return None
        step = Step([reason, atom.negation()], atom, self._kernel.stage, None)
        for group in self._neighbours.covering([reason.term.x, atom.term.x])[:_MAX_GROUPS]:
            self._tactics.effort = Effort.QUICK if len(group.names) > _FEW else Effort.PROPAGATE
            if self._kernel.by_constraints(step, group.ids, -1):
                return step
        return None

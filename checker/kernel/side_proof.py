"""A line of a log follows from a solver's trace, or from the whole model.

The trace is replayed beside the log, on the same model, and under the five rules of any trace. It
assumes no bound on the objective: a line's bound becomes one more of its atoms.
"""

from typing import Final

from ...traces import records
from ..constraints.facts import require
from .log import LogKernel, Step
from .replay import Line, Replay
from .terms import NOW, Atom


class SideProof:
    """`replay` must be new, and be of the log's model."""

    def __init__(self, kernel: LogKernel, replay: Replay) -> None:
        require(replay.model is kernel.replay.model, "a side proof must be of the log's model")
        self.replay: Final = replay
        self._kernel: Final = kernel
        self._atoms: Final[dict[Atom, Atom]] = {}
        self._exported = 0  # entries of its root
        self.blocks = 0  # how many of the log's blocks it may rest on

    def add_premise(self, name: str, premise: Step) -> None:
        require(premise.is_confirmed, "a premise must be confirmed")
        self.blocks = max(self.blocks, premise.stage.blocks)
        self.replay.sources.add_nogood(name, self._own(premise))

    def follow(self, steps: list[object]) -> None:
        """Only steps that assume nothing."""
        for step in steps:
            allowed = isinstance(step, Line | records.Learn | records.Forget | records.Factor)
            require(allowed, "a side proof may only explain and learn")
        self.replay.run([(1, steps)])

    def confirm(self, step: Step) -> bool:
        """If it follows as a nogood would, at this point of the trace."""
        if not self._may_confirm(step):
            return False
        follows = self.replay.premises.refute(self._own(step), [])
        self.replay.premises.lemmas.clear()
        if follows:
            self._kernel.confirm(step)
        return bool(follows)

    def confirm_by(self, step: Step, names: tuple[str, ...]) -> bool:
        """If these constraints and premises imply it, with the root."""
        if self._may_confirm(step) and self.replay.proves(names, self._own(step), NOW):
            self._kernel.confirm(step)
        return step.is_confirmed

    def export_facts(self) -> list[Atom]:
        """Add its new root facts to the log's, and return them."""
        if self.replay.doubted:
            return []
        terms, entries = self._kernel.replay.terms, self.replay.trail.entries
        facts = [terms.atom_of(entry.atom.literal()) for entry in entries[self._exported :]]
        self._exported = len(entries)
        facts = [fact for fact in facts if not fact.is_true()]
        for fact in facts:
            self._kernel.add_fact(fact)
        return facts

    def _may_confirm(self, step: Step) -> bool:
        return not self.replay.doubted and step.by is None and self.blocks <= step.stage.blocks

    def _own(self, step: Step) -> list[Atom]:
        bound = step.stage.bound
        own = []
        for atom in step.atoms if bound is None else [*step.atoms, bound]:
            if atom not in self._atoms:
                self._atoms[atom] = self.replay.terms.atom_of(atom.literal())
            own.append(self._atoms[atom])
        return own

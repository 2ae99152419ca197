"""A resource on which only the tasks that are known to be present count."""

from typing import Final

from ..constraints.facts import Source
from ..constraints.presence import OptionalResource
from ..constraints.slots import Slot
from ..kernel.terms import Atom
from .domains import some_value
from .resources.tactic import OnResource
from .resources.timeline import Timeline
from .work import Work, at_least, at_most


class Own(OnResource):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, OptionalResource)
        self.present: Final = source.present

    def look_harder(self, work: Work) -> bool:
        """A task that does not fit is absent."""
        if super().look_harder(work):
            return True
        for flag in self._open(work):
            atom = at_least(flag, 1)
            if atom is not None:
                work.goal.suppose(atom)
                if not self.refute(work):
                    work.goal.retract()
        return False

    def guess(self, work: Work) -> list[Atom]:
        return self.absences(work) or super().guess(work)

    def branch(self, work: Work) -> list[Atom]:
        absent = self.absences(work)
        return [absent[0], absent[0].negation()] if absent else super().branch(work)

    def absences(self, work: Work) -> list[Atom]:
        return [a for a in [at_most(flag, 0) for flag in self._open(work)] if a is not None]

    def is_present(self, work: Work, position: int) -> bool:
        return (work.least(self.present[position]) or 0) > 0

    def _open(self, work: Work) -> list[Slot]:
        unsure = [flag for k, flag in enumerate(self.present) if not self.is_present(work, k)]
        return [flag for flag in unsure if some_value(work, flag, [(1, None)]) is not None]

    def _timeline(self, work: Work, positions: list[int]) -> Timeline | None:
        return super()._timeline(work, [k for k in positions if self.is_present(work, k)])

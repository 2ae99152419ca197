"""The general tactic, and how a source gets its own."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Final

from ..constraints.clause import Nogood
from ..constraints.facts import Choice, Source
from ..kernel.terms import Atom, Term
from .cases import propagate
from .work import Work

_FEW_FOR_Z3: Final = 3  # variables


class Tactic:
    """A method that returns True has closed the goal's last case, and must do no more."""

    def __init__(self, source: Source) -> None:
        self.source: Final = source
        self.basics: Final = [Choice(source, "basic", [k]) for k in range(len(source.basics()))]
        self.whole: Final = Choice(source, "whole", [])
        self._terms: list[Term] | None = None

    def terms(self) -> list[Term]:
        """Its variables, and the edges that its basic facts speak of."""
        if self._terms is None:
            own = [self.source.terms.variable(x) for x in self.source.constraint().names()]
            own += [
                s.term for fact in self.source.basics() for s in fact.slots if s.term is not None
            ]
            self._terms = list(dict.fromkeys(own))
        return self._terms

    def refute(self, work: Work) -> bool:
        """A quick try, which settles most steps."""
        for choice in self.basics:
            if work.refute(choice):
                return True
        return False

    def narrow(self, work: Work) -> bool:
        """One round of propagation."""
        for index, fact in enumerate(self.source.basics()):
            if propagate(work, self.basics[index], fact):
                return True
        return False

    def look_harder(self, work: Work) -> bool:
        """Dearer propagation, for when `narrow` finds nothing."""
        return False

    def propagates(self) -> bool:
        """Whether a search with this tactic has any hope."""
        return bool(self.basics)

    def guess(self, work: Work) -> list[Atom]:
        """What to suppose next on the way to a witness; nothing once it has had its say."""
        return []

    def branch(self, work: Work) -> list[Atom]:
        """A decision, and what to suppose instead if it fails; nothing if any will do."""
        return []

    def for_z3(self, work: Work) -> list[Choice]:
        """What z3 should get first, where the whole formula may be too much for it."""
        return [self.whole]

    def is_hard_for_z3(self, work: Work) -> bool:
        return False


def tactic_of(source: Source) -> Tactic:
    tactic = source.notes
    if not isinstance(tactic, Tactic):
        own = Tactic if isinstance(source, Nogood) else own_tactic(source.constraint().type)
        tactic = source.notes = own(source)
    return tactic


@cache
def own_tactic(kind: str) -> type[Tactic]:
    name = f"lcgcheck.checker.tactics.{kind}"
    own: type[Tactic] = Tactic if find_spec(name) is None else import_module(name).Own
    return own


class Positional(Tactic):
    """For a constraint with an operand at each position, and with the fact `part`."""

    def __init__(self, source: Source, operands: tuple[str | int, ...]) -> None:
        super().__init__(source)
        self.slots: Final = source.slots(operands)
        self.at: Final[dict[str, list[int]]] = {}
        constants = [i for i, x in enumerate(operands) if isinstance(x, int)]
        for position, x in enumerate(operands):
            if isinstance(x, str):
                self.at.setdefault(x, []).append(position)
        repeated = [i for places in self.at.values() if places[1:] for i in places]
        booleans = [i for i, s in enumerate(self.slots) if s.term and s.term.boolean]
        self._visits: Final = [0] * len(operands)  # the last call of `touched` to meet each
        self._visit = 0
        self._always: Final = constants + repeated + booleans

    def touched(self, work: Work) -> list[int]:
        """The positions that the goal says anything about."""
        found: list[int] = []
        self._visit += 1
        last: Term | None = None
        for atom in work.goal.atoms:
            term = atom.term
            if term is not last:
                last = term
                self._add(self.at.get(term.x), found)
                if term.y is not None:
                    self._add(self.at.get(term.y), found)
        self._add(self._always, found)
        return found

    def _add(self, positions: list[int] | None, found: list[int]) -> None:
        if positions is not None:
            for position in positions:
                if self._visits[position] != self._visit:
                    self._visits[position] = self._visit
                    found.append(position)

    def involved(self, work: Work) -> list[int]:
        """Those, and the ones that a source of another kind speaks of."""
        others = [tactic_of(s) for s in work.goal.sources[:-1] if s is not self.source]
        tied = [t.x for other in others if not isinstance(other, Positional) for t in other.terms()]
        return sorted({*self.touched(work), *[i for x in tied for i in self.at.get(x, _NONE)]})

    def has_edges(self, work: Work) -> bool:
        return any(atom.term.y is not None and atom.term.x in self.at for atom in work.goal.atoms)

    def cliques(self, work: Work) -> list[list[int]]:
        """The positions that edges tie to most of the others, if there are such."""
        ties: dict[str, set[str]] = {}
        for term in [atom.term for atom in work.goal.atoms]:
            if term.y is not None and term.x in self.at and term.y in self.at:
                ties.setdefault(term.x, set()).add(term.y)
                ties.setdefault(term.y, set()).add(term.x)
        tied = [self.at[x][0] for x, others in ties.items() if 2 * len(others) >= len(ties)]
        return [tied] if len(tied) > 1 else []

    def propagates(self) -> bool:
        return True

    def for_z3(self, work: Work) -> list[Choice]:
        return [Choice(self.source, "part", self.involved(work))]

    def is_hard_for_z3(self, work: Work) -> bool:
        return len(self.involved(work)) > 3


_NONE: Final[list[int]] = []


class Global(Tactic):
    """For a constraint whose facts must be chosen, and refute all values that break it."""

    def narrow(self, work: Work) -> bool:
        return self.refute(work) or super().narrow(work) or self.prune(work)

    def prune(self, work: Work) -> bool:
        """What `narrow` does beyond `refute` and the basic facts."""
        return False

    def shave(self, work: Work, atom: Atom | None) -> None:
        """Derive the atom, if `refute` rules out its negation."""
        if atom is not None:
            work.goal.suppose(atom.negation())
            if not self.refute(work):
                work.goal.retract()

    def propagates(self) -> bool:
        return True

    def is_hard_for_z3(self, work: Work) -> bool:
        return len(self.terms()) > _FEW_FOR_Z3

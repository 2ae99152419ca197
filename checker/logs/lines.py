"""The lines of a log while they are checked. Equal lines are one object, and so are equal atoms."""

from typing import Final

from ...traces.logs.statements import AS_NOGOOD, Explanation
from ..kernel.log import NUMBERED, Step
from ..kernel.terms import GE, LE, NE, Atom, Term, Terms

NEW: Final = 0
CONFIRMED: Final = 1
PENDING: Final = 2
REFUTED: Final = 3
UNDECIDED: Final = 4
UNJUDGED: Final = 5  # it has a literal with no name, or with a number that could not be resolved

_LEARNED: Final = ("nogood", "learned", "learnt")


class Counter:
    """How many lines of one rule followed from the same thing."""

    def __init__(self, rule: str, need: str, label: str, constraint: str) -> None:
        self.rule: Final = rule
        self.need: Final = need
        self.label: Final = label
        self.constraint: Final = constraint
        self.count = 0
        self.is_noted = False  # whether the numbers of its lines are wanted


class Line:
    """`places` are the numbers of the lines with this text that are not yet counted."""

    def __init__(self, said: Explanation) -> None:
        self.said: Final = said
        self.is_nogood: Final = said.form == AS_NOGOOD
        self.is_conflict: Final = said.lit is None and not self.is_nogood
        self.state = NEW
        self.number = 0  # of the first
        self.places: list[int] = []
        self.step: Step | None = None
        self.counter: Counter | None = None
        self.successor: Line | None = None  # the same text at a later stage
        self.seconds = 0.0  # spent on it
        self.may_follow_from_others = True

    def is_marked_as_learned(self) -> bool:
        return self.said.rule in _LEARNED

    def stated(self) -> Step:
        step = self.step
        assert step is not None
        return step


class Atoms:
    """`edges` are those on differences, and `impossible` those that the declared domains deny."""

    def __init__(self, terms: Terms) -> None:
        self.edges: Final[list[Atom]] = []
        self.impossible: Final[set[Atom]] = set()
        self._terms: Final = terms
        self._by_text: Final[dict[str, Atom]] = {}
        self._by_parts: Final[dict[tuple[Term, int, int], Atom]] = {}
        self._numbered: Final[dict[str, Term]] = {}

    def of(self, text: str) -> Atom:
        atom = self._by_text.get(text)
        if atom is None:
            atom = self._by_text[text] = self.unique(self._parsed(text))
        return atom

    def _parsed(self, text: str) -> Atom:
        if not text.startswith("@"):
            return self._terms.atom(text)
        name = text[:-3]
        if name not in self._numbered:
            self._numbered[name] = Term(NUMBERED, name, None, True)
        term = self._numbered[name]
        return Atom(term, GE, 1) if text.endswith(">=1") else Atom(term, LE, 0)

    def unique(self, like: Atom) -> Atom:
        term = like.term
        atom = self._by_parts.get((term, like.op, like.value))
        if atom is None:
            atom = Atom(term, like.op, like.value)
            atom.pair()
            for side in (atom, atom.negation()):
                self._by_parts[term, side.op, side.value] = side
                if term.y is None and _is_impossible(side):
                    self.impossible.add(side)
            if term.y is not None:
                self.edges.append(atom)
        return atom


def _is_impossible(atom: Atom) -> bool:
    term = atom.term
    is_sure = atom.negation().implied_by(term.declared_lo, term.declared_hi, 0)
    return is_sure and (atom.op != NE or term.declared_lo == term.declared_hi)

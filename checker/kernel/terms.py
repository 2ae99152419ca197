"""Terms, their literals, and what the facts and the trail imply of each, in exact integers."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from typing import Final

from ...traces.errors import InputError, quote
from ...traces.limits import UNBOUNDED
from ...traces.literals import Literal, parse_literal
from ...traces.records import Var

GE: Final = 0
LE: Final = 1
EQ: Final = 2
NE: Final = 3
_OPS: Final = (">=", "<=", "==", "!=")

NOW: Final = 1 << 60  # a trail position, or a number of solutions, beyond all others
_MAX_REMEMBERED: Final = 500_000
_MAX_TEXT: Final = 200
_MAX_KNOWN: Final = 50_000


class Term:
    """A variable or a difference, with the bounds and holes that are known for it."""

    def __init__(self, index: int, x: str, y: str | None, boolean: bool) -> None:
        self.index: Final = index  # among the variables; -1 for a difference
        self.x: Final = x
        self.y: Final = y
        self.boolean: Final = boolean
        self.declared_lo, self.declared_hi, self.is_narrow = -UNBOUNDED, UNBOUNDED, False
        self.declared_values: list[int] | None = None  # sorted; only where they have gaps
        self.objective_bounds: Final[list[tuple[int, int]]] = []  # after each solution
        self.entries: Final[list[Entry]] = []
        self.holes: Final[dict[int, int]] = {}  # value: the position that removed it
        self.lo, self.hi = -UNBOUNDED, UNBOUNDED  # bounds_before(NOW), kept for speed
        self.lower: Atom | None = None  # the tightest bounds among the atoms of the open `Goal`
        self.upper: Atom | None = None
        self.barred: Final[dict[int, int]] = {}  # for its != atoms: the value, and the position

    def lacks(self, value: int, before: int) -> bool:
        """Whether the value is a hole: undeclared, or removed before this position."""
        lo, hi = self.past_holes(value, value, before)
        return lo > hi

    def past_holes(self, lo: int, hi: int, before: int) -> tuple[int, int]:
        """The least and greatest value in lo..hi that is no hole; lo > hi if there is none."""
        values, holes = self.declared_values, self.holes
        while (values is not None or holes) and lo <= hi:
            if values is not None:
                first, last = bisect_left(values, lo), bisect_right(values, hi) - 1
                lo, hi = (values[first], values[last]) if first <= last else (1, 0)
            up, down = lo in holes and holes[lo] < before, hi in holes and holes[hi] < before
            if not (up or down):
                break
            lo, hi = lo + up, hi - down
        return lo, hi

    def bounds_after(self, count: int, solutions: int) -> tuple[int, int]:
        """The bounds by the first `count` of this term's entries, and by so many solutions."""
        if count == 0:
            lo, hi, before = self.declared_lo, self.declared_hi, 0
        else:
            entry = self.entries[count - 1]
            lo, hi, before = entry.lo, entry.hi, entry.position + 1
        if solutions and self.objective_bounds:
            least, most = self.objective_bounds[min(solutions, len(self.objective_bounds)) - 1]
            return self.past_holes(max(lo, least), min(hi, most), before)
        return lo, hi

    def count_before(self, position: int) -> int:
        """How many of this term's entries stand before a position."""
        low, high = 0, len(self.entries)
        while low < high:
            middle = (low + high) >> 1
            if self.entries[middle].position < position:
                low = middle + 1
            else:
                high = middle
        return low

    def bounds_before(self, position: int) -> tuple[int, int]:
        return self.bounds_after(self.count_before(position), NOW)

    def add_objective_bound(self, least: int, most: int) -> None:
        lo, hi = self.objective_bounds[-1] if self.objective_bounds else (least, most)
        self.objective_bounds.append((max(lo, least), min(hi, most)))
        self.refresh()

    def refresh(self) -> None:
        self.lo, self.hi = self.bounds_after(len(self.entries), NOW)


class Atom:
    """A literal on a term."""

    def __init__(self, term: Term, op: int, value: int) -> None:
        self.term: Final = term
        self.op: Final = op
        self.value: Final = value
        self._negation: Atom | None = None

    def negation(self) -> "Atom":
        if self._negation is None:
            step = -1 if self.op == GE else 1 if self.op == LE else 0
            self._negation = Atom(self.term, self.op ^ 1, self.value + step)
        return self._negation

    def pair(self) -> None:
        """Make it the very object that its negation's negation is."""
        self.negation()._negation = self

    def literal(self) -> Literal:
        return Literal(self.term.x, self.term.y, _OPS[self.op], self.value)

    def implied_by(self, lo: int, hi: int, before: int) -> bool:
        """Whether it holds for every value in lo..hi that is no hole. The ends are no holes."""
        op, value = self.op, self.value
        if op == NE:
            return value < lo or value > hi or self.term.lacks(value, before)
        return ((op == LE or lo >= value) and (op == GE or hi <= value)) or lo > hi

    def is_true(self) -> bool:
        return self.implied_by(self.term.lo, self.term.hi, NOW)

    def was_true_before(self, position: int, solutions: int) -> bool:
        lo, hi = self.term.bounds_after(self.term.count_before(position), solutions)
        return self.implied_by(lo, hi, position)

    def made_true_at(self) -> int:
        """For a true atom: the position of the entry that made it so, or -1 if facts alone do.

        A solution that came when it was already true does not count.
        """
        entries, solutions = self.term.entries, self._solutions_needed()
        low, high = 0, len(entries)
        while low < high:
            middle = (low + high) >> 1
            if self._true_after(middle, solutions):
                high = middle
            else:
                low = middle + 1
        return entries[low - 1].position if low else -1

    def solutions_before(self, made_true_at: int) -> int:
        """How many solutions preceded that entry; NOW if it took a later one to make this true."""
        count = self.term.count_before(made_true_at + 1)
        solutions = self.term.entries[count - 1].solutions if count else NOW
        return solutions if self._true_after(count, solutions) else NOW

    def _solutions_needed(self) -> int:
        """How many there were when this became true."""
        entries, count = self.term.entries, 0
        for solutions in range(len(self.term.objective_bounds)):
            while count < len(entries) and entries[count].solutions <= solutions:
                count += 1
            if self._true_after(count, solutions):
                return solutions
        return NOW

    def _true_after(self, count: int, solutions: int) -> bool:
        lo, hi = self.term.bounds_after(count, solutions)
        return self.implied_by(lo, hi, self.term.entries[count - 1].position + 1 if count else 0)


Atoms = list[Atom]


class Entry:
    """A literal on the trail, and its term's bounds after it, the objective bound aside."""

    def __init__(self, atom: Atom, position: int, lo: int, hi: int) -> None:
        self.atom: Final = atom
        self.position: Final = position
        self.lo: Final = lo
        self.hi: Final = hi
        self.clause: list[Atom] | None = None  # cannot all be true: its reason, and its negation
        self.solutions = self.line = 0  # how many came before it, and where it stands


class Terms:
    """Turns the text of literals into atoms."""

    def __init__(self, declared: Mapping[str, Var]) -> None:
        self._declared: Final = declared  # a log may add to them
        self.variables: Final[dict[str, Term]] = {}
        self.ordered: Final[list[Term]] = []
        self.differences: Final[dict[tuple[str, str], Term]] = {}
        self._ones: Final[dict[str, Atom]] = {}  # the atom of `x-y>=1`, under `x-y>=`
        self.known: Final[dict[str, Atom]] = {}  # by their texts, atoms on narrow domains
        for name in declared:
            self.variable(name)

    def atom(self, text: str) -> Atom:
        """Most texts differ from an earlier one only in the digits that they end with."""
        cut, value, scale = len(text), 0, 1
        while 0 < cut <= _MAX_TEXT and 48 <= ord(text[cut - 1]) <= 57:
            cut, value, scale = cut - 1, value + scale * (ord(text[cut - 1]) - 48), 10 * scale
        one = self._ones.get(text[:cut]) if scale > 1 else None
        if one is None:
            atom = self.atom_of(parse_literal(text))
            if scale > 1 and len(self._ones) < _MAX_REMEMBERED:
                self._ones[text[:cut]] = self.atom_of(parse_literal(f"{text[:cut]}1"))
            return atom
        atom = Atom(one.term, one.op, value if one.value > 0 else -value)
        kept = one.term.is_narrow and len(self.known) < _MAX_KNOWN
        return self.known.setdefault(text, atom) if kept else atom

    def atom_of(self, literal: Literal) -> Atom:
        x, y, op, value = literal.canonical()
        return Atom(self.variable(x) if y is None else self.difference(x, y), _OPS.index(op), value)

    def variable(self, name: str) -> Term:
        if name not in self.variables:
            if (var := self._declared.get(name)) is None:
                raise InputError(f"unknown variable {quote(name)}")
            term, ranges = Term(len(self.ordered), name, None, var.boolean), var.ranges()
            term.declared_lo, term.declared_hi = (ranges[0][0], ranges[-1][1]) if ranges else (1, 0)
            term.declared_values = sorted(set(var.values or ())) if len(ranges) > 1 else None
            term.is_narrow = term.declared_hi - term.declared_lo < 500
            term.refresh()
            self.ordered.append(self.variables.setdefault(name, term))
        return self.variables[name]

    def difference(self, x: str, y: str) -> Term:
        """`x` must come before `y` in the alphabet."""
        if (x, y) not in self.differences:
            self.differences[x, y] = Term(-1, self.variable(x).x, self.variable(y).x, False)
        return self.differences[x, y]

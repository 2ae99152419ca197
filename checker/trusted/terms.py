"""Terms, the literals on them, and what the facts and the trail imply about each.

All arithmetic is on Python's exact integers, compiled or not.
"""

from bisect import bisect_left, bisect_right
from typing import Final

from ...traces.errors import InputError, quote
from ...traces.limits import UNBOUNDED
from ...traces.literals import Literal, parse_literal
from ...traces.model import Model

GE: Final = 0
LE: Final = 1
EQ: Final = 2
NE: Final = 3
_OPS: Final = (">=", "<=", "==", "!=")

NOW: Final = 1 << 60  # a trail position, or a number of solutions, beyond all others
CODE_STEP: Final = 1 << 40  # far above four times the number of terms that fit in memory
_MAX_REMEMBERED: Final = 200_000
_MAX_TEXT: Final = 200


class Term:
    """A variable or a difference, with the bounds and holes that are known for it."""

    def __init__(self, index: int, x: str, y: str | None, boolean: bool) -> None:
        self.index: Final = index
        self.x: Final = x
        self.y: Final = y
        self.boolean: Final = boolean  # whether x or y is a Boolean
        self.declared_lo = -UNBOUNDED
        self.declared_hi = UNBOUNDED
        self.declared_values: list[int] | None = None  # sorted; only where they have gaps
        self.objective_bounds: Final[list[tuple[int, int]]] = []  # after each solution
        self.entries: Final[list[Entry]] = []
        self.holes: Final[dict[int, int]] = {}  # value: the position that removed it
        self.lo = -UNBOUNDED  # lo and hi are bounds_before(NOW), kept for speed
        self.hi = UNBOUNDED

    def lacks(self, value: int, before: int) -> bool:
        """Whether the value is a hole: undeclared, or removed before this position."""
        if self.holes.get(value, NOW) < before:
            return True
        values = self.declared_values
        return values is not None and bisect_left(values, value) == bisect_right(values, value)

    def past_holes(self, lo: int, hi: int, before: int) -> tuple[int, int]:
        """The least and greatest value in lo..hi that is no hole; lo > hi if there is none."""
        values = self.declared_values
        if values is not None:
            first, last = bisect_left(values, lo), bisect_right(values, hi) - 1
            while first <= last and self.holes.get(values[first], NOW) < before:
                first += 1
            while first <= last and self.holes.get(values[last], NOW) < before:
                last -= 1
            return (values[first], values[last]) if first <= last else (1, 0)
        if self.holes:
            while lo <= hi and self.holes.get(lo, NOW) < before:
                lo += 1
            while lo <= hi and self.holes.get(hi, NOW) < before:
                hi -= 1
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
        if high and self.entries[high - 1].position < position:
            return high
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
    """A literal on a term. Two atoms are the same literal exactly if their codes are equal."""

    def __init__(self, term: Term, op: int, value: int) -> None:
        self.term: Final = term
        self.op: Final = op
        self.value: Final = value
        self.code: Final = value * CODE_STEP + term.index * 4 + op
        self._negation: Atom | None = None

    def negation(self) -> "Atom":
        if self._negation is None:
            step = -1 if self.op == GE else 1 if self.op == LE else 0
            self._negation = Atom(self.term, self.op ^ 1, self.value + step)
        return self._negation

    def literal(self) -> Literal:
        return Literal(self.term.x, self.term.y, _OPS[self.op], self.value)

    def implied_by(self, lo: int, hi: int, before: int) -> bool:
        """Whether it holds for every value in lo..hi that is no hole. The ends are no holes."""
        if self.op == GE:
            holds = lo >= self.value
        elif self.op == LE:
            holds = hi <= self.value
        elif self.op == EQ:
            holds = lo == self.value and hi == self.value
        else:
            holds = self.value < lo or self.value > hi or self.term.lacks(self.value, before)
        return holds or lo > hi

    def is_true(self) -> bool:
        return self.implied_by(self.term.lo, self.term.hi, NOW)

    def was_true_before(self, position: int, solutions: int) -> bool:
        lo, hi = self.term.bounds_after(self.term.count_before(position), solutions)
        return self.implied_by(lo, hi, position)

    def made_true_at(self) -> int:
        """For a true atom: the position of the entry that made it so, or -1 if facts alone do.

        A solution that came when it was already true does not count.
        """
        entries = self.term.entries
        solutions = self._solutions_needed() if self.term.objective_bounds else 0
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
        solutions = 0
        for count, entry in enumerate(self.term.entries):
            while solutions < entry.solutions and not self._true_after(count, solutions):
                solutions += 1
            if self._true_after(count + 1, solutions):
                return solutions
        while solutions < len(self.term.objective_bounds):
            if self._true_after(len(self.term.entries), solutions):
                break
            solutions += 1
        return solutions

    def _true_after(self, count: int, solutions: int) -> bool:
        lo, hi = self.term.bounds_after(count, solutions)
        return self.implied_by(lo, hi, self.term.entries[count - 1].position + 1 if count else 0)


class Entry:
    """A literal on the trail, and its term's bounds after it, the objective bound aside.

    Every clause is kept as the atoms that cannot all be true: a reason, and the negation of its
    conclusion. What `decide` and `assign` put on the trail has none.
    """

    def __init__(
        self,
        atom: Atom,
        clause: list[Atom] | None,
        position: int,
        lo: int,
        hi: int,
        solutions: int,
        line: int,
    ) -> None:
        self.line: Final = line
        self.atom: Final = atom
        self.clause: Final = clause
        self.position: Final = position
        self.lo: Final = lo
        self.hi: Final = hi
        self.solutions: Final = solutions  # before it


class Terms:
    """Turns the text of literals into atoms, and remembers the recent ones."""

    def __init__(self, model: Model) -> None:
        self.variables: Final[dict[str, Term]] = {}
        self.differences: Final[dict[tuple[str, str], Term]] = {}
        self.remembered: Final[dict[str, Atom]] = {}
        self._ones: Final[dict[str, Atom]] = {}  # the atom of `x-y>=1`, under `x-y>`
        for name, var in model.variables.items():
            term = self.variables[name] = Term(len(self.variables), name, None, var.boolean)
            ranges = var.ranges()
            term.declared_lo, term.declared_hi = (ranges[0][0], ranges[-1][1]) if ranges else (1, 0)
            if len(ranges) > 1:
                term.declared_values = sorted(set(var.values or ()))
            term.refresh()

    def atom(self, text: str) -> Atom:
        atom = self.remembered.get(text)
        if atom is None:
            atom = self._parse(text)
            if len(self.remembered) >= _MAX_REMEMBERED:
                self.remembered.clear()
            if len(text) <= _MAX_TEXT:
                self.remembered[text] = atom
        return atom

    def _parse(self, text: str) -> Atom:
        """Most new texts differ from an earlier one only in the number after the `=`."""
        head, _, number = text.partition("=")
        plain = len(text) <= _MAX_TEXT and number.isascii() and number.removeprefix("-").isdigit()
        if not plain:
            return self._atom_of(parse_literal(text))
        one = self._ones.get(head)
        if one is None:
            literal = parse_literal(text)
            if len(self._ones) >= _MAX_REMEMBERED:
                self._ones.clear()
            one = self._ones[head] = self._atom_of(Literal(literal.x, literal.y, literal.op, 1))
        return Atom(one.term, one.op, one.value * int(number))

    def _atom_of(self, written: Literal) -> Atom:
        literal = written.canonical()
        return Atom(self._term(literal.x, literal.y), _OPS.index(literal.op), literal.value)

    def variable(self, name: str) -> Term:
        if name not in self.variables:
            raise InputError(f"unknown variable {quote(name)}")
        return self.variables[name]

    def _term(self, x: str, y: str | None) -> Term:
        if y is None:
            return self.variable(x)
        if (x, y) not in self.differences:
            booleans = [self.variable(x).boolean, self.variable(y).boolean]
            index = len(self.variables) + len(self.differences)
            self.differences[x, y] = Term(index, x, y, any(booleans))
        return self.differences[x, y]

"""Slots: the quantities that a fact speaks of."""

from collections.abc import Iterable
from typing import Final

from mypy_extensions import mypyc_attr

from ...traces.records import Operand
from ..kernel.terms import EQ, GE, LE, Atom, Term, Terms
from .formulas import Formulas, all_of, any_of, number

Ranges = list[tuple[int | None, int | None]]  # closed; None is no end


def product(a: int, b: int) -> int:
    """`a * b`, for which compiled code makes three objects if either is negative."""
    size = max(a, -a) * max(b, -b)
    return size if (a < 0) == (b < 0) else -size


@mypyc_attr(acyclic=True)
class Slot:
    """`coef * term + offset`. With no term it is the offset. With `ranges`, the term counts as 1
    if it lies in one of them, and as 0 if not."""

    def __init__(self, coef: int, term: Term | None, offset: int, ranges: Ranges | None) -> None:
        self.coef: Final = coef
        self.term: Final = term if coef else None
        self.offset: Final = offset
        self.ranges: Final = ranges

    def times(self, factor: int, plus: int = 0) -> "Slot":
        offset = product(self.offset, factor) + plus
        return Slot(product(self.coef, factor), self.term, offset, self.ranges)

    def above(self, value: int) -> "Slot":
        """A slot that is at least 0 exactly if this one is above the value."""
        return self.times(1, -value - 1)

    def below(self, value: int) -> "Slot":
        return self.times(-1, value - 1)

    def within(self, ranges: Ranges) -> "Slot":
        """1 or 0, for a slot that is an integer, a term, or a negated term, with any offset."""
        shift = self.offset
        if self.term is None:
            inside = any((a is None or a <= shift) and (b is None or shift <= b) for a, b in ranges)
            return constant(int(inside))
        if max(self.coef, -self.coef) != 1 or self.ranges is not None:
            raise ValueError("only a plain term can be asked for its range")
        if self.coef == 1 and shift == 0:
            return Slot(1, self.term, 0, ranges)
        moved: Ranges = []
        for lo, hi in ranges:
            a = None if lo is None else (lo - shift) * self.coef
            b = None if hi is None else (hi - shift) * self.coef
            moved.append((a, b) if self.coef == 1 else (b, a))
        return Slot(1, self.term, 0, moved)

    def inside(self, ranges: Ranges) -> "Slot":
        """At least 0 exactly if this one lies in one of the ranges."""
        return self.within(ranges).above(0)

    def equals(self, value: int) -> "Slot":
        """At least 0 exactly if this one is the value."""
        return self.within([(value, value)]).above(0)

    def differs(self, value: int) -> "Slot":
        return self.within([(None, value - 1), (value + 1, None)]).above(0)

    def text(self, formulas: Formulas) -> str:
        if self.term is None:
            return number(self.offset)
        x = formulas.term(self.term.x, self.term.y)
        if self.ranges is not None:
            x = f"(ite {any_of([_between(x, lo, hi) for lo, hi in self.ranges])} 1 0)"
        if self.coef == 1 and self.offset == 0:
            return x
        return f"(+ (* {number(self.coef)} {x}) {number(self.offset)})"


def _between(x: str, lo: int | None, hi: int | None) -> str:
    ends = [] if lo is None else [f"(>= {x} {number(lo)})"]
    return all_of(ends if hi is None else [*ends, f"(<= {x} {number(hi)})"])


def constant(value: int) -> Slot:
    return Slot(0, None, value, None)


def slot_of(operand: Operand, terms: Terms) -> Slot:
    if isinstance(operand, int):
        return constant(operand)
    return Slot(1, terms.variable(operand), 0, None)


def truth(atom: Atom) -> Slot:
    """At least 0 exactly if the atom is true."""
    if atom.op == GE:
        return Slot(1, atom.term, -atom.value, None)
    if atom.op == LE:
        return Slot(-1, atom.term, atom.value, None)
    plain = Slot(1, atom.term, 0, None)
    return plain.equals(atom.value) if atom.op == EQ else plain.differs(atom.value)


def joined(a: Slot, b: Slot, terms: Terms) -> Slot:
    """Their sum as one slot. Two variables must have opposite coefficients, and become an edge."""
    x, y, offset = a.term, b.term, a.offset + b.offset
    if x is None or y is None:
        return b.times(1, a.offset) if x is None else a.times(1, b.offset)
    if a.coef != -b.coef or x.y or y.y or a.ranges is not None or b.ranges is not None:
        raise ValueError("their sum is no difference of two variables")
    if x is y:
        return constant(offset)
    if x.x < y.x:
        return Slot(a.coef, terms.difference(x.x, y.x), offset, None)
    return Slot(b.coef, terms.difference(y.x, x.x), offset, None)


def measured_from(slot: Slot, origin: int, terms: Terms) -> Slot:
    """The slot less the variable of that index; as it is, for an index of -1."""
    return slot if origin < 0 else joined(slot, Slot(-1, terms.ordered[origin], 0, None), terms)


def apart_from(values: Iterable[int]) -> Ranges:
    """All the other integers."""
    ranges: Ranges = []
    start: int | None = None
    for value in sorted(set(values)):
        if start is None or start < value:
            ranges.append((start, value - 1))
        start = value + 1
    ranges.append((start, None))
    return ranges


def among(values: Iterable[int]) -> Ranges:
    """Just these integers."""
    ranges: Ranges = []
    for value in sorted(set(values)):
        start = ranges.pop()[0] if ranges and ranges[-1][1] == value - 1 else value
        ranges.append((start, value))
    return ranges

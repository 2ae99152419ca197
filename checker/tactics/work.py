"""A goal as tactics see it: bounds to read, and literals to derive."""

import time
from typing import Final

from ..constraints.facts import Choice
from ..constraints.formulas import Formulas
from ..constraints.slots import Slot, measured_from, product
from ..kernel.goal import Goal
from ..kernel.terms import GE, LE, Atom, Term

_LARGEST: Final[int] = 10**1000  # products could grow past what Python prints


class Work:
    """With an `origin` other than -1, tactics measure from the variable of that index.

    `used` collects the facts that led somewhere, while it is not None.
    """

    def __init__(self, goal: Goal) -> None:
        self.goal: Final = goal
        self.origin = -1
        self.deadline = 0.0
        self.effort = 0  # how hard a guess should try; it grows with each turn
        self.links: Final[dict[Term, list[Choice]]] = {}  # for `links` to keep
        self.used: list[Choice] | None = None

    def most(self, slot: Slot) -> int | None:
        return self.goal.most(slot)

    def least(self, slot: Slot) -> int | None:
        if slot.term is None or slot.ranges is not None:
            return slot.offset + (0 if slot.term is None else min(slot.coef, 0))
        least = self.goal.least(slot.term, 1 if slot.coef > 0 else -1, None)
        return None if least is None else slot.offset + product(max(slot.coef, -slot.coef), least)

    def next(self, slot: Slot, start: int) -> int:
        """The first value from `start` on that may be left, for a coefficient of 1 or -1."""
        if slot.term is None:
            return max(slot.offset, start)
        least = self.goal.least(slot.term, slot.coef, start - slot.offset)
        return start if least is None else least + slot.offset

    def allows(self, slot: Slot, value: int) -> bool:
        most = self.goal.most(slot)
        return (most is None or value <= most) and self.next(slot, value) == value

    def value(self, slot: Slot) -> int | None:
        """Its value, if only one is left."""
        least = self.least(slot)
        return least if least is not None and least == self.goal.most(slot) else None

    def measured(self, slot: Slot) -> Slot:
        return slot if self.origin < 0 else measured_from(slot, self.origin, self.goal.terms)

    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    def refute(self, choice: Choice) -> bool:
        refuted = self.goal.refute(choice)
        if refuted and self.used is not None:
            self.used.append(choice)
        return refuted

    def refute_with(self, choice: Choice, others: list[Choice]) -> bool:
        """If no theorem does it, z3 may, given some other facts too."""
        if self.refute(choice):
            return True
        goal = self.goal
        refuted = bool(others) and goal.ask([choice, *others], Formulas(), time.monotonic())
        if refuted and self.used is not None:
            self.used.extend([choice, *others])
        return refuted

    def derive(self, atom: Atom | None, choice: Choice, others: list[Choice] | None = None) -> bool:
        """Add the atom to the goal, if this fact refutes its negation."""
        if atom is None:
            return False
        self.goal.suppose(atom.negation())
        if self.refute(choice) if others is None else self.refute_with(choice, others):
            return True
        self.goal.retract()
        return False

    def raise_to(self, slot: Slot, value: int, choice: Choice) -> bool:
        """Derive that the slot is at least the value, if that is news."""
        least = self.least(slot)
        return (least is None or least < value) and self.derive(at_least(slot, value), choice)


def at_least(slot: Slot, value: int) -> Atom | None:
    if slot.term is None or abs(value) > _LARGEST:
        return None
    return bound(slot.term, 1 if slot.coef > 0 else -1, -((slot.offset - value) // abs(slot.coef)))


def at_most(slot: Slot, value: int) -> Atom | None:
    return at_least(slot.times(-1), -value)


def fixed_at(slot: Slot, value: int) -> list[Atom]:
    return [atom for atom in (at_least(slot, value), at_most(slot, value)) if atom is not None]


def bound(term: Term, sign: int, least: int) -> Atom:
    return Atom(term, GE, least) if sign > 0 else Atom(term, LE, -least)

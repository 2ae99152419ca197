"""Holes in domains, and the literals `x == v` and `x != v`.

Such a pair of literals is a Boolean variable, made when it is first needed. It is kept in step
with the bounds of x at once, so no bound ever lies on a hole, and no literal that is not false
can empty a domain.
"""

from typing import Final

from mypy_extensions import i64

from .ints import Ints
from .lits import (
    FALSE,
    MAX_VARIABLES,
    Lit,
    View,
    at_least,
    at_most,
    bound_of,
    negate,
    variable_of,
    view_of,
)
from .propagator import Causes, Propagator, Step
from .pulse import StoppedError
from .trail import Follower, Trail
from .words import FULL, WIDTH, Words, bit_of

# A `why` is one of these, with the Boolean above it.
_PAST_HOLE: Final = 0
_BELOW: Final = 1
_ABOVE: Final = 2
_EQUAL: Final = 3
_KIND_BITS: Final = 2
_KIND_MASK: Final = 3


class Domain:
    """The values of one variable. `values` are those that have a literal, in order."""

    def __init__(self, domains: "Domains", view: View) -> None:
        self.view: Final = view
        self.values: Final = Ints()
        self.unequal: Final = Ints()  # for each, `x != value`
        self.listeners: Final[list[Propagator]] = []  # to wake on a new hole
        self._domains: Final = domains
        self._trail: Final[Trail] = domains.trail
        declared = domains.trail.declared_values(view)
        self._declared: Final = declared
        self._kept: Final = Words()  # the values that are no holes, whatever the bounds
        self._other_words: Final[i64] = FULL if declared is None else 0
        if declared is not None:
            for place in range(declared.size):
                self.toggle(declared.items[place])

    def lb(self) -> i64:
        return self._trail.lb(self.view)

    def ub(self) -> i64:
        return self._trail.ub(self.view)

    def is_fixed(self) -> bool:
        return self.lb() == self.ub()

    def size(self) -> i64:
        lb, ub, declared = self.lb(), self.ub(), self._declared
        size = ub - lb + 1
        if declared is not None:
            size = declared.place_of(ub) - declared.place_of(lb) + 1
        for place in range(self.values.place_of(lb), self.values.place_of(ub)):
            gone = self._trail.is_true(self.unequal.items[place])
            if gone and self.was_declared(self.values.items[place]):
                size -= 1
        return size

    def was_declared(self, value: i64) -> bool:
        """For a value within the bounds."""
        declared = self._declared
        return declared is None or declared.items[declared.place_of(value)] == value

    def has(self, value: i64) -> bool:
        if not self.lb() <= value <= self.ub():
            return False
        return self._kept.get(value // WIDTH, self._other_words) & bit_of(value) != 0

    def toggle(self, value: i64) -> None:
        """Make a value a hole, or a hole a value again."""
        number = value // WIDTH
        self._kept.put(number, self._kept.get(number, self._other_words) ^ bit_of(value))

    def word(self, number: i64) -> i64:
        """Its values in a word, which lies from that of `lb` to that of `ub`."""
        bits = self._kept.get(number, self._other_words)
        if self.lb() > number * WIDTH:
            bits &= -bit_of(self.lb())
        if self.ub() < (number + 1) * WIDTH:
            bits &= 2 * bit_of(self.ub()) - 1
        return bits

    def word_after(self, number: i64) -> i64:
        """The next that has a declared value, for one below that of `ub`."""
        numbers = self._kept.numbers
        return number + 1 if self._other_words else numbers.items[numbers.place_of(number + 1)]

    def after(self, value: i64) -> i64:
        """The next of its values, for one below `ub`."""
        declared = self._declared
        while True:
            value = value + 1 if declared is None else declared.items[declared.place_of(value + 1)]
            if not self._trail.is_true(self.existing(value)):
                return value

    def existing(self, value: i64) -> Lit:
        """`x != value` if that has been made, and otherwise FALSE."""
        place = self.values.place_of(value)
        if place < self.values.size and self.values.items[place] == value:
            return self.unequal.items[place]
        return FALSE

    def differs(self, value: i64) -> Lit:
        """`x != value`. If it has to be made, bounds from above the root must not rule it out."""
        lit = self.existing(value)
        if lit == FALSE:
            lit = self._domains.make(self, value)
            place = self.values.place_of(value)
            self.values.insert(place, value)
            self.unequal.insert(place, lit)
        return lit

    def equals(self, value: i64) -> Lit:
        return negate(self.differs(value))


class Domains(Propagator):
    """`owners` and `values` say, for each Boolean that is a value literal, what it stands for."""

    def __init__(self, causes: Causes) -> None:
        super().__init__(causes)
        self.self_evident = True
        self.owners: Final = Ints()  # a view, or 0
        self.values: Final = Ints()
        self._of_variable: Final[list[Domain | None]] = []
        self._holes: Final = Ints()  # made above the root: a Boolean's view and a level for each
        self.trail.follower = _Channel(self)

    def of(self, view: View) -> Domain:
        """From now on the variable can have holes."""
        self._make_room(view >> 1)
        domain = self._of_variable[view >> 1]
        if domain is None:
            domain = self._of_variable[view >> 1] = Domain(self, view & ~1)
            self.trail.follow(view)
        return domain

    def find(self, view: View) -> Domain | None:
        """The domain that a view is about, directly or as a value literal, if there is one."""
        return self._of_variable[view >> 1] if view >> 1 < len(self._of_variable) else None

    def is_value_literal(self, view: View) -> bool:
        return view >> 1 < self.owners.size and self.owners.items[view >> 1] != 0

    def _make_room(self, variable: i64) -> None:
        while self.owners.size <= variable:
            self.owners.push(0)
            self.values.push(0)
            self._of_variable.append(None)

    def make(self, domain: Domain, value: i64) -> Lit:
        trail = self.trail
        if len(trail.bounds) > 2 * MAX_VARIABLES:
            raise StoppedError
        possible = domain.has(value)
        certain = (
            possible and trail.root_bounds[domain.view] + trail.root_bounds[domain.view ^ 1] == 0
        )
        view = trail.add_variable(1 if certain else 0, 1 if possible else 0)
        trail.follow(view)
        self._make_room(view >> 1)
        self.owners.items[view >> 1], self.values.items[view >> 1] = domain.view, value
        self._of_variable[view >> 1] = domain
        if possible and domain.lb() == domain.ub():
            self._push(at_least(view, 1), view >> 1, _EQUAL)
        return at_most(view, 0)

    def changed(self, view: View, old_bound: i64) -> None:
        domain = self.find(view)
        if domain is None:
            return
        x, value = domain.view, self.values.items[view >> 1]
        lb, ub = domain.lb(), domain.ub()
        if view >> 1 == x >> 1:
            self._bound_fell(domain, view, old_bound)
        elif view & 1:
            self._push(at_least(x, value), view >> 1, _EQUAL)
            self._push(at_most(x, value), view >> 1, _EQUAL)
            self._bound_fell(domain, x ^ 1, -lb)
            self._bound_fell(domain, x, ub)
        else:
            domain.toggle(value)
            if self.trail.level() > 0:
                self._holes.push(view)
                self._holes.push(self.trail.level())
            if value == lb:
                self._bound_fell(domain, x ^ 1, -lb)
            elif value == ub:
                self._bound_fell(domain, x, ub)

    def fill_holes(self, level: i64) -> None:
        """Those that were made above this level."""
        holes = self._holes
        while holes.size and holes.items[holes.size - 1] > level:
            holes.size -= 2
            view = holes.items[holes.size]
            domain = self.find(view)
            if domain is not None:
                domain.toggle(self.values.items[view >> 1])

    def _bound_fell(self, domain: Domain, view: View, old_bound: i64) -> None:
        """Move the bound past holes, and settle the literals on the values that it has passed."""
        trail, values = self.trail, domain.values
        sign: i64 = -1 if view & 1 else 1
        differs = domain.existing(sign * trail.ub(view))
        while trail.is_true(differs):
            self._push(at_most(view, trail.ub(view) - 1), variable_of(differs), _PAST_HOLE)
            differs = domain.existing(sign * trail.ub(view))
        least, most = trail.ub(view) + 1, old_bound
        if view & 1:
            least, most = -most, -least
        for place in range(values.place_of(least), values.place_of(most + 1)):
            lit = domain.unequal.items[place]
            self._push(lit, variable_of(lit), _ABOVE if view & 1 else _BELOW)
        if differs != FALSE and domain.lb() == domain.ub():
            self._push(negate(differs), variable_of(differs), _EQUAL)

    def _push(self, lit: Lit, boolean: i64, kind: i64) -> None:
        if not self.trail.is_true(lit):
            self.trail.push(lit, self.cause, boolean << _KIND_BITS | kind)

    def propagate(self) -> bool:
        return True

    def explain(self, step: Step) -> None:
        boolean, kind = step.why >> _KIND_BITS, step.why & _KIND_MASK
        x, value = self.owners.items[boolean], self.values.items[boolean]
        if kind == _PAST_HOLE:
            step.reason.push(at_most(view_of(step.lit), bound_of(step.lit) + 1))
            step.reason.push(at_most(2 * boolean, 0))
        elif kind != _EQUAL:
            step.reason.push(at_most(x, value - 1) if kind == _BELOW else at_least(x, value + 1))
        elif variable_of(step.lit) == boolean:
            step.reason.push(at_least(x, value))
            step.reason.push(at_most(x, value))
        else:
            step.reason.push(at_least(2 * boolean, 1))


class _Channel(Follower):
    def __init__(self, domains: Domains) -> None:
        self._domains: Final = domains

    def changed(self, view: View, old_bound: i64) -> None:
        self._domains.changed(view, old_bound)

    def backtracked(self, level: i64) -> None:
        self._domains.fill_holes(level)

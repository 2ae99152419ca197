"""The current bounds, and the trail of how they came about (Tempo, section 4.1).

A bound literal exists only as an entry of the trail. An entry names the propagator that caused
it and one integer, `why`, from which that propagator can explain it later.
"""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from .histories import Histories
from .ints import Ints, doubled
from .lits import FALSE, Lit, View, at_most, bound_of, negate, view_of

ROOT: Final = -1  # the position of whatever is true before the first entry
DECISION: Final = -1  # the two causes that are no propagator
FACT: Final = -2
_LONGEST_WALK: Final = 100  # back along one view's entries; beyond that, they are bisected


class Follower:
    def changed(self, view: View, old_bound: i64) -> None:
        """A followed view's bound has just fallen. It may `push` what that plainly implies."""

    def backtracked(self, level: i64) -> None:
        """The trail has gone back to this level."""


class Trail:
    def __init__(self) -> None:
        # For each view.
        self.bounds = vec[i64]()
        self.root_bounds = vec[i64]()
        self.latest = vec[i64]()
        self.followed = vec[bool]()
        self.follower = Follower()
        self._holed = vec[bool]()
        self._values: Final[dict[int, Ints]] = {}
        self._histories: Final = Histories()
        # For each position. `lits` holds what was propagated, before any rounding past holes.
        self.size: i64 = 0
        self.lits = vec[i64]()
        self.old_bounds = vec[i64]()
        self.previous = vec[i64]()
        self.levels = vec[i64]()
        self.causes = vec[i64]()
        self.whys = vec[i64]()
        # For each decision level.
        self.level_starts: Final = Ints()
        self._note_starts: Final = Ints()
        self.notes: Final = Ints()  # room for a `why` that needs more than one integer
        self.entries_made: i64 = 0
        # The propagation that failed last.
        self.failed_lit: Lit = FALSE
        self.failed_cause: i64 = FACT
        self.failed_why: i64 = 0
        self.add_variable(0, 0)

    def add_variable(self, lb: i64, ub: i64) -> View:
        view: View = len(self.bounds)
        self._add_view(ub)
        self._add_view(-lb)
        return view

    def _add_view(self, bound: i64) -> None:
        self.bounds = append(self.bounds, bound)
        self.root_bounds = append(self.root_bounds, bound)
        self.latest = append(self.latest, ROOT)
        self.followed = append(self.followed, False)
        self._holed = append(self._holed, False)

    def allow_only(self, view: View, values: list[int]) -> None:
        """Give a new variable holes. Its bounds must be among the values."""
        for side in (view, view ^ 1):
            self._holed[side] = True
            allowed = self._values[side] = Ints()
            for value in sorted({value if side == view else -value for value in values}):
                allowed.push(value)

    def declared_values(self, view: View) -> Ints | None:
        """In order; None if they have no holes."""
        return self._values.get(view)

    def follow(self, view: View) -> None:
        self.followed[view] = self.followed[view ^ 1] = True

    def level(self) -> i64:
        return self.level_starts.size

    def lb(self, view: View) -> i64:
        return -self.bounds[view ^ 1]

    def ub(self, view: View) -> i64:
        return self.bounds[view]

    def is_true(self, lit: Lit) -> bool:
        return self.bounds[view_of(lit)] <= bound_of(lit)

    def is_false(self, lit: Lit) -> bool:
        return self.is_true(negate(lit))

    def was_true(self, lit: Lit, before: i64) -> bool:
        return self.is_true(lit) and self.position_of(lit) < before

    def position_of(self, lit: Lit) -> i64:
        """The entry that made a true literal true, or ROOT."""
        view, bound = view_of(lit), bound_of(lit)
        if self.root_bounds[view] <= bound:
            return ROOT
        position = self.latest[view]
        steps: i64 = 0
        while self.old_bounds[position] <= bound:
            position = self.previous[position]
            steps += 1
            if steps > _LONGEST_WALK:
                return self._bisect_for_bound(view, bound)
        return position

    def _bisect_for_bound(self, view: View, bound: i64) -> i64:
        positions = self._histories.of(view, self.latest[view], self.previous)
        low: i64 = 0
        high = positions.size
        while high - low > 1:
            middle = (low + high) >> 1
            if self.old_bounds[positions.items[middle]] > bound:
                low = middle
            else:
                high = middle
        return positions.items[low]

    def bound_before(self, view: View, before: i64) -> i64:
        """A view's upper bound as it stood before the entry at a position."""
        bound = self.bounds[view]
        position = self.latest[view]
        steps: i64 = 0
        while position >= before:
            bound = self.old_bounds[position]
            position = self.previous[position]
            steps += 1
            if steps > _LONGEST_WALK:
                return self._bisect_for_position(view, before)
        return bound

    def _bisect_for_position(self, view: View, before: i64) -> i64:
        positions = self._histories.of(view, self.latest[view], self.previous)
        return self.old_bounds[positions.items[positions.place_of(before)]]

    def lit_before(self, view: View, before: i64) -> Lit:
        return at_most(view, self.bound_before(view, before))

    def set(self, lit: Lit, cause: i64, why: i64) -> bool:
        """Make a literal true. If it is false, record the failure and return False."""
        view, bound = view_of(lit), bound_of(lit)
        old_bound = self.bounds[view]
        if old_bound <= bound:
            return True
        if bound < self.lb(view):
            self.failed_lit, self.failed_cause, self.failed_why = lit, cause, why
            return False
        self.push(lit, cause, why)
        if self.followed[view]:
            self.follower.changed(view, old_bound)
        return True

    def push(self, lit: Lit, cause: i64, why: i64) -> None:
        """Add an entry for a literal that is neither true nor false."""
        view, bound, position = view_of(lit), bound_of(lit), self.size
        if position == len(self.lits):
            self._grow()
        self.lits[position] = lit
        self.old_bounds[position] = self.bounds[view]
        self.previous[position] = self.latest[view]
        self.levels[position] = self.level_starts.size
        self.causes[position] = cause
        self.whys[position] = why
        self.bounds[view] = self._past_holes(view, bound) if self._holed[view] else bound
        self.latest[view] = position
        self.size = position + 1
        self.entries_made += 1

    def _past_holes(self, view: View, bound: i64) -> i64:
        values = self._values[view]
        return values.items[values.place_of(bound + 1) - 1]

    def _grow(self) -> None:
        self.lits = doubled(self.lits)
        self.old_bounds = doubled(self.old_bounds)
        self.previous = doubled(self.previous)
        self.levels = doubled(self.levels)
        self.causes = doubled(self.causes)
        self.whys = doubled(self.whys)

    def decide(self, lit: Lit) -> None:
        """Open a level with a literal that is neither true nor false."""
        self.level_starts.push(self.size)
        self._note_starts.push(self.notes.size)
        self.set(lit, DECISION, 0)

    def backtrack(self, level: i64) -> None:
        if level >= self.level():
            return
        start = self.level_starts.items[level]
        for position in range(self.size - 1, start - 1, -1):
            view = view_of(self.lits[position])
            self.bounds[view] = self.old_bounds[position]
            self.latest[view] = self.previous[position]
        self.size = start
        self._histories.cut(start)
        self.notes.size = self._note_starts.items[level]
        self.level_starts.size = self._note_starts.size = level
        self.follower.backtracked(level)

    def settle(self) -> None:
        """At level 0: take the entries as root bounds, which no one asks to have explained."""
        for position in range(self.size):
            view = view_of(self.lits[position])
            self.root_bounds[view] = self.bounds[view]
            self.latest[view] = ROOT
        self.size = self.notes.size = 0
        self._histories.cut(0)

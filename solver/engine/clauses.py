"""Unit propagation with two watched literals."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .ints import Ints
from .lines import Lines
from .lits import FALSE, Lit, View, at_most, negate
from .propagator import Causes, Propagator, Step
from .watches import WatchLists

# A clause lies in the arena as its size, a tag that is its owner's to choose, and its literals.
SIZE: Final = 0
TAG: Final = 1
LITS: Final = 2


class Clauses(Propagator):
    """A clause watches its first two literals, and what it propagates is the first."""

    def __init__(self, causes: Causes) -> None:
        super().__init__(causes)
        self.arena: Final = Ints()
        self._lists: Final = Ints()  # beside each literal, the list for when it becomes false
        self._watches: Final = WatchLists(len(causes.trail.bounds))

    def add(self, lits: vec[i64], tag: i64) -> i64:
        """Store and watch a clause, and return its address."""
        clause = self.arena.size
        self._store(len(lits), 0)
        self._store(tag, 0)
        for lit in lits:
            self._store(lit, self._watches.list_for(negate(lit)))
        if len(lits) > 1:
            self._watches.watch(self._lists.items[clause + LITS], lits[1], clause)
            self._watches.watch(self._lists.items[clause + LITS + 1], lits[0], clause)
        return clause

    def _store(self, item: i64, watch_list: i64) -> None:
        self.arena.push(item)
        self._lists.push(watch_list)

    def lits_of(self, clause: i64) -> vec[i64]:
        return self.arena.items[clause + LITS : clause + LITS + self.arena.items[clause + SIZE]]

    def clear(self) -> None:
        self.arena.size = self._lists.size = 0
        self._watches.clear()

    def bound_fell(self, view: View, bound: i64, old_bound: i64) -> bool:
        """Visit the clauses that watch a literal which this change made false."""
        watches = self._watches.of_view[view] if view < len(self._watches.of_view) else None
        if watches is None:
            return True
        triggers = watches.triggers
        place = triggers.place_of(at_most(view, bound))
        already_true = at_most(view, old_bound)
        while place < triggers.size and triggers.items[place] < already_true:
            watchers = self._watches.lists[watches.lists.items[place]]
            if watchers.size and not self._visit(watchers, negate(triggers.items[place])):
                return False
            place += 1
        return True

    def _visit(self, watchers: Ints, false_lit: Lit) -> bool:
        trail, arena, pairs = self.trail, self.arena.items, watchers.items
        consistent = True
        kept: i64 = 0
        for index in range(0, watchers.size, 2):
            blocker, clause = pairs[index], pairs[index + 1]
            if consistent and not trail.is_true(blocker):
                first = clause + LITS
                if arena[first] == false_lit:
                    self._swap(first, first + 1)
                blocker = arena[first]
                if not trail.is_true(blocker):
                    if self._watch_another(clause):
                        continue
                    consistent = self.set(blocker, clause)
            pairs[kept], pairs[kept + 1] = blocker, clause
            kept += 2
        watchers.size = kept
        return consistent

    def _watch_another(self, clause: i64) -> bool:
        """Replace the second watch, which is false, if any literal is not."""
        arena, first = self.arena.items, clause + LITS
        for index in range(first + 2, first + arena[clause + SIZE]):
            if not self.trail.is_false(arena[index]):
                self._swap(first + 1, index)
                self._watches.watch(self._lists.items[first + 1], arena[first], clause)
                return True
        return False

    def _swap(self, a: i64, b: i64) -> None:
        arena, lists = self.arena, self._lists
        arena.items[a], arena.items[b] = arena.items[b], arena.items[a]
        lists.items[a], lists.items[b] = lists.items[b], lists.items[a]

    def explain(self, step: Step) -> None:
        arena, first = self.arena.items, step.why + LITS
        for index in range(first + 1, first + arena[step.why + SIZE]):
            step.reason.push(negate(arena[index]))


class ModelClauses(Clauses):
    """The clauses that constraints are, or imply. No two literals of one may share a view."""

    def __init__(self, causes: Causes, clauses: list[tuple[list[int], bytes]]) -> None:
        super().__init__(causes)
        self._citations: Final = [cited for _, cited in clauses]
        self._units: Final = Ints()
        for tag, (lits, _) in enumerate(clauses):
            possible = [lit for lit in lits if not self.trail.is_false(lit)]
            ordered = possible + [lit for lit in lits if self.trail.is_false(lit)]
            clause = self.add(vec[i64](ordered or [FALSE]), tag)
            if len(possible) < 2:
                self._units.push(clause)

    def propagate(self) -> bool:
        """What the declared domains leave to no watch."""
        for clause in self._units.to_vec():
            if not self.set(self.arena.items[clause + LITS], clause):
                return False
        return True

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._citations[self.arena.items[why + TAG]])

"""Bounds that follow from the sums and clauses alone, with none assumed for a `var int`."""

from collections import ChainMap, Counter, defaultdict, deque
from collections.abc import Callable, Iterable, MutableMapping
from typing import Final

from ...traces import Model
from .cases import Case, Row, compared

Side = tuple[str, bool]  # a variable, or with False its negation
Uppers = MutableMapping[Side, int]  # a side that is absent has no upper bound

_MAX_WAKINGS: Final = 8  # for each side, or a cycle would move its bounds for ever
_MAX_VALUES: Final = 256  # of a variable that is tried value by value
_MAX_BOUND: Final = 10**40
_SPARE_VISITS: Final = 100_000


class Bounds:
    """Every solution keeps within them, wherever the work is stopped."""

    def __init__(self, model: Model, rules: list[list[Case]], is_due: Callable[[], bool]) -> None:
        self.refuted = False
        self._rules = rules
        self._is_due = is_due
        self._visits_left = _SPARE_VISITS + 20 * len(rules)
        self._uppers: dict[Side, int] = {}
        unbounded = set(model.unbounded)
        for name, var in model.variables.items():
            ranges = var.ranges()
            self.refuted |= not ranges
            if ranges and name not in unbounded:
                self._uppers[name, True], self._uppers[name, False] = ranges[-1][1], -ranges[0][0]
        self._watchers: dict[str, list[int]] = defaultdict(list)
        for index, cases in enumerate(rules):
            for name in _names_in(cases):
                self._watchers[name].append(index)
        self.refuted |= not self._propagate(self._uppers, range(len(rules)))

    def reach(self, name: str) -> int | None:
        """How far from zero the variable can get."""
        up, down = self._uppers.get((name, True)), self._uppers.get((name, False))
        return None if up is None or down is None else max(abs(up), abs(down))

    def split_cases(self) -> bool:
        """Keep what holds in all the cases of a rule. Returns whether a side got a first bound."""
        known = len(self._uppers)
        near = [r for r in self._rules if any(self.reach(x) is None for x in _names_in(r))]
        indices = dict.fromkeys(x for cases in near if cases[1:] for x in _names_in(cases))
        for cases in (*near, *filter(None, map(self._values_of, indices)), *self._rules):
            if self.refuted or not self._may_go_on():
                break
            if cases[1:]:
                self._split(cases)
        return len(self._uppers) > known

    def _values_of(self, name: str) -> list[Case] | None:
        if self.reach(name) is None:
            return None
        lo, hi = -self._uppers[name, False], self._uppers[name, True]
        if hi - lo >= _MAX_VALUES:
            return None
        return [compared({name: 1}, "==", value)[0] for value in range(lo, hi + 1)]

    def _split(self, cases: list[Case]) -> None:
        outcomes = []
        for case in cases:
            found: dict[Side, int] = {}
            uppers = ChainMap(found, self._uppers)
            if _is_possible(case, uppers):
                _tighten(case, uppers)
                if self._propagate(uppers, self._woken_by(found)):
                    outcomes.append(found)
        if not outcomes:
            self.refuted = True
            return
        shared = [side for side in outcomes[0] if all(side in found for found in outcomes)]
        self._uppers.update({side: max(found[side] for found in outcomes) for side in shared})
        self.refuted = not self._propagate(self._uppers, self._woken_by(shared))

    def _woken_by(self, sides: Iterable[Side]) -> list[int]:
        return [index for name, _ in sides for index in self._watchers[name]]

    def _may_go_on(self) -> bool:
        self._visits_left -= 1
        return self._visits_left > 0 and not self._is_due()

    def _propagate(self, uppers: Uppers, first: Iterable[int]) -> bool:
        """False on a contradiction."""
        waiting = set(first)
        queue, wakings = deque(sorted(waiting)), Counter[Side]()
        while queue and self._may_go_on():
            waiting.remove(index := queue.popleft())
            possible = [case for case in self._rules[index] if _is_possible(case, uppers)]
            if not possible:
                return False
            moved = [] if possible[1:] else _tighten(possible[0], uppers)
            wakings.update(moved)
            for other in self._woken_by(side for side in moved if wakings[side] <= _MAX_WAKINGS):
                if other not in waiting:
                    waiting.add(other)
                    queue.append(other)
        return True


def _names_in(cases: list[Case]) -> Iterable[str]:
    return dict.fromkeys(name for case in cases for row in case for name in row.terms)


def _least_terms(row: Row, uppers: Uppers) -> dict[str, int]:
    """Of those that have a least value."""
    bounds = ((name, coef, uppers.get((name, coef < 0))) for name, coef in row.terms.items())
    return {name: -abs(coef) * bound for name, coef, bound in bounds if bound is not None}


def _is_possible(case: Case, uppers: Uppers) -> bool:
    for row in case:
        least = _least_terms(row, uppers)
        if len(least) == len(row.terms) and sum(least.values()) > row.rhs:
            return False
    return True


def _tighten(case: Case, uppers: Uppers) -> list[Side]:
    moved = []
    for row in case:
        least = _least_terms(row, uppers)
        slack, endless = row.rhs - sum(least.values()), len(row.terms) - len(least)
        for name, coef in row.terms.items():
            if endless == (name not in least):  # all the other terms have a least value
                side, bound = (name, coef > 0), (slack + least.get(name, 0)) // abs(coef)
                if -_MAX_BOUND < bound < uppers.get(side, _MAX_BOUND):
                    uppers[side] = bound
                    moved.append(side)
    return moved

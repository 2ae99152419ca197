"""An optimal solution, by trying all values or, for a pure scheduling model, all orders."""

from collections.abc import Iterator
from itertools import combinations
from typing import Final

from ...traces import Model
from ...traces.records import AllDifferent, Constraint, Cumulative, Disjunctive, Linear
from ..transforms import Motion, has_fixed_sizes, size_of, with_positions
from .evaluation import is_solution, satisfies

Solution = dict[str, int]
Gap = tuple[str, int, str]
"""The first, plus the number, is at most the last."""

_EFFORT: Final = 25_000
_GLOBALS: Final = AllDifferent | Disjunctive | Cumulative


class TooLargeError(Exception):
    """Brute force gave up."""


def best_solution(model: Model, known: Solution | None = None) -> Solution | None:
    """An optimal solution, or any if there is no objective; None if there is none.

    If `known` is a solution, only better ones are looked for.
    """
    if known is not None and not is_solution(model, known):
        known = None
    if model.objective is not None and model.objective.sense == "max":
        motion = Motion.of(model, 0, mirror=True)
        if motion.sign < 0:
            image = known and {name: motion.value(name, known[name]) for name in model.variables}
            found = best_solution(motion.apply(model), image)
            return found and {name: motion.origin(name, value) for name, value in found.items()}
    elif all(map(_is_temporal, model.constraints.values())):
        return _Orders(model, known).run()
    return _Values(model, known).run()


class _Search:
    def __init__(self, model: Model, known: Solution | None) -> None:
        self.model = model
        self.best = known
        self._effort = _EFFORT

    def spend(self, effort: int) -> None:
        self._effort -= effort
        if self._effort < 0:
            raise TooLargeError

    def may_improve(self, values: Solution) -> bool:
        objective = self.model.objective
        if self.best is None or objective is None:
            return self.best is None
        if objective.var not in values:
            return True
        gain = self.best[objective.var] - values[objective.var]
        return gain > 0 if objective.sense == "min" else gain < 0


class _Values(_Search):
    """Variable by variable. A constraint is looked at once, or as far as, it has its values."""

    def run(self) -> Solution | None:
        goal = self.model.objective.var if self.model.objective else ""
        sums = [c for c in self.model.constraints.values() if _is_equation_for(c, goal)]
        self._sum = sums[0] if sums else None  # the objective is computed, after its other terms
        first = [x for c in sums[:1] for x in c.names() if x != goal] + [goal] * bool(goal)
        self._order, self._goal = list(dict.fromkeys([*first, *self.model.variables])), goal
        self._checks = [list(self._checks_at(depth)) for depth in range(len(self._order) + 1)]
        self._extend({})
        return self.best

    def _checks_at(self, depth: int) -> Iterator[Constraint]:
        known = self._order[:depth]
        for constraint in self.model.constraints.values():
            names = constraint.names()
            if (known[-1] not in names) if known else names:
                continue
            if set(names) <= set(known):
                yield constraint
            elif isinstance(constraint, _GLOBALS) and has_fixed_sizes(constraint):
                # It holds for any of its positions.
                placed = list(constraint.operands())[: size_of(constraint)]
                ready = [i for i, x in enumerate(placed) if isinstance(x, int) or x in known]
                yield with_positions(constraint, ready)

    def _extend(self, values: Solution) -> None:
        self.spend(1)
        for constraint in self._checks[len(values)]:
            if not satisfies(constraint, values):
                return
        if len(values) == len(self._order):
            self.best = values
            return
        name = self._order[len(values)]
        ranges = self.model.variables[name].ranges()
        if isinstance(self._sum, Linear) and name == self._goal:
            terms = zip(self._sum.vars, self._sum.coefs, strict=True)
            rest = sum([k * (x if isinstance(x, int) else values.get(x, 0)) for x, k in terms])
            only = (self._sum.rhs - rest) // self._sum.coefs[self._sum.vars.index(name)]
            ranges = [(only, only) for lo, hi in ranges if lo <= only <= hi]
        for lo, hi in ranges:
            for value in range(lo, hi + 1):
                if self.may_improve(extended := values | {name: value}):
                    self._extend(extended)
                elif name != self._goal:
                    return
                else:
                    self.spend(1)


def _is_equation_for(c: Constraint, name: str) -> bool:
    if not (isinstance(c, Linear) and c.op == "==" and c.guard is None):
        return False
    return len(set(c.vars)) == len(c.vars) and name in c.vars and c.coefs[c.vars.index(name)] != 0


def _is_temporal(constraint: Constraint) -> bool:
    if isinstance(constraint, Disjunctive):
        plain = all(isinstance(p, int) and p >= 0 for p in constraint.durations)
        return plain and all(isinstance(x, str) for x in constraint.starts)
    match constraint:
        case Linear(vars=(str(), str()), coefs=(1, -1) | (-1, 1), op="<=", guard=None):
            return True
    return False


class _Orders(_Search):
    """Start everything at its earliest. If two tasks then overlap, try them in both orders."""

    def run(self) -> Solution | None:
        self._ranges = {name: var.ranges() for name, var in self.model.variables.items()}
        gaps: list[Gap] = []
        self._pairs: list[tuple[Gap, Gap]] = []
        for constraint in self.model.constraints.values():
            if isinstance(constraint, Linear):
                x, y = constraint.vars[:: constraint.coefs[0]]
                gaps.append((str(x), -constraint.rhs, str(y)))
            elif isinstance(constraint, Disjunctive):
                tasks = zip(
                    map(str, constraint.starts), map(int, constraint.durations), strict=True
                )
                apart = combinations([(x, p) for x, p in tasks if p or constraint.strict], 2)
                self._pairs += [((x, p, y), (y, q, x)) for (x, p), (y, q) in apart]
        if all(self._ranges.values()):
            self._order({name: ranges[0][0] for name, ranges in self._ranges.items()}, gaps)
        return self.best

    def _order(self, starts: Solution, gaps: list[Gap]) -> None:
        if not (self._delay(starts, gaps) and self.may_improve(starts)):
            return
        for pair in self._pairs:
            if all(starts[x] + p > starts[y] for x, p, y in pair):
                for gap in sorted(pair, key=lambda gap: starts[gap[0]]):
                    self._order(dict(starts), [*gaps, gap])
                return
        assert is_solution(self.model, starts)
        self.best = starts

    def _delay(self, starts: Solution, gaps: list[Gap]) -> bool:
        """Meet the gaps. More rounds than variables, with no hole passed, show a cycle."""
        rounds = 0
        while rounds <= len(starts):
            self.spend(1)
            rounds += 1
            late = [(x, p, y) for x, p, y in gaps if starts[x] + p > starts[y]]
            if not late:
                return True
            for x, p, y in late:
                wanted = max(starts[x] + p, starts[y])
                later = [max(lo, wanted) for lo, hi in self._ranges[y] if hi >= wanted]
                if not later:
                    return False
                starts[y] = later[0]
                rounds = rounds if later[0] == wanted else 0
        return False

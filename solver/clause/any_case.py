"""A clause with `==` literals, each of which is a conjunction of two bounds."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.lines import Lines
from ..engine.lits import Lit, negate, view_of
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step


class AnyCase(Propagator):
    """One of the cases holds. A case is one literal or two. A `why` is the case that was forced."""

    def __init__(self, problem: Problem, cases: list[list[int]], cited: bytes) -> None:
        super().__init__(problem.causes)
        distinct = list(dict.fromkeys([(case[0], case[-1]) for case in cases]))
        self._firsts: Final = vec[i64]([first for first, _ in distinct])
        self._seconds: Final = vec[i64]([second for _, second in distinct])
        self._cited: Final = cited
        for view in sorted({view_of(negate(lit)) for case in cases for lit in case}):
            problem.wake_on(view, self)

    def propagate(self) -> bool:
        trail = self.trail
        possible: i64 = -1
        for case in range(len(self._firsts)):
            if not (trail.is_false(self._firsts[case]) or trail.is_false(self._seconds[case])):
                if possible >= 0:
                    return True
                possible = case
        forced = max(possible, 0)  # if none is possible, forcing any is the conflict
        return self.set(self._firsts[forced], forced) and self.set(self._seconds[forced], forced)

    def explain(self, step: Step) -> None:
        for case in range(len(self._firsts)):
            if case != step.why:
                first = self._firsts[case]
                false = first if self._was_false(first, step.before) else self._seconds[case]
                step.reason.push(negate(false))

    def _was_false(self, lit: Lit, before: i64) -> bool:
        return self.trail.lit_before(view_of(negate(lit)), before) <= negate(lit)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)

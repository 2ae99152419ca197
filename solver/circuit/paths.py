"""The `prevent` rule of Francis and Stuckey, "Explaining circuit propagation" (2014)."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.eager import Eager
from ..engine.ints import filled
from ..engine.lits import FALSE, Lit, negate
from ..engine.problem import Problem
from ..engine.terms import Term

_OPEN: Final = -1


class Paths(Eager):
    def __init__(self, problem: Problem, nodes: list[Term], offset: i64, cited: bytes) -> None:
        super().__init__(problem.causes, cited)
        self.dear = False
        self._nodes: Final = nodes
        self._offset: Final = offset
        self._not_to: Final = vec[i64](
            [problem.differs(x, offset + k) for x in nodes for k in range(len(nodes))]
        )
        self._next: Final = filled(len(nodes), _OPEN)
        self._entered: Final = vec[bool]([False] * len(nodes))
        self._passed: Final = vec[bool]([False] * len(nodes))
        for x in nodes:
            problem.watch(x, self)

    def propagate(self) -> bool:
        size: i64 = len(self._nodes)
        for node in range(size):
            self._entered[node] = self._passed[node] = False
        for node in range(size):
            x = self._nodes[node]
            self._next[node] = x.lb() - self._offset if x.is_fixed() else _OPEN
            if x.is_fixed():
                self._entered[self._next[node]] = True
        for node in range(size):
            if not (self._entered[node] or self._follow(node)):
                return False
        for node in range(size):  # what is left lies on cycles
            if not (self._passed[node] or self._follow(node)):
                return False
        return True

    def _follow(self, first: i64) -> bool:
        last = first
        arcs: i64 = 0
        while self._next[last] != _OPEN and not self._passed[last]:
            self._passed[last] = True
            last, arcs = self._next[last], arcs + 1
        if self._next[last] == _OPEN:
            lit = self._missing(last, first)
            if arcs == 0 or arcs + 1 == len(self._nodes) or self.trail.is_true(lit):
                return True
        elif last == first and arcs < len(self._nodes):
            lit = FALSE
        else:
            return True
        for _ in range(arcs):
            self.because(negate(self._missing(first, self._next[first])))
            first = self._next[first]
        return self.infer(lit)

    def _missing(self, node: i64, successor: i64) -> Lit:
        return self._not_to[node * len(self._nodes) + successor]

"""A query with variable durations, demands or capacities implies one with fixed ones.

A schedule stays one when its tasks get shorter or thinner, or its capacity grows. So each size may
be put at the bound that the query's own literals give it. The counting lemmas then apply.
"""

from msgspec.structs import replace

from ...traces.records import Constraint, Cumulative, Disjunctive, Operand
from .query import Query


class LeastSizes:
    """`query` is the implied one, and `values` are what its sizes were put at."""

    def __init__(self, query: Query) -> None:
        self._literals = [literal for literal in query.literals if literal.y is None]
        self.values: dict[str, int] = {}
        self.query = query._replace(constraints=tuple(map(self._fixed, query.constraints)))

    def _fixed(self, constraint: Constraint) -> Constraint:
        if not isinstance(constraint, Disjunctive | Cumulative):
            return constraint
        durations = tuple(map(self._least, constraint.durations))
        if isinstance(constraint, Disjunctive):
            return replace(constraint, durations=durations)
        demands = tuple(map(self._least, constraint.demands))
        capacity = self._most(constraint.capacity, sum(map(abs, demands)))
        return replace(constraint, durations=durations, demands=demands, capacity=capacity)

    def _stated(self, name: str, *ops: str) -> list[int]:
        return [value for x, _, op, value in self._literals if x == name and op in ops]

    def _least(self, size: Operand) -> int:
        """The constraint itself says that no size is negative."""
        if isinstance(size, int):
            return size
        least, holes = max([0, *self._stated(size, ">=", "==")]), set(self._stated(size, "!="))
        while least in holes:
            least += 1
        self.values[size] = least
        return least

    def _most(self, capacity: Operand, all_demands: int) -> int:
        """With no bound, it is so large that the constraint says nothing."""
        if isinstance(capacity, int):
            return capacity
        ample = max(all_demands, self._least(capacity))
        most = min(self._stated(capacity, "<=", "=="), default=None)
        holes = set(self._stated(capacity, "!="))
        while most is not None and most in holes:
            most -= 1
        self.values[capacity] = ample if most is None else most
        return self.values[capacity]

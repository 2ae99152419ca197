"""Solutions and a status, in MiniZinc's protocol."""

import sys
from typing import Final

from ...console.stopping import Stopping
from ...models.flatzinc.model import FlatModel
from ..enumeration import Enumeration
from ..options import Options
from ..result import Result, Stats
from ..solving import solve_until

_STATISTICS: Final = {
    "nodes": "decisions",
    "failures": "conflicts",
    "propagations": "propagations",
    "solveTime": "seconds",
}


class Answer:
    """It stops after `most` solutions, unless that is None."""

    def __init__(self, stopping: Stopping, most: int | None) -> None:
        self._stopping = stopping
        self._most = most
        self._output = sys.stdout
        self._stats: list[Stats] = []
        self._goal: dict[str, int] = {}
        self._solutions = 0
        self._complete = False

    def optimise(
        self, model: FlatModel, options: Options, trace: str | None, *, each: bool
    ) -> None:
        result = self._solve(model, options, trace, each=each)
        if result.values is not None and not each:
            self._print(model, result)
        known = {"objective": result.objective, "objectiveBound": result.bound}
        self._goal = {name: value for name, value in known.items() if value is not None}
        self._complete = result.status in ("optimal", "infeasible")

    def satisfy(self, model: FlatModel, options: Options, trace: str | None, *, each: bool) -> None:
        shown = (x for output in model.outputs for x in output.operands)
        every = Enumeration(list(dict.fromkeys(x for x in shown if isinstance(x, str))))
        result = self._solve(model, options, trace, each=True, every=every if each else None)
        self._complete = result.status == "infeasible" or every.complete

    def _solve(
        self,
        model: FlatModel,
        options: Options,
        trace: str | None,
        *,
        each: bool,
        every: Enumeration | None = None,
    ) -> Result:
        on_solution = (lambda result: self._print(model, result)) if each else None
        result = solve_until(
            self._stopping, model, options, trace=trace, on_solution=on_solution, every=every
        )
        self._stats.append(result.stats)
        return result

    def _print(self, model: FlatModel, result: Result) -> None:
        lines = [*model.assignments(result.values or {}), "-" * 10]
        with self._stopping.deferring_interrupt():
            print("\n".join(lines), file=self._output, flush=True)
            self._solutions += 1
        self._stopping.satisfied = self._solutions == self._most

    def finish(self, *, statistics: bool) -> None:
        if not self._solutions:
            print("=====UNSATISFIABLE=====" if self._complete else "=====UNKNOWN=====")
        elif self._complete:
            print("=" * 10)
        if statistics:
            print(f"%%%mzn-stat: nSolutions={self._solutions}")
            for theirs, ours in _STATISTICS.items():
                total = sum(getattr(stats, ours) for stats in self._stats)
                print(f"%%%mzn-stat: {theirs}={round(total, 3)}")
            for name, value in self._goal.items():
                print(f"%%%mzn-stat: {name}={value}")
            print("%%%mzn-stat-end")

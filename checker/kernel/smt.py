"""The one place that talks to z3."""

import threading
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Final

import z3

# z3's own time-out wakes a thread for each query, which costs five times a small query. So a query
# first gets a fixed effort, of some 20 ms, and only then a thread and the clock.
_QUICK_EFFORT: Final = 200_000
_QUERIES_PER_CONTEXT: Final = 5_000  # a context keeps all that it has parsed
_WAYS: Final = ("smt", "default")  # z3's core alone, or after rewriting that suits the query


class Smt:
    """Decides conjunctions of SMT-LIB terms over the integer constants x0, x1, ..."""

    def __init__(self) -> None:
        self.model: z3.ModelRef | None = None  # if the last answer was `sat`
        self._solver: z3.Solver = None
        self._queries = self._declared = 0

    def refutes(self, terms: Iterable[str], constants: int, deadline: float, way: int = 0) -> bool:
        """Whether z3 says `unsat` by `deadline`, on the monotonic clock. `way` is of `_WAYS`."""
        if self._queries % _QUERIES_PER_CONTEXT == 0:
            self._solver, self._declared = z3.SimpleSolver(ctx=z3.Context()), 0
            self._solver.set(ctrl_c=False, rlimit=_QUICK_EFFORT)  # or z3 would swallow Ctrl-C
        solver, new = self._solver, range(self._declared, constants)
        if new:
            solver.from_string("".join(f"(declare-const x{i} Int)" for i in new))
        self._queries, self._declared = self._queries + 1, self._declared + len(new)
        solver.push()
        try:
            solver.from_string(f"(assert (and true {' '.join(terms)}))")
            result = z3.CheckSatResult(z3.Z3_solver_check(solver.ctx.ref(), solver.solver))
            if result == z3.unknown and time.monotonic() < deadline:
                if way:
                    solver = z3.Tactic(_WAYS[way], solver.ctx).solver()
                    solver.add(self._solver.assertions())
                result = check_until(solver, deadline)
            self.model = solver.model() if result == z3.sat else None
            return bool(result == z3.unsat)
        finally:
            self._solver.pop()


def check_until(solver: z3.Solver, deadline: float) -> z3.CheckSatResult:
    """Check in a thread, so that this one can watch the clock and take a Ctrl-C."""
    solver.set(ctrl_c=False, rlimit=0)
    with ThreadPoolExecutor(1) as thread:
        checking = thread.submit(solver.check)
        try:
            wait([checking], min(deadline - time.monotonic(), threading.TIMEOUT_MAX))
        finally:
            while not checking.done():
                solver.interrupt()
                wait([checking], 0.01)
            solver.set(rlimit=_QUICK_EFFORT)
    return checking.result()

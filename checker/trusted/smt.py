"""The one place that talks to z3."""

import enum
import threading
import time
from collections.abc import Iterable
from typing import Final

import z3

from ...traces.limits import MAX_DIGITS

# z3's own time-out wakes a thread for each query, which costs five times a small query. So a query
# first gets a fixed effort, of some 20 ms, and only then a thread and the clock.
_QUICK_EFFORT: Final = 200_000
_QUERIES_PER_CONTEXT: Final = 5_000  # a context keeps all that it has parsed
_LONGEST_VALUE: Final = 3 * MAX_DIGITS  # what Python can still print after one more product


class Answer(enum.Enum):
    UNSAT = enum.auto()
    SAT = enum.auto()
    UNKNOWN = enum.auto()


class Smt:
    """Decides conjunctions of SMT-LIB terms over the integer constants x0, x1, ..."""

    def __init__(self) -> None:
        self.queries = 0
        self._renew()

    def _renew(self) -> None:
        self._solver = z3.SimpleSolver(ctx=z3.Context())
        self._solver.set(ctrl_c=False, rlimit=_QUICK_EFFORT)  # or z3 would swallow Ctrl-C
        self._declared = 0

    def ask(
        self, terms: Iterable[str], constants: int, deadline: float
    ) -> tuple[Answer, list[int]]:
        """The answer by `deadline` on the monotonic clock, and for SAT each constant's value."""
        self.queries += 1
        if self.queries % _QUERIES_PER_CONTEXT == 0:
            self._renew()
        solver = self._solver
        if constants > self._declared:
            new = range(self._declared, constants)
            solver.from_string("".join(f"(declare-const x{i} Int)" for i in new))
            self._declared = constants
        solver.push()
        try:
            solver.from_string(f"(assert (and true {' '.join(terms)}))")
            result = z3.CheckSatResult(z3.Z3_solver_check(solver.ctx.ref(), solver.solver))
            if result == z3.unknown:
                result = self._check_until(deadline)
            if result == z3.unsat:
                return Answer.UNSAT, []
            return self._values(constants) if result == z3.sat else (Answer.UNKNOWN, [])
        finally:
            solver.pop()

    def _check_until(self, deadline: float) -> z3.CheckSatResult:
        """Check in a thread, so that this one can watch the clock and take a Ctrl-C."""
        results = [z3.unknown]
        done = threading.Event()

        def check() -> None:
            try:
                results.append(self._solver.check())
            finally:
                done.set()

        self._solver.set(rlimit=0)
        threading.Thread(target=check, daemon=True).start()
        try:
            done.wait(min(deadline - time.monotonic(), threading.TIMEOUT_MAX))
        finally:
            while not done.is_set():
                self._solver.interrupt()
                done.wait(0.01)
            self._solver.set(rlimit=_QUICK_EFFORT)
        return results[-1]

    def _values(self, constants: int) -> tuple[Answer, list[int]]:
        model = self._solver.model()
        texts = [
            model.eval(z3.Int(f"x{i}", self._solver.ctx), model_completion=True).as_string()
            for i in range(constants)
        ]
        if any(len(text) > _LONGEST_VALUE for text in texts):
            return Answer.UNKNOWN, []
        return Answer.SAT, [int(text) for text in texts]

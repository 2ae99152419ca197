"""The solver as the checker's assistant: it finds a solution, or writes why there is none."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import Final

from ..traces import Model
from ..traces.literals import Literal
from ..traces.model import unused_prefix
from .annotations import annotations_of
from .engine.assumptions import AssumingSearch
from .engine.lits import MAX_VALUE, TRUE, at_least, at_most, view_of
from .engine.log import ProofLog
from .engine.pulse import Pulse, StoppedError
from .loading import load_problem
from .options import Options, tuning_of

_OPTIONS: Final = Options(factorise="off", trace_level="proof", propagators=())
_PULSE_PERIOD: Final = 512


class Assistant:
    """See `lcgcheck.console.assistant`. Raises InputError for a model that it cannot take."""

    def __init__(
        self, model: Model, edges: Iterable[Literal], write: Callable[[bytes], None]
    ) -> None:
        self._problem = problem = load_problem(model, _OPTIONS)
        self._lits: dict[Literal, list[int]] = {}
        for edge in edges:  # the engine takes no new one once it has begun
            self._lits[edge] = [problem.lit(edge)]
            self._lits[edge.negation()] = [problem.lit(edge.negation())]
        self._prefix = unused_prefix(model, "n")
        self._log = ProofLog(problem.causes, problem.lines(write), self._prefix)
        self._deadline = 0.0
        self.is_spent = False
        pulse = Pulse(lambda: time.monotonic() > self._deadline, _PULSE_PERIOD)
        tuning = tuning_of(_OPTIONS, annotations_of(model, _OPTIONS).restarting)
        self._search = AssumingSearch(problem, self._log, pulse, self._prefix, tuning)

    def begin(self, deadline: float) -> None:
        self._deadline = deadline
        try:
            self._search.begin()
        except StoppedError:
            self.is_spent = True

    def knows(self, literals: Sequence[Literal]) -> bool:
        views = self._problem.views
        return all(x in self._lits or (x.y is None and x.x in views) for x in literals)

    def keep(self, literals: Sequence[Literal]) -> str:
        return f"{self._prefix}{self._search.keep(self._lits_of(literals))}"

    def solve(
        self, literals: Sequence[Literal], conflicts: int, deadline: float
    ) -> dict[str, int] | bool:
        self._deadline = deadline
        found: dict[str, int] | bool = True
        try:
            found = self._search.solve_under(self._lits_of(literals), conflicts)
        except StoppedError:
            self.is_spent = self._problem.trail.level() == 0
        self._search.to_root()
        self._log.flush()
        return found

    def _lits_of(self, literals: Sequence[Literal]) -> list[int]:
        """The strongest for each view. A literal on a value can be made only at the root."""
        self._search.to_root()
        strongest: dict[int, int] = {}
        for literal in literals:
            if literal not in self._lits:
                self._lits[literal] = self._made(literal)
            for lit in self._lits[literal]:
                strongest[view_of(lit)] = min(lit, strongest.get(view_of(lit), lit))
        return [lit for lit in strongest.values() if lit != TRUE]

    def _made(self, literal: Literal) -> list[int]:
        problem = self._problem
        view, value = (
            problem.views[literal.x],
            max(-MAX_VALUE - 1, min(literal.value, MAX_VALUE + 1)),
        )
        if literal.op == "!=":
            return [problem.domains.of(view).differs(value)] if abs(value) <= MAX_VALUE else []
        bounds = {">=": at_least(view, value), "<=": at_most(view, value)}
        return [lit for op, lit in bounds.items() if literal.op in (op, "==")]

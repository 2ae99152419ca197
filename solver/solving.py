"""Solve one model."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from datetime import datetime
from typing import Final

from ..console.command import release
from ..traces import Model, OutputError, TraceWriter
from ..traces.model import unused_prefix
from ..traces.records import End, Solution, Status
from ..traces.streams import Place
from .engine import search
from .engine.log import FullLog, Log, ProofLog
from .engine.problem import Problem
from .engine.pulse import Pulse, StoppedError
from .loading import load_problem, with_upper_bound
from .options import Options, tuning_of
from .result import Result, Stats
from .stopping import Stopping

COMPILED: Final = not search.__file__.endswith(".py")
_PULSE_PERIOD: Final = 2048 if COMPILED else 64
_PROGRESS_SECONDS: Final = 0.1


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search, with what was found until then."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result


def solve(
    model: Model,
    options: Options | None = None,
    *,
    trace: Place | None = None,
    progress: Callable[[Result], None] | None = None,
    on_solution: Callable[[Result], None] | None = None,
) -> Result:
    """Search for an optimal solution, or for any if the model has no objective.

    `trace` is a path (.gz and .zst compress), `-` for standard output, or a binary file.
    `progress` is given the result so far, a few times a second; `on_solution`, at each solution.
    Raises InputError, before the trace is opened, for a model that the solver cannot take, and
    OutputError. On Ctrl-C the trace gets its `end` before KeyboardInterrupt is raised.
    """
    if not isinstance(model, Model):
        raise TypeError("model must be a Model; load_instance makes one")
    if not isinstance(options, Options | None):
        raise TypeError("options must be an Options")
    options = options or Options()
    stopping = Stopping(options.time_limit)
    if options.upper_bound is not None:
        model = with_upper_bound(model, options.upper_bound)
    problem = load_problem(model, options)
    writer = None
    if trace is not None:
        instance = ": ".join(filter(None, (model.source, model.description))) or None
        writer = TraceWriter(
            trace, model, producer=release(), instance=instance, started=datetime.now()
        )
    run = _Run(model, problem, options, writer, stopping, progress)
    try:
        with stopping.deferring_interrupt(), writer or nullcontext():
            run.search(on_solution or (lambda _: None))
    except OutputError:
        if not stopping.interrupted:  # a Ctrl-C also ends whoever reads the pipe
            raise
    if stopping.interrupted:
        raise Interrupted(run.result())
    return run.result()


class _Run:
    def __init__(
        self,
        model: Model,
        problem: Problem,
        options: Options,
        writer: TraceWriter | None,
        stopping: Stopping,
        progress: Callable[[Result], None] | None,
    ) -> None:
        self._objective = model.objective
        self._problem = problem
        self._writer = writer
        self._stopping = stopping
        self._progress = progress
        self._next_progress = _PROGRESS_SECONDS
        self._values: dict[str, int] | None = None
        self._exhausted = False
        prefix = unused_prefix(model, "n")
        self._log = Log()
        if writer is not None:
            kind = FullLog if options.trace_level == "full" else ProofLog
            self._log = kind(problem.causes, problem.lines(writer.write_lines), prefix)
        pulse = Pulse(self._should_stop, _PULSE_PERIOD)
        self._search = search.Search(problem, self._log, pulse, prefix, tuning_of(options))

    def search(self, on_solution: Callable[[Result], None]) -> None:
        try:
            self._improve(on_solution)
        except OutputError:
            raise
        except BaseException:
            self._log.salvage()  # the trace then shows how a faulty strategy came to fail
            raise
        result = self.result()
        self._write(End(result.status, result.objective, result.bound))

    def _improve(self, on_solution: Callable[[Result], None]) -> None:
        with suppress(StoppedError):
            while not self._exhausted and (self._values is None or self._objective is not None):
                values = self._search.next_solution()
                if values is None:
                    self._exhausted = True
                else:
                    self._values = values
                    self._write(Solution(values))
                    on_solution(self.result())

    def _write(self, step: Solution | End) -> None:
        if self._writer is not None:
            self._log.flush()
            self._writer.write(step)

    def _should_stop(self) -> bool:
        self._log.catch_up()  # or a long propagation would be written only after the limit
        if self._progress is not None and self._stopping.seconds() >= self._next_progress:
            self._next_progress = self._stopping.seconds() + _PROGRESS_SECONDS
            self._progress(self.result())
        return self._stopping.is_due()

    def result(self) -> Result:
        values, objective, bound = self._values, None, None
        status: Status = "unknown" if values is None else "feasible"
        if self._exhausted:
            status = "infeasible" if values is None else "optimal"
        if self._objective is not None:
            objective = None if values is None else values[self._objective.var]
            sign = 1 if self._objective.sense == "min" else -1
            bound = objective if self._exhausted else sign * self._search.lower_bound()
        stats = self._stats()
        return Result(status=status, objective=objective, bound=bound, values=values, stats=stats)

    def _stats(self) -> Stats:
        counts = self._search
        nogoods = max(int(counts.nogoods), 1)
        return Stats(
            seconds=round(self._stopping.seconds(), 6),
            decisions=counts.decisions,
            conflicts=counts.conflicts,
            propagations=self._problem.trail.entries_made - counts.decisions,
            arcs=self._problem.causes.arcs(),
            mean_lbd=int(counts.lbd_sum) / nogoods,
            mean_nogood_length=int(counts.length_sum) / nogoods,
        )

"""Solve one model."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from datetime import datetime
from typing import Final

from ..console.command import release
from ..console.stopping import Stopping
from ..traces import Model, OutputError, TraceWriter
from ..traces.model import unused_prefix
from ..traces.records import Block, End, Solution, Status
from ..traces.streams import Place, name_of
from .annotations import annotations_of
from .engine import search
from .engine.log import FullLog, Log, ProofLog
from .engine.problem import Problem
from .engine.pulse import Pulse, StoppedError
from .enumeration import Enumeration
from .loading import load_problem, with_upper_bound
from .options import Options, propagators_of, tuning_of
from .own.replaced import require_satisfied
from .result import Result, Stats, unsearched
from .unbounded.claims import Refute, earned, holds_beyond, without_claim

COMPILED: Final = not search.__file__.endswith(".py")
_PULSE_PERIOD: Final = 2048
_SLOW_PERIOD: Final = 64  # where some of the work is interpreted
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
    Where a range had to be assumed for a variable, the result claims only what holds without it.
    Raises InputError, before the trace is opened, for a model that the solver cannot take, and
    OutputError. On Ctrl-C the trace gets its `end` before KeyboardInterrupt is raised.
    """
    if not isinstance(model, Model):
        raise TypeError("model must be a Model; load_instance makes one")
    if not isinstance(options, Options | None):
        raise TypeError("options must be an Options")
    options = options or Options()
    stopping = Stopping(options.time_limit)
    result = solve_until(
        stopping, model, options, trace=trace, progress=progress, on_solution=on_solution
    )
    if stopping.interrupted:
        raise Interrupted(result)
    return result


def solve_until(
    stopping: Stopping,
    model: Model,
    options: Options,
    *,
    trace: Place | None = None,
    progress: Callable[[Result], None] | None = None,
    on_solution: Callable[[Result], None] | None = None,
    every: Enumeration | None = None,
) -> Result:
    """As `solve`, on a clock that is already running. Ctrl-C is only noted in `stopping`."""
    started, cap = stopping.seconds(), options.upper_bound
    capped = model.compact() if cap is None else with_upper_bound(model.compact(), cap)
    problem = stopping.attempt(lambda: load_problem(capped, options))
    result = unsearched(stopping.seconds() - started)
    try:
        with stopping.deferring_interrupt(), _opened(trace, capped) as writer:
            if problem is not None:
                listed = every.names if every else ()
                problem.to_fix.update(problem.views[x] >> 1 for x in listed)
                run = _Run(capped, problem, options, writer, stopping, started, progress)
                try:
                    run.search(on_solution or (lambda _: None), every)
                finally:
                    result = run.result_so_far()
                result = earned(run.result(), model, cap, stopping, refuter(options, stopping))
                if every is not None and every.complete:
                    refute = refuter(options, stopping)
                    every.complete = holds_beyond(model, every.denials, stopping, refute)
            if writer is not None:
                end = End(result.status, result.objective, result.bound)
                writer.write(End("exhausted") if every and every.complete else end)
    except OutputError:
        if not stopping.interrupted:  # a Ctrl-C also ends whoever reads the pipe
            raise
    return result


def refuter(options: Options, stopping: Stopping) -> Refute:
    uncapped = replace(options, upper_bound=None)
    return lambda model: solve_until(stopping, model, uncapped).status == "infeasible"


def _has_no_solution(model: Model) -> bool:
    return solve_until(Stopping(None), model, Options(propagators=())).status == "infeasible"


def mark_unread(trace: Place | None, instance: str) -> Model:
    """For a run that was stopped while reading. Returns the empty model that stands in for it.

    The trace is a header with no end, so neither it nor an older one can pass for a proof.
    """
    model = Model((), source=name_of(instance))
    model.description = "stopped while reading it"
    with _opened(trace, model):
        return model


def _opened(trace: Place | None, model: Model) -> AbstractContextManager[TraceWriter | None]:
    if trace is None:
        return nullcontext()
    instance = ": ".join(filter(None, (model.source, model.description))) or None
    return TraceWriter(trace, model, producer=release(), instance=instance, started=datetime.now())


class _Run:
    def __init__(
        self,
        model: Model,
        problem: Problem,
        options: Options,
        writer: TraceWriter | None,
        stopping: Stopping,
        started: float,
        progress: Callable[[Result], None] | None,
    ) -> None:
        self._model, self._own = model, propagators_of(options)
        self._objective = model.objective
        self._assumes_range = bool(model.unbounded)
        self._started = started
        self._problem = problem
        self._writer = writer
        self._stopping = stopping
        self._progress = progress
        self._next_progress = _PROGRESS_SECONDS
        self._values: dict[str, int] | None = None
        self._exhausted = False
        prefix = self._prefix = unused_prefix(model, "n")
        self._log = Log()
        if writer is not None:
            kind = FullLog if options.trace_level == "full" else ProofLog
            self._log = kind(problem.causes, problem.lines(writer.write_lines), prefix)
        pulse = Pulse(
            self._should_stop,
            _PULSE_PERIOD if COMPILED and not self._own else _SLOW_PERIOD,
        )
        tuning = tuning_of(options, annotations_of(model, options).restarting)
        self._search = search.Search(problem, self._log, pulse, prefix, tuning)

    def search(self, on_solution: Callable[[Result], None], every: Enumeration | None) -> None:
        try:
            self._improve(on_solution, every)
        except OutputError:
            raise
        except BaseException:
            self._log.salvage()  # the trace then shows how a faulty strategy came to fail
            raise
        self._log.flush()

    def _improve(self, on_solution: Callable[[Result], None], every: Enumeration | None) -> None:
        with suppress(StoppedError):
            while (values := self._search.next_solution()) is not None:
                require_satisfied(self._model, values, self._own, _has_no_solution)
                self._values = values
                self._write(Solution(values))
                on_solution(self.result_so_far())
                if self._stopping.satisfied or (self._objective is None and every is None):
                    return
                if every is not None:
                    number = self._search.block({name: values[name] for name in every.names})
                    self._write(Block(f"{self._prefix}{number}", tuple(every.names)))
                    if self._assumes_range:
                        every.deny(values)
            if every is not None and self._values is not None:
                every.complete = True
            else:
                self._exhausted = True

    def _write(self, step: Solution | Block) -> None:
        if self._writer is not None:
            self._log.flush()
            self._writer.write(step)

    def _should_stop(self) -> bool:
        self._log.catch_up()  # or a long propagation would be written only after the limit
        if self._progress is not None and self._stopping.seconds() >= self._next_progress:
            self._next_progress = self._stopping.seconds() + _PROGRESS_SECONDS
            self._progress(self.result_so_far())
        return self._stopping.is_due()

    def result_so_far(self) -> Result:
        return without_claim(self.result()) if self._assumes_range else self.result()

    def result(self) -> Result:
        """Within the model's domains, whether they were declared or assumed."""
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
            seconds=round(self._stopping.seconds() - self._started, 6),
            decisions=counts.decisions,
            conflicts=counts.conflicts,
            propagations=self._problem.trail.entries_made - counts.decisions,
            arcs=self._problem.causes.arcs(),
            mean_lbd=int(counts.lbd_sum) / nogoods,
            mean_nogood_length=int(counts.length_sum) / nogoods,
        )

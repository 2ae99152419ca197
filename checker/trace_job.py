"""The check of a trace or a DRCP proof."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..traces import InputError, Model, TraceReader
from ..traces.drcp import NO_INFERENCES, DrcpReader
from ..traces.reader import Batch, decode_with
from ..traces.steps import Remembering
from ..traces.streams import Place, name_of
from .diagnosis.audit import Audit
from .diagnosis.evidence import Evidence
from .diagnosis.given_solution import SolutionWatch
from .diagnosis.observer import Witnessing
from .diagnosis.study import diagnosed
from .findings import Findings
from .kernel.goal import Goal
from .kernel.replay import Replay, decode_step
from .kernel.terms import Terms
from .options import Options, shareable_path
from .tactics.conditions import shared_theorems
from .tactics.prover import Tactics
from .verdict import Failure, Looseness, Verdict


class TraceJob:
    """With no `reader`, it stands for a file that could not be opened in time."""

    def __init__(
        self,
        place: Place,
        reader: TraceReader | DrcpReader | None,
        given: Model | None,
        options: Options,
        tick: Callable[[int], None],
        show: Callable[[Failure], None] | None,
    ) -> None:
        self.model = Model([], source=name_of(place)) if reader is None else reader.model
        self._place, self._reader, self._given = place, reader, given
        self._options, self._tick, self._show = options, tick, show
        self._seen: Witnessing | None = None
        self._watch: SolutionWatch | None = None
        self._audit: dict[str, Looseness] | None = None
        self._sampler: Audit | None = None
        self._settled: Verdict | None = None  # by several processes, or by the diagnosis
        self._prepare()

    def _prepare(self) -> None:
        options, reader = self._options, self._reader
        # A trace with no step may be cut off inside its model. It is `incomplete` in any case.
        is_compared = isinstance(reader, TraceReader) and reader.first_step_line is not None
        given = self._given and self._given.in_form_of(self.model) if is_compared else None
        goal = Goal(Terms(self.model.variables), shared_theorems(), options.query_timeout)
        self._replay = replay = Replay(self.model, given, goal)
        replay.assume_root, replay.recalls = options.assume_root, not options.direct
        replay.prover = tactics = Tactics(goal, options.direct)
        replay.outside = self._findings = Findings(replay, tactics, options.first)

    def run(self) -> None:
        options, replay, findings = self._options, self._replay, self._findings
        if options.jobs > 1 and not options.audit and options.solution is None:
            self._settled = self._in_parallel()
            if self._settled is not None:
                return
            replay, findings = self._replay, self._findings
        if options.audit:
            self._sampler = Audit(replay, assume_root=replay.assume_root)
        if options.solution is not None:
            self._watch = self._watch_for_solution()
        if options.keeps_evidence or self._sampler or self._watch:
            root = replay.assume_root
            self._seen = Witnessing(replay, self._sampler, self._watch, assume_root=root)
            findings.observer, findings.watching = self._seen, bool(self._sampler or self._watch)
        findings.on_failure = self._show
        replay.run(self._batches())

    def _in_parallel(self) -> Verdict | None:
        """None unless it is a valid trace, in a file that each process can read."""
        from .parallel import confirm_in_parallel

        path, reader = shareable_path(self._place), self._reader
        if path is None or not isinstance(reader, TraceReader) or reader.first_step_line is None:
            return None
        replay, findings = self._replay, self._findings
        self._prepare()  # for Ctrl-C, since a share may err; and for one process to start anew
        verdict = confirm_in_parallel(
            path, reader.first_step_line, replay, findings, self._options.jobs, self._tick
        )
        if verdict is not None:
            self._replay = replay
        return verdict

    def _watch_for_solution(self) -> SolutionWatch:
        options, model = self._options, self._given or self.model
        try:
            values, passed_over = options.given_solution(model)
            meant = self._replay.given or self.model
            watch = SolutionWatch(values, meant, self._replay, options.query_timeout)
        except InputError as error:
            raise options.about_solution(error, model) from None
        watch.found = replace(watch.found, passed_over=passed_over)
        return watch

    def _batches(self) -> Iterator[Batch]:
        reader, goal, options = self._reader, self._replay.goal, self._options
        if isinstance(reader, TraceReader):
            decode_with(reader, Remembering(decode_step).decode)
        for batch in () if reader is None else reader.batches():
            self._tick(self._replay.line)
            goal.timeout = min(options.query_timeout, options.deadline - time.monotonic() + 1)
            yield batch

    def diagnose(self) -> None:
        if self._seen is not None and self._seen.evidence:
            timeout = self._options.query_timeout
            self._settled = diagnosed(self._findings.verdict(None), self._seen, self.model, timeout)

    def verdict(self, stopped: str | None) -> Verdict:
        verdict = self._findings.verdict(stopped)
        if self._settled is not None:
            is_shared = self._seen is None
            verdict = (
                self._settled if is_shared else replace(verdict, failures=self._settled.failures)
            )
        if self._sampler is not None and self._audit is None:
            self._audit = self._sampler.results(self._options.query_timeout, self._options.deadline)
        found = self._watch.found if self._watch else None
        return self._with_remarks(replace(verdict, solution=found, audit=self._audit))

    def _with_remarks(self, verdict: Verdict) -> Verdict:
        reader, given = self._reader, self._given
        if isinstance(reader, TraceReader):
            assumption = given.assumption if given and given.unbounded else None
            return replace(
                verdict, assumption=assumption, instance=reader.instance, started=reader.started
            )
        if not (reader is not None and reader.lacks_inferences() and verdict.failures):
            return verdict
        first, *others = verdict.failures
        first = replace(first, message=f"{first.message}; {NO_INFERENCES}")
        return replace(verdict, failures=[first, *others])

    def evidence(self) -> list[Evidence]:
        return [] if self._seen is None else self._seen.worth_showing()

    def best_solution(self) -> dict[str, int] | None:
        return self._replay.claims.solution

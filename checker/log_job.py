"""The check of an explanation log, with the options that any file has."""

from collections.abc import Callable
from dataclasses import replace

from ..traces import InputError, Model
from ..traces.logs.reader import LogReader
from ..traces.streams import Place
from .diagnosis.evidence import Evidence
from .diagnosis.given_solution import completed
from .logs.check import LogCheck
from .logs.helpers import helpers_on
from .logs.settings import Settings
from .options import Options, shareable_path
from .verdict import Failure, GivenSolution, Verdict


class LogJob:
    def __init__(
        self,
        place: Place,
        reader: LogReader,
        options: Options,
        tick: Callable[[int], None],
        show: Callable[[Failure], None] | None,
    ) -> None:
        self._place, self._reader, self._options, self._tick = place, reader, options, tick
        self._settings = Settings(*(getattr(options, name) for name in Settings._fields))
        self._check = LogCheck(reader, self._settings, tick)
        self._check.findings.on_failure = show
        self._check.findings.diagnoses = options.diagnose
        self._check.findings.is_audited = options.audit

    @property
    def model(self) -> Model:
        return self._reader.run.model

    def run(self) -> None:
        if self._options.solution is not None:
            self._take_solution()
        path = shareable_path(self._place)
        helpers = 0 if path is None or self._options.audit else self._options.jobs - 1
        with helpers_on(path or "", self._reader, self._settings, helpers) as shared:
            self._tick(0)
            self._check.run(shared)

    def _take_solution(self) -> None:
        options, given, findings = self._options, self._reader.run.given, self._check.findings
        try:
            values, passed_over = options.given_solution(given)
            whole = findings.given_values = completed(values, self.model, options.query_timeout)
        except InputError as error:
            raise options.about_solution(error, given) from None
        findings.given = GivenSolution(
            objective=whole[given.objective.var] if given.objective else None,
            completed=len(whole) - len(values),
            passed_over=passed_over,
        )

    def diagnose(self) -> None:
        self._check.diagnose()

    def verdict(self, stopped: str | None) -> Verdict:
        verdict, options = self._check.verdict(stopped), self._options
        if not options.audit:
            return verdict
        audit = self._check.findings.audit
        results = {} if audit is None else audit.results(options.query_timeout, options.deadline)
        return replace(verdict, audit=results)

    def evidence(self) -> list[Evidence]:
        """Of the last run, whose model is `model`, and of others that define nothing."""
        kept = self._check.findings.evidence
        return [one for one, run in kept if run is self._reader.run or not run.defining]

    def best_solution(self) -> dict[str, int] | None:
        return self._check.solution

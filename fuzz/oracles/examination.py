"""Put one case to every oracle, in the order of how much each says about the cause."""

import io
import re
import time
from contextlib import suppress
from functools import partial
from itertools import zip_longest
from typing import Final

from ...checker import Verdict, check_trace
from ...solver import Options
from ...solver.options import propagators_of, strategies_of
from ...traces import InputError, Model
from ...traces.records import End
from ..case import Answer, Case, Coverage, Failing, OptionArguments, WentWrongError
from ..direct.walk import STEPS, Mistake, Tally, first_mistake
from ..solvers.interface import Solver
from ..solvers.running import Run, crash_of, guarded
from ..transforms import Motion, capped, permuted
from .answers import contradiction, is_final, own_fault
from .brute_force import TooLargeError, best_solution
from .fixpoints import compare_fixpoints, trace_alone

CHECK_SECONDS: Final = 60.0
_BRIEF_CHECK_SECONDS: Final = 3.0  # a case that takes longer is no step towards a small one
_QUERY_SECONDS: Final = 20.0
_WRONG_ANSWER: Final = "wrong answer"
_TREE: Final = re.compile(rb'^{"t":"(?:decide|learn|solution|end)".*', re.MULTILINE)


class Examination:
    """If only one cause is `sought`, brute force, which is dear, runs only for its own."""

    def __init__(
        self, solver: Solver[Model], case: Case, seconds: float, sought: str | None
    ) -> None:
        self._sought = sought
        self._solver = solver
        self._subject = subject = solver.subject
        self._case = case
        self._seconds = seconds
        self._model = capped(case.model, case.options.get("upper_bound"))
        self._options = Options(**case.options)
        self._ours = subject.is_ours()
        self._strategies = strategies_of(self._options) if self._ours else {}
        self._trace = b""  # the one that a finding is about
        self._verdict: dict[str, object] | None = None
        self._line: int | None = None
        self._coverage = Coverage(cases=1)

    def result(self, *, follow_twin: bool = True) -> tuple[Coverage, Failing | None]:
        if self._ours and not self._subject.answers_only and (failing := self._directly()):
            return self._coverage, failing
        given = self._case.model if self._ours else self._model  # a command takes no upper bound
        run = self._solve(given, self._case.options, traced=True)
        self._trace = run.trace
        try:
            self._examine(run)
        except WentWrongError as error:
            if isinstance(error, _TwinError) and follow_twin:  # its own trace says more
                second = Examination(self._solver, error.case, self._seconds, self._sought)
                _, failing = second.result(follow_twin=False)
                if failing is not None:
                    return self._coverage, failing
            return self._coverage, Failing(
                cause=error.cause,
                message=error.message,
                details=error.details,
                case=self._case,
                trace=self._trace,
                proved_model=run.proved_model,
                line=self._line,
                verdict=self._verdict,
            )
        return self._coverage, None

    def _directly(self) -> Failing | None:
        """The plug-ins' propagators, on the case's constraints with no solver."""
        mistakes: list[Mistake] = []

        def work() -> None:
            for own in propagators_of(self._options):
                tally, seed = Tally(), self._case.twin.permutation
                mistakes.extend(
                    filter(None, [first_mistake(own, self._model, seed, STEPS, None, tally)])
                )
                self._coverage.explanations[own.label] += tally.explanations

        if (hang := guarded(work, self._subject.case_timeout + _BRIEF_CHECK_SECONDS)) is not None:
            return Failing(
                cause=hang.cause, message=hang.message, details=hang.details, case=self._case
            )
        return _failing(mistakes[0]) if mistakes else None

    def _examine(self, run: Run) -> None:
        try:
            self._check(run)
        except WentWrongError as error:
            raise self._with_consequence(error, run) from None
        if self._ours:
            for name in ("search", "branching"):
                label = f"{name}={getattr(self._options, name)}"
                self._coverage.searches[label] += self._coverage.nogoods
        unlimited = self._case.options.keys().isdisjoint(("conflict_limit", "time_limit"))
        answer = self._answer(self._model, run, unlimited)
        if answer == Answer("unknown"):
            self._coverage.gave_up += unlimited
        elif self._sought in (None, _WRONG_ANSWER):
            self._against_brute_force(answer)
        self._against_twin(answer)
        if self._ours and not self._subject.answers_only:
            self._against_untraced(run)
            self._against_unfactorised(run)
            _raise(guarded(self._compare_fixpoints, CHECK_SECONDS))
            self._check_rules_alone()

    def _with_consequence(self, error: WentWrongError, run: Run) -> WentWrongError:
        """Many of Pumpkin's bad steps are slips in logging. One that costs the answer is not."""
        if run.proved_model is None or run.answer is None:
            return error
        with suppress(TooLargeError):
            if fault := contradiction(self._model, run.answer, best_solution(self._model)):
                claim = "infeasibility" if run.answer.status == "infeasible" else "optimality"
                cause = f"wrong {claim} proof, {error.cause}"
                return WentWrongError(cause, f"{fault}; {error.message}")
        return error

    def _solve(self, model: Model, options: OptionArguments, *, traced: bool = False) -> Run:
        clock = time.process_time if self._ours else time.monotonic
        started = clock()
        run = self._solver.run(model, options, self._seconds, traced=traced)
        if run.trouble is None:
            self._coverage.slowest = max(self._coverage.slowest, clock() - started)
        return run

    def _check(self, run: Run, model: Model | None = None) -> None:
        if self._subject.answers_only or not (run.trace or run.trouble is None):
            return
        if run.proved_model is not None and not run.trace:
            _require_conclusion(None, run.answer)
        else:
            work = partial(self._check_trace, run, model or self._model)
            seconds = CHECK_SECONDS if self._sought is None else _BRIEF_CHECK_SECONDS
            _raise(guarded(work, seconds, "checker "))

    def _check_trace(self, run: Run, model: Model | None) -> None:
        """After a crash, the trace is looked at only for a step that is refuted."""
        try:
            verdict = check_trace(
                io.BytesIO(run.trace),
                model=run.proved_model or model,
                assume_root=self._subject.assume_root,
                query_timeout=_QUERY_SECONDS,
                diagnose=False,
            )
        except InputError as error:
            self._verdict = {"verdict": "error", "line": error.line, "message": error.cause}
            message = f"line {error.line}: {error.cause}"
            raise run.trouble or WentWrongError("malformed trace", message) from None
        self._verdict = verdict.to_json()
        self._count(verdict)
        if verdict.failures:
            first = verdict.failures[0]
            self._line = first.line
            cause = f"bad {first.kind}" + (f": {self._label(first.rule)}" if first.rule else "")
            raise WentWrongError(cause, f"line {first.line}: {first.message}")
        if verdict.undecided:
            step = verdict.undecided[0]
            raise WentWrongError("undecided step", f"line {step.line}: {step.message}")
        if run.proved_model is not None:
            _raise(run.trouble)
            _require_conclusion(verdict.claim, run.answer)
            return
        if verdict.verdict != "valid":
            raise run.trouble or WentWrongError("unfinished trace", str(verdict.unfinished))
        answer = run.answer
        if answer is not None and verdict.claim != End(
            answer.status, answer.objective, answer.bound
        ):
            raise WentWrongError(_WRONG_ANSWER, f"it is not its trace's claim, {verdict.claim}")

    def _count(self, verdict: Verdict) -> None:
        self._coverage.nogoods += verdict.nogoods.checked
        for rule, tally in verdict.rules.items():
            self._coverage.explanations[self._label(rule)] += tally.checked

    def _label(self, rule: str) -> str:
        return f"{rule}={self._strategies[rule]}" if rule in self._strategies else rule

    def _answer(self, model: Model, run: Run, unlimited: bool) -> Answer:
        """The run's answer, if nothing in the run itself is wrong. A command may give up."""
        _raise(run.trouble)
        if run.answer is None:
            raise WentWrongError("unfinished trace", "it makes no claim that can be read")
        _object(_WRONG_ANSWER, own_fault(model, run.answer))
        if unlimited and self._ours and not is_final(model, run.answer):
            raise WentWrongError(_WRONG_ANSWER, f"with no limit, it stops at {run.answer.status}")
        return run.answer

    def _against_brute_force(self, answer: Answer) -> None:
        with suppress(TooLargeError):
            best = best_solution(self._model, answer.values)
            self._coverage.brute_forced += 1
            _object(_WRONG_ANSWER, contradiction(self._model, answer, best))

    def _against_twin(self, answer: Answer) -> None:
        twin = self._case.twin
        motion = Motion.of(self._model, twin.shift, mirror=twin.mirror)
        moved = motion.apply(self._model)
        moved = permuted(moved, twin.permutation) if twin.permutation else moved
        forth = answer.values and {x: motion.value(x, v) for x, v in answer.values.items()}
        try:
            run = self._solve(moved, twin.options)
            if not self._ours:  # it writes a trace in any case
                self._check(run, moved)
            other = self._answer(moved, run, True)
            _object(_WRONG_ANSWER, contradiction(moved, other, forth))
        except WentWrongError as error:
            raise _TwinError(Case(model=moved, options=twin.options), error) from None
        back = other.values and {x: motion.origin(x, v) for x, v in other.values.items()}
        _object(_WRONG_ANSWER, contradiction(self._model, answer, back))

    def _against_untraced(self, traced: Run) -> None:
        plain = self._solve(self._case.model, self._case.options)
        _raise(plain.trouble)
        if plain.effort != traced.effort:
            message = f"with a trace: {traced.effort}; without: {plain.effort}"
            raise WentWrongError("tracing changes the search", message)

    def _against_unfactorised(self, factorised: Run) -> None:
        if b'"t":"factor"' not in factorised.trace:
            return
        plain = self._solve(
            self._case.model, self._case.options | {"factorise": "off"}, traced=True
        )
        _raise(plain.trouble)
        for ours, theirs in zip_longest(*(_TREE.findall(run.trace) for run in (factorised, plain))):
            if ours != theirs:
                message = f"with factors: {ours!r}; without: {theirs!r}"
                raise WentWrongError("factors change the search", message)

    def _compare_fixpoints(self) -> None:
        self._coverage.fixpoints += compare_fixpoints(self._model, self._options)

    def _check_rules_alone(self) -> None:
        def work() -> None:
            run.trace = trace_alone(self._model, self._options)

        run = Run()
        _raise(guarded(work, self._seconds))
        if run.trace:
            self._trace = run.trace
            _raise(guarded(partial(self._check_trace, run, None), CHECK_SECONDS, "checker "))


class _TwinError(WentWrongError):
    """The fault lay in the second run, which is a case of its own."""

    def __init__(self, case: Case, error: WentWrongError) -> None:
        super().__init__(error.cause, f"in the second run, {error.message}", error.details)
        self.case = case


def _failing(mistake: Mistake) -> Failing:
    said = WentWrongError(mistake.cause, mistake.message)
    said = said if mistake.error is None else crash_of(mistake.error)
    trace = mistake.trace
    verdict = check_trace(io.BytesIO(trace), diagnose=False, query_timeout=1) if trace else None
    return Failing(
        cause=said.cause,
        message=said.message,
        details=said.details,
        case=Case(model=mistake.model),
        trace=trace,
        verdict=None if verdict is None else verdict.to_json(),
    )


def _require_conclusion(claim: End | None, answer: Answer | None) -> None:
    """A DRCP proof has no solutions, so it concludes only that there is none, or no better one."""
    if answer is None or answer.status not in ("infeasible", "optimal"):
        wanted = None
    elif claim is None:
        raise WentWrongError("unfinished trace", f"it says {answer.status}, but its proof does not")
    else:
        wanted = (
            End("infeasible") if answer.values is None else End("unknown", None, answer.objective)
        )
    if claim != wanted:
        message = f"it says {answer and answer.status}, and its proof concludes {claim}"
        raise WentWrongError("proof of another claim", message)


def _raise(error: WentWrongError | None) -> None:
    if error is not None:
        raise error


def _object(cause: str, fault: str | None) -> None:
    if fault is not None:
        raise WentWrongError(cause, fault)

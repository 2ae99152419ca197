"""One constraint's domains are narrowed at random, as by a search, and each step is checked."""

import io
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import Final

from ...checker import check_trace
from ...solver.own.propagators import Propagator
from ...solver.own.state import UntrueLiteralError, Why
from ...solver.own.variables import Variable
from ...traces import Model, TraceWriter
from ...traces.records import End, Lemma
from ..oracles.evaluation import satisfies
from .domains import Caller, Moment, PlainDomains
from .strength import MAX_CALLS, Strength, TooWideError, shortfall

STEPS: Final = 40
_QUERY_SECONDS: Final = 20.0


@dataclass(frozen=True)
class Mistake:
    """It shows when the propagator is called on the `model`'s declared domains.

    A bad step has a `trace`, and a `place` in the user's code. An exception has its `error`.
    """

    cause: str
    message: str
    model: Model
    trace: bytes = b""
    place: str = ""
    error: Exception | None = None


@dataclass
class Tally:
    """`early_conflicts` are those before every variable was fixed."""

    domains: int = 0
    prunings: int = 0
    conflicts: int = 0
    early_conflicts: int = 0
    compared: int = 0
    explanations: int = 0


def first_mistake(
    own: Propagator, model: Model, seed: int, steps: int, strength: Strength | None, tally: Tally
) -> Mistake | None:
    """On any constraint to which it applies. With 1 step, on the declared domains alone."""
    for record in model.constraints.values():
        variables = [model.variables[name] for name in record.names()]
        if own.applies_to(record) and all(var.ranges() for var in variables):
            caller = Caller(own, record, PlainDomains(variables))
            if (mistake := _Walk(caller, strength, tally).run(Random(seed), steps)) is not None:
                return mistake
    return None


class _Walk:
    def __init__(self, caller: Caller, strength: Strength | None, tally: Tally) -> None:
        self._caller, self._domains, self._label = caller, caller.domains, caller.own.label
        self._strength, self._tally = strength, tally
        self._variables = [caller.domains.variable(name) for name in caller.record.names()]
        self._lemmas: dict[Lemma, tuple[Moment, str]] = {}  # with its call's domains, and its place
        self._at = self._root = caller.domains.now()
        self._lazy: list[tuple[Why, Moment | None]] = []  # on the way from the root

    def run(self, random: Random, steps: int) -> Mistake | None:
        seen, mistake = set(), None
        for _ in range(steps):
            start, consistent = self._domains.now(), False
            if start not in seen:
                seen.add(start)
                self._tally.domains += 1
                consistent, mistake = self._examine(start)
            if mistake is not None:
                break
            if not consistent or self._is_fixed():
                self._domains.go_to(self._root)
                self._lazy.clear()
            for _ in range(
                random.choice((1, 1, 2, len(self._variables), 2 * len(self._variables)))
            ):
                self._narrow(random)
        return self._bad_step() or mistake

    def _is_fixed(self) -> bool:
        return all(x.is_fixed for x in self._variables)

    def _narrow(self, random: Random) -> None:
        if open_ones := [x for x in self._variables if not x.is_fixed]:
            x: Variable = random.choice(open_ones)
            value = random.randint(x.lb, x.ub)
            literal = random.choice((x <= value, x >= value, x == value, x != value))
            if not (literal.is_true() or literal.is_false()):
                self._domains.impose(literal)

    def _examine(self, start: Moment) -> tuple[bool, Mistake | None]:
        try:
            consistent = self._fixpoint()
            self._ask_again()
            return consistent, self._shortcoming(start) if consistent else None
        except UntrueLiteralError as error:
            message = f"{error} ({error.place[0]}, line {error.place[1]})"
            return False, self._mistake("bad reason", message, self._at)
        except Exception as error:
            self._domains.go_to(self._at)
            return False, Mistake(
                f"crash: {type(error).__name__}", str(error), self._caller.model(), error=error
            )

    def _fixpoint(self) -> bool:
        caller, tally = self._caller, self._tally
        for _ in range(MAX_CALLS):
            self._at, early = self._domains.now(), not self._is_fixed()
            consistent = caller.call()
            for lemma, place in caller.lemmas(caller.given):
                self._lemmas.setdefault(lemma, (self._at, place))
            self._lazy += [given for given in caller.given if given[0].lazy]
            tally.prunings += len(caller.given) - (not consistent)
            tally.conflicts += not consistent
            tally.early_conflicts += early and not consistent
            if not (consistent and caller.given):
                return consistent
        return False  # its bounds creep, which is slow and no fault

    def _ask_again(self) -> None:
        """The solver calls a lazy reason only after later calls, which may change its data."""
        last, self._at = self._at, self._root
        for lemma, place in self._caller.lemmas(self._lazy):
            self._lemmas.setdefault(lemma, (self._root, f"{place}, when asked after later calls"))
        self._at = last

    def _shortcoming(self, start: Moment) -> Mistake | None:
        caller = self._caller
        values = {name: self._domains.variable(name).lb for name in caller.record.names()}
        if self._is_fixed() and not (caller.own.partial or satisfies(caller.record, values)):
            shown = " ".join(f"{name}={value}" for name, value in values.items())
            message = f"it does not fail on {shown or 'no variables'}, which breaks the constraint"
            if not caller.own.replaces:
                message += "; if that is left to the solver's own rules, say partial=True"
            return self._mistake("non-solution let through", message, self._at)
        if self._strength is not None:
            with suppress(TooWideError):
                weakness = shortfall(caller, start, self._strength)
                self._tally.compared += 1
                return None if weakness is None else self._mistake("too weak", weakness, start)
        return None

    def _mistake(self, cause: str, message: str, moment: Moment) -> Mistake:
        self._domains.go_to(moment)
        return Mistake(f"{cause}: {self._label}", message, self._caller.model())

    def _bad_step(self) -> Mistake | None:
        if not self._lemmas:
            return None
        lemmas, record = list(self._lemmas), self._caller.record
        self._tally.explanations += len(lemmas)
        model = self._model_at(self._lemmas[lemmas[0]][0])
        trace = io.BytesIO(_trace_of(model, lemmas))
        verdict = check_trace(trace, first=True, diagnose=False, query_timeout=_QUERY_SECONDS)
        for step in [*verdict.failures, *verdict.undecided][:1]:
            lemma = lemmas[step.line - len(record.names()) - 3]
            moment, place = self._lemmas[lemma]
            model = self._model_at(moment)
            shown = f"{' '.join(lemma.reason)} -> {lemma.lit or 'false'}"
            cause = "bad explanation" if verdict.failures else "undecided step"
            return Mistake(
                f"{cause}: {self._label}",
                f"{shown} ({place}): {step.message}",
                model,
                _trace_of(model, [lemma]),
                place,
            )
        return None

    def _model_at(self, moment: Moment) -> Model:
        self._domains.go_to(moment)
        return self._caller.model()


def _trace_of(model: Model, lemmas: list[Lemma]) -> bytes:
    trace = io.BytesIO()
    with TraceWriter(trace, model) as writer:
        for lemma in lemmas:
            writer.write(lemma)
        writer.write(End("unknown"))
    return trace.getvalue()

"""Run a FlatZinc solver on one case, and judge what it printed and logged."""

import io
import math
import re
import time
from functools import partial
from typing import Final

from ...checker import check_trace
from ...models.flatzinc.model import FlatModel
from ...models.flatzinc.syntax import IntSet
from ...solver.engine.lits import MAX_VALUE
from ...traces import InputError, Model
from ...traces.errors import counted
from ..case import Coverage, Failing, FlatCase, WentWrongError
from ..oracles.evaluation import satisfies
from ..solvers.flatzinc import FlatZinc
from ..solvers.running import HANG, Run, guarded
from . import truth
from .flat import Flat
from .ingredients import ingredients
from .printed import Printed, RefusedError, in_general, read_printed
from .truth import UnknownError, Values
from .writing import item_text

_JUDGING_SECONDS: Final = 30.0
_QUERY_SECONDS: Final = 5.0
_ASSUMED: Final = IntSet(((-500_000, 500_000),))  # what any solver takes a `var int` to include
_EXTENDED: Final = 100  # of the solutions that our own list lacks, and that hide some variable
_SMALL: Final = 10**7  # points, which even a solver that does not learn gets through in time
_BUSY: Final = 100  # solutions, after which a solver is at work and does not hang
_READ_OF_A_HANG: Final = 2**16
_SHOWN: Final = 30
LOST: Final = "lost solution"
REFUSED: Final = "the solver refused: "
WRONG: Final = "wrong solution"


class FlatExamination:
    """A case that lcgcheck cannot judge is set aside, and so is one that the solver refuses."""

    def __init__(
        self, solver: FlatZinc, case: FlatCase, seconds: float, sought: str | None
    ) -> None:
        self._solver, self._case, self._seconds, self._sought = solver, case, seconds, sought
        self._flat = case.flat
        self._coverage = Coverage(cases=1)
        self._failing: Failing | None = None
        self._witness: Values | None = None
        self._line: int | None = None
        self._expected = "a solution, or =====UNSATISFIABLE====="
        self._verdict: dict[str, object] | None = None

    def result(self) -> tuple[Coverage, Failing | None]:
        try:
            started = time.monotonic()
            run = self._solver.run(self._flat, {"flags": self._case.flags}, self._seconds)
        except RefusedError as refusal:
            said = str(refusal)
            words = {word.replace("_", "") for word in re.findall(r"\w+", said.lower())}
            meant = [x for x in ingredients(self._case) if x.replace("_", "") in words]
            self._coverage.refused.update(meant[:1])
            self._set_aside(REFUSED + ("a builtin or a search" if meant else in_general(said)))
            return self._coverage, None
        if run.trouble is None:
            self._coverage.slowest = time.monotonic() - started
        if ours := guarded(partial(self._judge, run), _JUDGING_SECONDS):
            self._set_aside(f"lcgcheck cannot judge it: {ours.cause}")
        return self._coverage, self._failing

    def _set_aside(self, why: str) -> None:
        self._coverage.set_aside[why] += 1
        self._coverage.gave_up = 1

    def _judge(self, run: Run) -> None:
        try:
            self._examine(run, self._flat.model())
            self._coverage.builtins.update({c.builtin for c in self._flat.constraints})
        except (UnknownError, InputError) as error:
            self._set_aside(f"lcgcheck cannot judge it: {getattr(error, 'cause', error)}"[:100])
        except WentWrongError as error:
            self._failing = Failing(
                cause=error.cause,
                message=error.message,
                details=error.details or run.output,
                case=self._case,
                trace=run.trace,
                line=self._line,
                verdict=self._verdict,
                expected=self._expected,
                witness=self._witness,
            )

    def _examine(self, run: Run, whole: FlatModel) -> None:
        model = whole.compact()
        if run.trouble is not None:
            if run.trouble.cause == HANG:
                self._require_easy(run, model)
            raise run.trouble
        wide = {name: _ASSUMED for name, x in self._flat.variables.items() if x.domain == "int"}
        printed = read_printed(run.output, self._flat.shown(), bounded=not wide)
        self._searched = self._flat.with_domains(wide).model().compact() if wide else model
        if model.objective is None and printed.solutions:
            self._against_all(model, printed)
        else:
            self._against_best(model, printed)
        if self._solver.evidence() and self._is_self_contained(run, printed):
            self._check(run, whole, printed)

    def _require_easy(self, run: Run, model: Model) -> None:
        """A user who shrinks a hang has called it one. What was printed until then counts."""
        if begun := run.output[:_READ_OF_A_HANG].rpartition("-" * 10 + "\n")[0]:
            so_far = read_printed(begun + "-" * 10, self._flat.shown())
            self._require_solutions(model, so_far.solutions)
        points = math.prod(x.size() for x in self._flat.variables.values() if not x.introduced)
        hides = len(self._flat.shown()) < len(self._flat.variables)
        if _BUSY < run.output.count("-" * 10) <= (math.inf if hides else points):
            raise UnknownError("it has too many solutions")
        if points > _SMALL and self._sought != HANG:
            raise UnknownError("it may be hard for this solver")
        self._witness = truth.better_than(model, None)

    def _against_all(self, model: Model, printed: Printed) -> None:
        shown = self._flat.shown()
        theirs = {tuple(values.values()): values for values in printed.solutions}
        listed = truth.solutions(self._searched, shown)
        ours = {tuple(values[x] for x in shown): values for values in listed}
        self._require_solutions(model, [theirs[key] for key in theirs if key not in ours])
        self._coverage.solutions += len(theirs.keys() & ours.keys())
        if len(theirs) < len(printed.solutions) and len(shown) == len(model.variables):
            twice = next(x for k, x in enumerate(printed.solutions) if x in printed.solutions[:k])
            self._expected = "each solution once"
            raise WentWrongError("repeated solution", f"it prints {self._shown(twice)} twice")
        if not printed.complete:
            if len(theirs) < len(ours):
                self._coverage.set_aside["it did not list all solutions, as -a asks it to"] += 1
            return
        for key in (key for key in ours if key not in theirs):
            said = f"it lists {counted(len(theirs), 'solution')} as all, but this is another"
            raise self._lost(model, ours[key], said)
        self._coverage.brute_forced += 1

    def _against_best(self, model: Model, printed: Printed) -> None:
        self._require_solutions(model, printed.solutions[::-1])
        if not printed.complete:
            self._coverage.gave_up += not printed.solutions
            return
        goal = self._flat.objective
        worth = printed.solutions[-1][goal] if goal and printed.solutions else None
        if (better := truth.better_than(self._searched, worth)) is not None:
            said = "there is no solution" if worth is None else f"{goal} = {worth} is optimal"
            raise self._lost(model, better, f"it says that {said}, but this is a solution")
        self._coverage.brute_forced += 1

    def _lost(self, model: Model, solution: Values, said: str) -> WentWrongError:
        self._witness = truth.confirmed(model, solution)
        self._expected = f"the solution {self._shown(solution)}"
        return WentWrongError(LOST, f"{said}: {self._shown(solution)}")

    def _require_solutions(self, model: Model, doubted: list[Values]) -> None:
        hidden = len(self._flat.shown()) < len(model.variables)
        if hidden and doubted[_EXTENDED:]:
            self._coverage.set_aside["only some of its many solutions were checked"] += 1
        for values in doubted[: _EXTENDED if hidden else None]:
            if any(
                abs(v) > MAX_VALUE and self._flat.variables[x].domain == "int"
                for x, v in values.items()
            ):
                raise UnknownError("a value lies beyond 10^12")
            self._coverage.solutions += 1
            if not truth.extends(model, values):
                self._witness, shown = values, self._shown(values)
                self._expected = f"that it does not print {shown}"
                raise WentWrongError(WRONG, f"it prints {shown}, {_broken(self._flat, values)}")

    def _shown(self, values: Values) -> str:
        variables = self._flat.variables
        names = [name for name, x in variables.items() if x.shown and name in values]
        pairs = [f"{x} = {variables[x].constant(values[x])}" for x in names[:_SHOWN]]
        return ", ".join(pairs + ["..."] * (len(names) > _SHOWN)) or "with nothing shown"

    def _is_self_contained(self, run: Run, printed: Printed) -> bool:
        """After a solution, a solver may rest on having ruled that out. A log that does not say so
        has lines that are true only of what is left."""
        goal = self._flat.objective
        if not printed.solutions or (goal and self._flat.variables[goal].size() == 1):
            return True
        if goal is None:
            return len(printed.solutions) == 1 and not printed.complete
        told = b"bound:" in run.trace or b"solution:" in run.trace
        return told or self._solver.evidence() == "proof"

    def _check(self, run: Run, model: FlatModel, printed: Printed) -> None:
        must_conclude = self._solver.evidence() == "proof" and printed.complete
        unfinished = WentWrongError("unfinished proof", "its search is over, but not its proof")
        self._expected = "a proof of its answer"
        if not run.trace.strip():
            if must_conclude:
                raise unfinished
            return
        try:
            verdict = check_trace(
                io.BytesIO(run.trace),
                model=model,
                first=True,
                diagnose=False,
                query_timeout=_QUERY_SECONDS,
                assume_root=self._solver.subject.assume_root,
            )
        except InputError as error:
            self._expected = "a log or proof that can be read"
            raise WentWrongError("malformed log", f"line {error.line}: {error.cause}") from None
        self._coverage.nogoods += verdict.nogoods.checked
        self._coverage.explanations.update({rule: n.checked for rule, n in verdict.rules.items()})
        for failure in verdict.failures[:1]:
            self._verdict, self._line = verdict.to_json(), failure.line
            self._expected = f"that line {failure.line} follows from the model"
            text = run.trace.splitlines()[failure.line - 1].decode(errors="replace")
            message = f"line {failure.line}, {text[:200]}: {failure.message}"
            message += f": {self._shown(failure.witness)}" if failure.witness else ""
            rule = f": {failure.rule}" if failure.rule else ""
            raise WentWrongError(f"bad {failure.kind}{rule}", message)
        if must_conclude and verdict.claim is None:
            raise unfinished
        if verdict.log is not None and verdict.log.bound is not None and not printed.solutions:
            self._coverage.set_aside["a log assumed a bound, though no solution was printed"] += 1
        if verdict.undecided:
            self._coverage.set_aside["some explanation was left undecided"] += 1


def _broken(flat: Flat, values: Values) -> str:
    model = flat.model().compact()
    for name, value in values.items():
        if not any(lo <= value <= hi for lo, hi in model.variables[name].ranges()):
            return f"but {value} is not in the domain of {name}"
    for posted, ids in zip(flat.constraints, model.items or (), strict=True):
        known = values.keys() >= set(posted.names())
        if known and not all(satisfies(model.constraints[c], values) for c in ids):
            return f"which breaks {item_text(posted)[:200]}"
    return "which no values of the other variables make a solution"

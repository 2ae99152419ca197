"""Hear what the replay finds, and put it in words."""

# ruff: noqa: ANN401

from collections.abc import Callable
from typing import Any, Final, Protocol

from ..traces import records
from ..traces.steps import decode_search_step
from .kernel.replay import Line, Outside, Replay
from .kernel.terms import Atom
from .tactics.cone import backward_cone
from .tactics.prover import Tactics
from .verdict import Explanation, Failure, Tally, Verdict

MAX_LISTED: Final = 10_000
MAX_RULES: Final = 1_000
_MAX_TOLD: Final = 1_000
_MAX_QUOTED: Final = 12


class EnoughError(Exception):
    """The first failure has come, and no more was asked for."""


class Observer(Protocol):
    """Is told of each failure, and solution, and while `Findings.watching`, of every step."""

    def failed(self, failure: Failure, step: object, atoms: list[Atom]) -> None: ...

    def explained(self, step: object, clause: list[Atom]) -> None: ...

    def concluded(self, step: object, nogood: list[Atom]) -> None: ...

    def backtracking(self, level: int) -> None: ...

    def disproof(self, clause: list[Atom]) -> dict[str, int] | None:
        """A witness for a step that stayed undecided, if it knows one."""


class _Count:
    def __init__(self) -> None:
        self.checked = 0
        self.failed = 0
        self.undecided = 0
        self.failed_line = 0
        self.note: Final = Note(self)

    def tally(self) -> Tally:
        return Tally(checked=self.checked, failed=self.failed, undecided=self.undecided)


class Note:
    """What is kept with a line that may stand again."""

    def __init__(self, count: _Count) -> None:
        self.count: Final = count


class Findings(Outside):
    def __init__(self, replay: Replay, tactics: Tactics, first_only: bool) -> None:
        self.replay: Final = replay
        self.tactics: Final = tactics
        self._first_only: Final = first_only
        self.observer: Observer | None = None
        self.watching = False
        self.on_failure: Callable[[Failure], None] | None = None  # for the first of each rule
        self._end: records.End | None = None
        self._failures: Final[list[Failure]] = []
        self._failure_count = 0
        self._undecided: Final[list[Failure]] = []
        self._rules: Final[dict[str, _Count]] = {}
        self._nogoods: Final = _Count()
        self._solutions: Final = _Count()

    def hint(self, nogood: list[Atom]) -> list[int]:
        premises = self.replay.premises
        return backward_cone(self.replay.trail, nogood, premises.conflicts + premises.lemmas)

    def backtracking(self, level: int) -> None:
        if self.observer is not None:
            self.observer.backtracking(level)

    def judged(
        self, rule: str, step: object, atoms: list[Atom], holds: bool | None, why: str
    ) -> None:
        if rule == "explanation" and isinstance(step, Line):
            note = step.note
            if not isinstance(note, Note):
                note = step.note = self._count(step.record.rule).note
            count = note.count
            count.checked += 1
            if not holds:
                failure = self.unentailed(step.record, atoms)
                self._add(failure, count, failure.witness is not None, step.record, atoms)
            if self.watching and self.observer is not None:
                self.observer.explained(self.record_of(step), atoms)
        elif rule == "reason":
            self._bad_reason(
                self.record_of(step) if isinstance(step, Line) else step, atoms[0], why
            )
        elif rule == "model":
            self._other_model(step, why)
        else:
            self._concluded(rule, step, atoms, holds, why)
        if self._first_only and self._failures:
            raise EnoughError

    def record_of(self, line: Line) -> object:
        if line.record is None:
            line.record = decode_search_step(line.text)
        return line.record

    def unentailed(self, step: Any, clause: list[Atom]) -> Failure:
        witness = self.tactics.witness
        if witness is None and self.observer is not None:
            witness = self.observer.disproof(clause)
        lit: str | None = getattr(step, "lit", None)
        reason = clause if lit is None else clause[:-1]
        spelled = not any("@" in text for text in step.reason)
        explanation = Explanation(
            lit=lit,
            reason=step.reason if spelled else tuple([str(atom.literal()) for atom in reason]),
            by=tuple([self.replay.sources.named(name).constraint() for name in step.by]),
            undeclared=undeclared(clause, witness or {}),
        )
        premises = "the reason" + (f" with {_some(list(step.by))}" if step.by else "")
        if witness is None:
            goal = "is a contradiction" if lit is None else f"implies {lit}"
            message = f"z3 could not decide whether {premises} {goal}"
        else:
            goal = "is no contradiction" if lit is None else f"does not imply {lit}"
            message = f"{premises} {goal}"
        return Failure(
            line=self.replay.line,
            kind="explanation",
            message=message,
            rule=step.rule,
            explanation=explanation,
            witness=witness,
        )

    def _bad_reason(self, step: Any, atom: Atom, why: str) -> None:
        literal, rule = str(atom.literal()), getattr(step, "rule", None)
        count = _Count() if why == "false" else self._count(rule)
        if why == "false":
            literal, step = step.lit, records.Decide(step.lit)
            message = f"{literal} is put on the trail, but is false at this point"
        elif why == "explained":
            message = f"{step.lit} is explained, but is not true at this point"
        elif why == "late":
            message = f"{literal} was not yet true when {step.lit} became true"
        else:
            message = f"{literal} is in the reason, but is not true at this point"
        line = self.replay.line
        failure = Failure(line=line, kind="reason", message=message, rule=rule, literal=literal)
        self._add(failure, count, True, step, [atom])

    def _other_model(self, differences: Any, fault: str) -> None:
        """All the differences are one failure, at the first of them."""
        model, claims = self.replay.model, self.replay.claims
        if fault:
            goal = model.objective and model.variables[model.objective.var]
            line = claims.solution_line or (goal and model.line_of(goal))
        else:
            declaration, fault = differences[0]
            line = declaration and model.line_of(declaration)
            if len(differences) > 1:
                fault += f" (the first of {len(differences):,} differences"
                given = self.replay.given
                sizes = len(model.variables), len(given.variables if given else ())
                differ = (
                    f"; the trace has {sizes[0]:,} variables, and the given model {sizes[1]:,})"
                )
                fault += ")" if sizes[0] == sizes[1] else differ
        self._add(Failure(line=line or 1, kind="model", message=fault), _Count(), True, None, [])

    def _concluded(
        self, kind: Any, step: Any, atoms: list[Atom], holds: bool | None, why: str
    ) -> None:
        """A nogood, a solution or the claim."""
        count = (
            self._nogoods
            if kind == "nogood"
            else self._solutions
            if kind == "solution"
            else _Count()
        )
        count.checked += 1
        if kind == "claim":
            self._end = step
        if not holds:
            if kind == "solution":
                why = why if holds is None else f"not a solution: {why}"
            elif not why:
                what = (
                    f"the bound {step.bound}"
                    if kind == "claim"
                    else f"nogood {step.id} ({_some(list(step.nogood)) or 'empty'})"
                )
                steps = "the steps" if kind == "claim" else "the steps that are in force"
                why = f"{what} does not follow from {steps}"
                if holds is None:
                    why = f"PySAT could not decide in time whether {what} follows"
            failure = Failure(line=self.replay.line, kind=kind, message=why)
            self._add(failure, count, holds is False, step, atoms)
        if (self.watching or kind == "solution") and self.observer is not None:
            self.observer.concluded(step, atoms)

    def verdict(self, unfinished: str | None) -> Verdict:
        """Only the kernel can make it `valid`."""
        if self._end is None:
            unfinished = unfinished or 'there is no "end" or conclusion'
        valid = self.replay.is_valid() and unfinished is None
        return Verdict(
            verdict="valid" if valid else "invalid" if self._failures else "incomplete",
            claim=self._end,
            failures=sorted(self._failures, key=lambda failure: failure.line),
            failure_count=self._failure_count,
            undecided=self._undecided,
            unfinished=unfinished,
            nogoods=self._nogoods.tally(),
            solutions=self._solutions.tally(),
            listed=len(self.replay.claims.listed)
            if self._end and self._end.status == "exhausted"
            else None,
            listed_by=self._listed_by(),
            rules={rule: count.tally() for rule, count in sorted(self._rules.items())},
        )

    def _listed_by(self) -> tuple[str, ...] | None:
        claims = self.replay.claims
        return (
            claims.shown
            if claims.listed and {*claims.shown} != {*self.replay.model.variables}
            else None
        )

    def _add(
        self, failure: Failure, count: _Count, refuted: bool, step: object, atoms: list[Atom]
    ) -> None:
        listed = self._failures if refuted else self._undecided
        if len(listed) < MAX_LISTED:
            listed.append(failure)
        if refuted:
            if self.on_failure is not None and not count.failed and self._failure_count < _MAX_TOLD:
                self.on_failure(failure)
            count.failed += failure.line != count.failed_line  # one step can fail two rules
            count.failed_line = failure.line
            self._failure_count += 1
            self.watching = True
            if self.observer is not None:
                self.observer.failed(failure, step, atoms)
        else:
            count.undecided += 1

    def _count(self, rule: str | None) -> _Count:
        label = rule or ""
        count = self._rules.get(label)
        if count is None:
            if len(self._rules) >= MAX_RULES:
                label = "(other labels)"
            count = self._rules.setdefault(label, _Count())
        return count


def undeclared(atoms: list[Atom], witness: dict[str, int]) -> tuple[str, ...]:
    terms = {atom.term.x: atom.term for atom in atoms if atom.term.y is None}
    values = [(term, witness[x]) for x, term in terms.items() if x in witness]
    return tuple([t.x for t, value in values if not t.declared_lo <= value <= t.declared_hi])


def _some(items: list[str]) -> str:
    more = len(items) - _MAX_QUOTED
    return ", ".join(items[:_MAX_QUOTED]) + (f" and {more} more" if more > 0 else "")

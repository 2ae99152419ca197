"""Collect what the replay finds, put it in words, and draw the verdict from it."""

from typing import Any, Final, Protocol

from ..traces import records
from .trusted.factors import unpacked
from .trusted.normal_form import Source
from .trusted.prover import Outcome
from .trusted.terms import Atom
from .verdict import Explanation, Failure, Kind, Tally, Verdict

MAX_LISTED: Final = 10_000
MAX_RULES: Final = 1_000
_MAX_QUOTED: Final = 12


class Observer(Protocol):
    """Is told of each failure, and from the first on, of every step. It has no say."""

    def failed(self, failure: Failure, step: object, atoms: list[Atom]) -> None: ...

    def explained(
        self, line: int, step: object, sources: list[Source], clause: list[Atom]
    ) -> None: ...

    def concluded(self, line: int, step: object, nogood: list[Atom]) -> None: ...

    def backtracking(self) -> None: ...


class _Count:
    def __init__(self) -> None:
        self.checked = 0
        self.failed = 0
        self.undecided = 0
        self.failed_line = 0

    def fail(self, line: int) -> None:
        if line != self.failed_line:  # one step can fail two rules
            self.failed += 1
        self.failed_line = line

    def tally(self) -> Tally:
        return Tally(checked=self.checked, failed=self.failed, undecided=self.undecided)


class Findings:
    def __init__(self, first_only: bool) -> None:
        self._first_only: Final = first_only
        self.observer: Observer | None = None
        self.watching = False
        self.enough = False
        self.end: records.End | None = None
        self._failures: Final[list[Failure]] = []
        self._failure_count = 0
        self._undecided: Final[list[Failure]] = []
        self._rules: Final[dict[str, _Count]] = {}
        self._nogoods: Final = _Count()
        self._solutions: Final = _Count()

    def explanation(
        self,
        line: int,
        step: Any,  # noqa: ANN401
        sources: list[Source],
        clause: list[Atom],
        outcome: Outcome,
    ) -> None:
        count = self._count(step.rule)
        count.checked += 1
        if not outcome.valid:
            self._add(
                self._unentailed(line, step, sources, clause, outcome),
                count,
                outcome.witness is not None,
                step,
                clause,
            )
        if self.watching and self.observer is not None:
            self.observer.explained(line, step, sources, clause)

    def confirmed_before(self, rule: str | None) -> None:
        self._count(rule).checked += 1

    def backtracking(self) -> None:
        if self.watching and self.observer is not None:
            self.observer.backtracking()

    def _concluded(self, line: int, step: object, nogood: list[Atom]) -> None:
        if self.watching and self.observer is not None:
            self.observer.concluded(line, step, nogood)

    def _unentailed(
        self,
        line: int,
        step: Any,  # noqa: ANN401
        sources: list[Source],
        clause: list[Atom],
        outcome: Outcome,
    ) -> Failure:
        lit: str | None = getattr(step, "lit", None)
        clause = unpacked(clause)
        reason = clause if lit is None else clause[:-1]
        spelled = not any("@" in text for text in step.reason)
        explanation = Explanation(
            lit=lit,
            reason=step.reason if spelled else tuple([str(atom.literal()) for atom in reason]),
            by=tuple([source.as_constraint() for source in sources]),
            undeclared=_undeclared(clause, outcome.witness or {}),
        )
        premises = "the reason" + (f" with {_some(list(step.by))}" if sources else "")
        if outcome.witness is None:
            goal = "is a contradiction" if lit is None else f"implies {lit}"
            message = f"z3 could not decide whether {premises} {goal}"
        else:
            goal = "is no contradiction" if lit is None else f"does not imply {lit}"
            message = f"{premises} {goal}"
        return Failure(
            line=line,
            kind="explanation",
            message=message,
            rule=step.rule,
            explanation=explanation,
            witness=outcome.witness,
        )

    def untrue_reason(self, line: int, step: Any, atom: Atom) -> None:  # noqa: ANN401
        if isinstance(step, records.Explain):
            message = f"{atom.literal()} was not yet true when {step.lit} became true"
        else:
            message = f"{atom.literal()} is in the reason, but is not true at this point"
        self._bad_reason(line, step, atom, message)

    def explained_untrue(self, line: int, step: records.Explain, lit: Atom) -> None:
        self._bad_reason(line, step, lit, f"{step.lit} is explained, but is not true at this point")

    def assumed_false(self, line: int, lit: Atom, text: str) -> None:
        message = f"{text} is put on the trail, but is false at this point"
        failure = Failure(line=line, kind="reason", message=message, literal=text)
        self._add(failure, _Count(), True, records.Decide(text), [lit])

    def nogood(
        self, line: int, step: records.Learn, atoms: list[Atom], follows: bool | None
    ) -> None:
        self._nogoods.checked += 1
        if not follows:
            nogood = f"nogood {step.id} ({_some(list(step.nogood)) or 'empty'})"
            if follows is None:
                message = f"PySAT could not decide in time whether {nogood} follows"
            else:
                message = f"{nogood} does not follow from the steps that are in force"
            failure = Failure(line=line, kind="nogood", message=message)
            self._add(failure, self._nogoods, follows is False, step, atoms)
        self._concluded(line, step, atoms)

    def solution(self, line: int, step: records.Solution, fault: str | None, certain: bool) -> None:
        self._solutions.checked += 1
        if fault is not None:
            message = f"not a solution: {fault}" if certain else fault
            failure = Failure(line=line, kind="solution", message=message)
            self._add(failure, self._solutions, certain, step, [])
        self._concluded(line, step, [])

    def claim(self, line: int, end: records.End, fault: str | None, follows: bool | None) -> None:
        self.end = end
        if fault is not None or not follows:
            if follows is None:
                fault = f"PySAT could not decide in time whether the bound {end.bound} follows"
            message = fault or f"the bound {end.bound} does not follow from the steps"
            failure = Failure(line=line, kind="claim", message=message)
            self._add(failure, _Count(), follows is not None, end, [])
        self._concluded(line, end, [])

    def fail(self, line: int, kind: Kind, message: str) -> None:
        self._add(Failure(line=line, kind=kind, message=message), _Count(), True, None, [])

    def has_doubts(self) -> bool:
        return bool(self._failures or self._undecided)

    def verdict(self, unfinished: str | None) -> Verdict:
        if unfinished is None and self.end is None:
            unfinished = (
                "stopped at the first failure" if self.enough else 'there is no "end" or conclusion'
            )
        decided = unfinished is None and not self._undecided
        return Verdict(
            verdict="invalid" if self._failures else "valid" if decided else "incomplete",
            claim=self.end,
            failures=sorted(self._failures, key=lambda failure: failure.line),
            failure_count=self._failure_count,
            undecided=self._undecided,
            unfinished=unfinished,
            nogoods=self._nogoods.tally(),
            solutions=self._solutions.tally(),
            rules={rule: count.tally() for rule, count in sorted(self._rules.items())},
        )

    def _bad_reason(self, line: int, step: Any, atom: Atom, message: str) -> None:  # noqa: ANN401
        literal = str(atom.literal())
        failure = Failure(
            line=line, kind="reason", message=message, rule=step.rule, literal=literal
        )
        self._add(failure, self._count(step.rule), True, step, [atom])

    def _add(
        self, failure: Failure, count: _Count, refuted: bool, step: object, atoms: list[Atom]
    ) -> None:
        if self.enough:
            return
        listed = self._failures if refuted else self._undecided
        if len(listed) < MAX_LISTED:
            listed.append(failure)
        if refuted:
            count.fail(failure.line)
            self._failure_count += 1
            self.enough = self._first_only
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


def _undeclared(atoms: list[Atom], witness: dict[str, int]) -> tuple[str, ...]:
    terms = {atom.term.x: atom.term for atom in atoms if atom.term.y is None}
    values = [(term, witness[x]) for x, term in terms.items() if x in witness]
    return tuple([t.x for t, value in values if not t.declared_lo <= value <= t.declared_hi])


def _some(items: list[str]) -> str:
    more = len(items) - _MAX_QUOTED
    return ", ".join(items[:_MAX_QUOTED]) + (f" and {more} more" if more > 0 else "")

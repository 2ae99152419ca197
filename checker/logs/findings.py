"""What the replay of a log finds: as for a trace, and also what each line needed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Final

from ...traces.errors import InputError
from ...traces.logs.reader import LogReader
from ...traces.model import unused_prefix
from ...traces.records import End, Learn, Lemma, Solution
from ...traces.steps import ANYTHING
from ..findings import MAX_LISTED, Findings, Note
from ..kernel.replay import Citation, Line, Replay
from ..kernel.terms import Atom
from ..tactics.completion import best_completion
from ..tactics.prover import Tactics
from ..verdict import Failure, LogSummary
from .needs import ARITHMETIC, NEEDS, ROOT, SEVERAL, WHOLE, Needs, any_value
from .neighbours import Group

_KEPT_LINES: Final = 10_000  # as premises of a nogood that may follow
_Tally = tuple[str, str, str]  # the need, the constraint's label, and its id


class _LogNote(Note):
    def __init__(self, plain: Note, record: Lemma) -> None:
        super().__init__(plain.count)
        self.record: Final = record
        self.cited: tuple[str, ...] = ()
        self.tally: _Tally = ("", "", "")


class LogFindings(Findings):
    def __init__(
        self,
        replay: Replay,
        tactics: Tactics,
        first_only: bool,
        reader: LogReader,
        labels: dict[str, str],
    ) -> None:
        super().__init__(replay, tactics, first_only)
        self._reader: Final = reader
        self._needs: Final = Needs(replay, tactics, reader, labels)
        self._tallies: Final[dict[_Tally, int]] = {}
        self._several: Final[list[int]] = []
        self._several_by_rule: Final[Counter[str]] = Counter()

    def steps(self) -> Iterator[tuple[int, list[Any]]]:
        """The reader's, with what helps the kernel to confirm them."""
        replay, needs = self.replay, self._needs
        for line, steps in self._reader.batches():
            if not steps and (bound := self._reader.bound) is not None:
                needs.root.assume(replay.terms.atom(bound.lits[0]), bound.id)
                continue
            step = steps[0]
            if len(replay.premises.lemmas) > 2 * _KEPT_LINES:
                del replay.premises.lemmas[:_KEPT_LINES]
            if isinstance(step, Solution):
                yield line, [self._completed(step, line)]
                goal = replay.model.objective
                needs.root.wake([] if goal is None else needs.neighbours.of(goal.var))
            elif isinstance(step, Learn):
                yield from self._learning(step, line)
            else:
                if isinstance(step, End) and _needs_refutation(step) and not replay.claims.refuted:
                    yield from self._learning(Learn(unused_prefix(replay.model, "end"), ()), line)
                yield line, steps

    def _learning(self, step: Learn, line: int) -> Iterator[tuple[int, list[Any]]]:
        """If the lines before it do not show a nogood, it is checked as a line."""
        atoms, needs = [self.replay.terms.atom(text) for text in step.nogood], self._needs
        if not self.replay.premises.refute(atoms, []):
            yield line, [Lemma(step.nogood, ANYTHING, None, "nogood")]
        yield line, [step]
        names = [x for atom in atoms for x in atom.literal().names]
        needs.neighbours.add(Group((step.id,), names, "nogood"))
        needs.root.wake(needs.neighbours.groups[-1:])

    def _completed(self, step: Solution, line: int) -> Solution:
        """If no values fit, any will do: the kernel then says what is wrong."""
        model = self.replay.model
        if len(step.values) == len(model.variables):
            return step
        try:
            return Solution(best_completion(step.values, model, self.replay.goal.timeout))
        except InputError as error:
            if "time ran out" in error.cause:
                raise error.at(self._reader.name, line) from None
        terms = self.replay.terms
        return Solution({x: any_value(terms.variable(x)) for x in model.variables} | step.values)

    def citations(self, step: Line, clause: list[Atom]) -> Iterator[Citation]:
        return self._needs.citations(step.record, clause)

    def judged(
        self, rule: str, step: object, atoms: list[Atom], holds: bool | None, why: str
    ) -> None:
        super().judged(rule, step, atoms, holds, why)
        if holds and isinstance(step, Line) and isinstance(note := step.note, _LogNote):
            if step.clause is None:
                needs, note.cited = self._needs, self._needs.cited
                if needs.need == ROOT and needs.is_vacuous():
                    needs.need = SEVERAL
                alone = len(needs.group.ids) > 0 and needs.need != SEVERAL and needs.need != WHOLE
                note.tally = needs.need, needs.group.label, needs.group.ids[0] if alone else ""
            self._tallies[note.tally] = self._tallies.get(note.tally, 0) + 1
            if note.tally[0] in (SEVERAL, WHOLE) and len(self._several) < MAX_LISTED:
                self._several.append(self.replay.line)
                self._several_by_rule[note.record.rule or ""] += 1

    def note_on(self, step: Line) -> Note:
        return _LogNote(super().note_on(step), step.record)

    def record_of(self, line: Line) -> object:
        """As it was last tried."""
        note = line.note
        assert isinstance(note, _LogNote)
        cited = self._needs.cited if line.clause is None else note.cited
        return Lemma(note.record.reason, cited, note.record.lit, note.record.rule)

    def unentailed(self, step: Any, clause: list[Atom]) -> Failure:  # noqa: ANN401
        needs = self._needs
        self.tactics.witness = needs.witness
        failure = super().unentailed(Lemma(step.reason, needs.cited, step.lit, step.rule), clause)
        claim = "is a conflict" if step.lit is None else f"implies {step.lit}"
        if step.by != ANYTHING:
            message = f"{failure.message}, even with the domains and root facts"
        elif failure.witness is not None:
            message = "a solution of the model satisfies the reason"
            message += ", so it is no conflict" if step.lit is None else f", but not {step.lit}"
        elif needs.nearest is not None:
            message = f"no one constraint shows that the reason {claim}"
            message += ", and the whole model stays undecided"
        else:
            message = f"it could not be decided whether the reason {claim}"
        if self.replay.line == self._reader.unended:
            message += "; the line has no line end, so it may be cut off"
        nearest = needs.nearest if failure.witness is None else None
        return replace(failure, message=message, nearest_witness=nearest)

    def summary(self) -> LogSummary:
        reader = self._reader
        needed: Counter[str] = Counter({ARITHMETIC: reader.trivial})
        kinds: dict[str, Counter[str]] = {}
        constraints: Counter[str] = Counter()
        for (need, label, name), count in self._tallies.items():
            needed[need] += count
            kinds.setdefault(label, Counter())[need] += count
            constraints[name] += count
        return LogSummary(
            needed={need: needed[need] for need in NEEDS},
            by_kind={label: dict(counts) for label, counts in sorted(kinds.items())},
            by_constraint={name: count for name, count in constraints.items() if name},
            several=self._several,
            several_by_rule=dict(self._several_by_rule),
            unnamed=reader.unnamed,
            unended=reader.unended,
            skipped=reader.skipped,
            bound=reader.bound.lits[0] if reader.bound else None,
        )


def _needs_refutation(end: End) -> bool:
    return end.status in ("optimal", "infeasible") or end.bound is not None

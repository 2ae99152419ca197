"""What the check of a log has found, in words and as a verdict."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Final, NamedTuple

from ...traces.literals import Literal
from ...traces.logs.reader import LogReader
from ...traces.logs.run import LogRun
from ...traces.records import End, Lemma, Solution
from ..diagnosis.audit import Audit
from ..diagnosis.evidence import Evidence, base_query
from ..diagnosis.study import study
from ..findings import EnoughError, undeclared
from ..kernel.log import LogKernel
from ..kernel.replay import Outside
from ..kernel.terms import Atom
from ..tactics.query import Query, with_root
from ..verdict import Explanation, Failure, GivenSolution, LogSummary, Tally
from .easy_lines import MAX_LISTED, Tallies
from .hard_lines import Refuted
from .lines import CONFIRMED, REFUTED, UNDECIDED, UNJUDGED, Line
from .needs import NEEDS, Needs
from .neighbours import Group
from .settings import Settings
from .witnesses import Witnesses, all_hold

_MAX_DIAGNOSED: Final = 200
_SHOWN_OF_EACH: Final = 2  # failures of one constraint and rule
_SHOWN_OF_A_KIND: Final = 3  # failures of one builtin and rule
_SHOWN_IN_ALL: Final = 12
_SECONDS_FOR_SHOWN: Final = 1.0


class RunContext(NamedTuple):
    kernel: LogKernel
    run: LogRun
    needs: Needs
    witnesses: Witnesses


class LogFindings:
    """`on_failure` is told of a few failures of each constraint and rule, as they are found."""

    def __init__(self, reader: LogReader, settings: Settings) -> None:
        self.tallies = Tallies()
        self.failures: list[Failure] = []
        self.failure_count = 0
        self.undecided_steps: list[Failure] = []
        self.evidence: list[tuple[Evidence, LogRun]] = []
        self.earlier_bounds: list[Literal | None] = []  # that the runs before the last assumed
        self.claim: End | None = None
        self.solutions = Counter[str]()
        self.first_block: int | None = None  # the first conflict of Chuffed's that is a solution
        self.on_failure: Callable[[Failure], None] | None = None
        self.diagnoses = False
        self.is_audited = False
        self.audit: Audit | None = None
        self.given_values: dict[str, int] | None = None
        self.given: GivenSolution | None = None
        self._reader, self._settings = reader, settings
        self._failed, self._undecided = Counter[str](), Counter[str]()  # by rule
        self._failure_of: dict[Line, Failure] = {}
        self._shown = Counter[object]()
        self._patience: float | None = None  # when later rounds end, once something has failed

    def listener(self, context: RunContext) -> Outside:
        context.witnesses.given = self.given_values and dict(self.given_values)
        if self.is_audited:
            self.audit = self.audit or Audit(context.kernel.replay, assume_root=True)
        return _Listener(self, context)

    def seconds_for(self, line: Line, round_number: int) -> float:
        """Once a line is false, so is the log, and all the long tries share one line's time."""
        now, timeout = time.monotonic(), self._settings.query_timeout
        seconds = min(timeout - line.seconds, self._settings.deadline - now)
        if self.failures and round_number:
            self._patience = self._patience or now + timeout
            return min(seconds, self._patience - now)
        return seconds

    def has_unjudged_before(self, number: int) -> bool:
        is_undecided = any(failure.line < number for failure in self.undecided_steps)
        return is_undecided or 0 < self.tallies.first_unnamed < number

    def confirmed(self, line: Line, context: RunContext) -> None:
        counter, step = line.counter, line.stated()
        if self.audit is not None and counter is not None and counter.constraint and line.number:
            lemma = _lemma(line, context.needs.cited(context.needs.group))
            self.audit.follow(context.kernel.replay)
            self.audit.offer(line.number, lemma, step.atoms)

    def refuted(self, line: Line, outcome: Refuted, context: RunContext) -> None:
        said, step = line.said, line.stated()
        claim = "is no contradiction" if said.lit is None else f"does not imply {said.lit}"
        cited = context.needs.cited(outcome.group)
        if said.by is not None:
            message = f"the reason with {', '.join(cited[:12])} {claim}"
            message += ", even with the domains and root facts"
        elif outcome.is_whole:
            message = "a solution of the model satisfies the reason"
            message += ", so it is no conflict" if said.lit is None else f", but not {said.lit}"
        else:
            what = "is a conflict" if said.lit is None else f"implies {said.lit}"
            message = f"neither one constraint nor the earlier lines show that the reason {what}"
        failure = self._failure(line, message, cited, outcome.witness, context)
        if failure.explanation is not None and context.needs.candidates()[1:]:
            failure = replace(failure, explanation=replace(failure.explanation, is_guess=True))
        line.state = REFUTED
        if not step.atoms and line.is_nogood:
            failure = replace(failure, claim_rests_on_it=True)
        self._record(line, self._studied(failure, line, cited, outcome.group, context))

    def jointly_refuted(
        self, lines: list[tuple[Line, list[Atom]]], witness: dict[str, int], context: RunContext
    ) -> None:
        """Lines with numbered literals that cannot all hold in a solution."""
        numbers = [line.number for line, _ in lines]
        named = tuple(dict.fromkeys(str(atom.literal()) for _, own in lines for atom in own))
        if witness == context.witnesses.given:
            self._note_cut_off(max(numbers), is_lost=False)
        for line, _ in lines:
            if line.state == REFUTED:
                continue
            others = ", ".join(_place_of(other) for other, _ in lines[:20] if other is not line)
            company = f"with line{'s' * (len(numbers) > 2)} {others} it" if others else "it"
            failure = Failure(
                line=line.number,
                kind="explanation",
                message=f"{company} excludes a solution, whatever the numbered literals mean",
                rule=line.said.rule,
                node=line.said.node,
                explanation=Explanation(lit=None, reason=named, by=()),
                witness=witness,
                with_lines=[number for number in numbers if number != line.number],
            )
            if line.state == CONFIRMED and line.counter is not None:  # under a guessed meaning
                line.counter.count -= 1
            self.tallies.unnamed -= line.state == UNJUDGED
            line.places = line.places or [line.number]
            line.state = REFUTED
            if line.number == min(numbers):
                self._show(failure, ("numbered", line.said.rule), "numbered")
            self._record(line, failure, stops=line is lines[-1][0])

    def undecided(self, line: Line, context: RunContext) -> None:
        said, needs = line.said, context.needs
        needs.consider(line.stated())
        group = needs.candidates()[0]
        nearest = needs.nearest_witness(group)
        claim = "is a conflict" if said.lit is None else f"implies {said.lit}"
        message = f"it could not be decided whether the reason {claim}"
        if nearest is not None and said.by is None:
            message = f"no one constraint shows that the reason {claim}"
            message += ", and the whole model stays undecided"
        failure = self._failure(line, message, needs.cited(group), None, context)
        line.state = UNDECIDED
        self._record(line, replace(failure, nearest_witness=nearest))

    def again(self, line: Line) -> None:
        """It is false or undecided, and stands once more."""
        self._record(line, self._failure_of[line])

    def _failure(
        self,
        line: Line,
        message: str,
        cited: tuple[str, ...],
        witness: dict[str, int] | None,
        context: RunContext,
    ) -> Failure:
        if line.number == self._reader.unended:
            message += "; the line has no line end, so it may be cut off"
        explanation = Explanation(
            lit=line.said.lit,
            reason=tuple(line.said.reason),
            by=tuple(context.run.model.constraints[name] for name in cited),
            undeclared=undeclared(line.stated().atoms, witness or {}),
        )
        return Failure(
            line=line.number,
            kind="explanation",
            message=message,
            rule=line.said.rule,
            node=line.said.node,
            explanation=explanation,
            witness=witness,
        )

    def _studied(
        self, failure: Failure, line: Line, cited: tuple[str, ...], group: Group, at: RunContext
    ) -> Failure:
        """One that is shown at once is diagnosed at once. A repair may use its stage's root."""
        replay, step = at.kernel.replay, line.stated()
        key, kind = (group, failure.rule), (group.label, failure.rule)
        is_kept = len(self.evidence) < _MAX_DIAGNOSED or self._will_show(key, kind)
        if is_kept and failure.explanation is not None:
            evidence = Evidence(failure, _lemma(line, cited), 0)
            by, is_current = failure.explanation.by, step.stage is at.kernel.stage
            evidence.base = base_query(replay, by, step.atoms, assume_root=is_current)
            names = Query(by, tuple(atom.literal() for atom in step.atoms)).names()
            known = with_root(Query((), ()), names, replay.terms, replay.trail.root_size())
            evidence.known = list(known.literals) if is_current else []
            self.evidence.append((evidence, at.run))
            if self.diagnoses and self._will_show(key, kind):
                study(evidence, at.run.model, _SECONDS_FOR_SHOWN, _SECONDS_FOR_SHOWN)
                failure = replace(failure, **evidence.learned)
        self._watch(line, step.atoms, at)
        self._show(failure, key, kind)
        return failure

    def _will_show(self, key: object, kind: object) -> bool:
        shown = self._shown
        has_room = shown[key] < _SHOWN_OF_EACH and shown[kind] < _SHOWN_OF_A_KIND
        return self.on_failure is not None and has_room and shown[None] < _SHOWN_IN_ALL

    def _show(self, failure: Failure, key: object, kind: object) -> None:
        if self.on_failure is not None and self._will_show(key, kind):
            self._shown.update([key, kind, None])
            self.on_failure(failure)

    def _record(self, line: Line, failure: Failure, *, stops: bool = True) -> None:
        self._failure_of[line] = failure
        is_false, rule = line.state == REFUTED, self.tallies.rule_of(line)
        (self._failed if is_false else self._undecided)[rule] += len(line.places)
        for number in line.places:
            node = line.said.node if number == line.number else None
            self.add(replace(failure, line=number, node=node), is_false=is_false, stops=False)
        line.places.clear()
        if is_false and stops and self._settings.first:
            raise EnoughError

    def add(self, failure: Failure, *, is_false: bool, stops: bool = True) -> None:
        listed = self.failures if is_false else self.undecided_steps
        if len(listed) < MAX_LISTED:
            listed.append(failure)
        self.failure_count += is_false
        if is_false and stops and self._settings.first:
            raise EnoughError

    def _watch(self, line: Line, atoms: list[Atom], context: RunContext) -> None:
        values, witnesses = context.witnesses.given, context.witnesses
        if values is None or not witnesses.meets(witnesses.extended(values), line.stated().stage):
            return
        if all_hold(atoms, values):
            self._note_cut_off(line.number, is_lost=line.is_nogood)

    def _note_cut_off(self, number: int, *, is_lost: bool) -> None:
        if (given := self.given) is not None:
            first = min(given.cut_off_at or number, number)
            lost = min(given.lost_at or number, number) if is_lost else given.lost_at
            self.given = replace(given, cut_off_at=first, lost_at=lost, lost_by=lost and first)

    def solved(self, number: int, context: RunContext) -> None:
        values, given = context.witnesses.given, self.given
        if values is None or given is None or given.matched_at is not None:
            return
        if not context.witnesses.meets(context.witnesses.extended(values), context.kernel.stage):
            self.given = replace(given, matched_at=number)

    def blocked_by_chuffed(self, number: int) -> None:
        self.first_block = self.first_block or number

    def rules(self) -> dict[str, Tally]:
        confirmed = Counter[str]()
        for counter in self.tallies.counters.values():
            confirmed[counter.rule] += counter.count
        checked = confirmed + self._failed + self._undecided
        return {
            rule: Tally(checked=count, failed=self._failed[rule], undecided=self._undecided[rule])
            for rule, count in sorted(checked.items())
        }

    def summary(self) -> LogSummary:
        tallies, reader = self.tallies, self._reader
        needed, constraints, several = Counter[str](), Counter[str](), Counter[str]()
        kinds: dict[str, Counter[str]] = {}
        used: set[str] = set()
        for (_, _, group), counter in tallies.counters.items():
            if counter.count:
                needed[counter.need] += counter.count
                kinds.setdefault(counter.label, Counter())[counter.need] += counter.count
                constraints[counter.constraint] += counter.count
                several[counter.rule] += counter.count * counter.is_noted
            used.update(group.ids if counter.constraint else ())
        failures = [x.explanation for x in self.failures if x.explanation is not None]
        used.update(constraint.id for explanation in failures for constraint in explanation.by)
        labels, bounds = reader.run.labels(), [*self.earlier_bounds, reader.run.bound]
        kinds_in_model = {*labels.values()}
        checked = sum(tally.checked for tally in self.rules().values())
        return LogSummary(
            needed={need: needed[need] for need in NEEDS},
            by_kind={label: dict(counts) for label, counts in sorted(kinds.items())},
            by_constraint={name: count for name, count in constraints.items() if name},
            several=sorted(tallies.several),
            several_by_rule=dict(+several),
            unnamed=tallies.unnamed,
            unended=reader.unended,
            skipped=reader.skipped,
            bound=" and ".join(dict.fromkeys(map(str, filter(None, bounds)))) or None,
            lines=tallies.read,
            unchecked=tallies.read - checked - tallies.unnamed,
            suspects=list(reader.suspects),
            impossible=sorted(tallies.impossible),
            unused=[ids[0] for ids in reader.run.groups if ids[0] not in used],
            unused_kinds=sorted(kinds_in_model - {labels[x] for x in used if x in labels}),
            strict=self._settings.strict,
        )


class _Listener(Outside):
    """Hears how the kernel judges solutions and the claim."""

    def __init__(self, findings: LogFindings, context: RunContext) -> None:
        self._findings, self._context = findings, context

    def judged(
        self, rule: str, step: object, atoms: list[Atom], holds: bool | None, why: str
    ) -> None:
        findings, line = self._findings, self._context.kernel.replay.line
        if isinstance(step, End):
            findings.claim = step
        elif isinstance(step, Solution):
            findings.solutions["checked"] += 1
            findings.solutions["undecided" if holds is None else "failed"] += not holds
            why = why if holds is None else f"not a solution: {why}"
        if not holds:
            failure = Failure(
                line=line, kind="claim" if rule == "claim" else "solution", message=why
            )
            if holds is False:
                findings.evidence.append((Evidence(failure, step, 0), self._context.run))
            findings.add(failure, is_false=holds is False)


def _lemma(line: Line, cited: tuple[str, ...]) -> Lemma:
    said = line.said
    return Lemma(tuple(said.reason), cited, said.lit, said.rule)


def _place_of(line: Line) -> str:
    node = line.said.node
    return str(line.number) if node is None else f"{line.number} (node {node})"

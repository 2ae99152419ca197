"""Check one run of a log: its easy lines as they come, and its hard lines as time allows."""

import time
from collections import deque
from collections.abc import Callable
from typing import Final

from ...models.flatzinc.model import FlatModel
from ...traces import InputError
from ...traces.logs.run import LogRun
from ...traces.logs.statements import AS_NOGOOD, BY_CHUFFED, ORDINARY, Bound, Explanation, Found
from ...traces.records import End
from ..kernel.log import LogKernel, Step
from ..kernel.terms import EQ, GE, LE, Atom
from ..tactics.completion import best_completion
from .analyses import Analyses
from .assistance import new_replay
from .easy_lines import EasyLines
from .findings import LogFindings, RunContext
from .hard_lines import ROUNDS, Confirmed, HardLines, Refuted
from .lines import CONFIRMED, PENDING, UNJUDGED, Atoms, Line
from .needs import NO_CONSTRAINT, RESOLVENTS, Needs
from .numbered import NumberedLines
from .omissions import Omissions
from .premises import Premises
from .settings import Settings

_HEAD_START: Final = 2.0  # seconds that hard lines may take before easy ones have earned them any
_MAX_WRONG_GUESSES: Final = 20


class RunCheck:
    """`tick` is called often. It may raise, to end the check."""

    def __init__(
        self, run: LogRun, settings: Settings, findings: LogFindings, tick: Callable[[], None]
    ) -> None:
        replay, tactics = new_replay(run.model, settings.quick_timeout, direct=settings.direct)
        self.kernel = kernel = LogKernel(replay)
        self.run, self._settings, self._findings, self._tick = run, settings, findings, tick
        self._atoms = atoms = Atoms(replay.terms)
        self._needs = needs = Needs(kernel, tactics, run)
        self._analyses = analyses = Analyses(kernel, Omissions(kernel, tactics, needs.neighbours))
        self._premises = premises = Premises(kernel)
        self.easy = EasyLines(kernel, atoms, needs, analyses, premises, findings.tallies)
        self._hard = HardLines(kernel, tactics, run, atoms, needs, analyses, premises, settings)
        self._numbered = NumberedLines(kernel, run, atoms, needs.neighbours)
        self._context = RunContext(kernel, run, needs, self._hard.witnesses)
        replay.outside = findings.listener(self._context)
        self.easy.reports_all = findings.is_audited
        self._queues: list[deque[Line]] = [deque() for _ in ROUNDS]
        outputs = run.given.outputs if isinstance(run.given, FlatModel) else []
        self._printed = {x for output in outputs for x in output.operands if isinstance(x, str)}
        self._wrong_guesses = 0
        self._started, self._hard_seconds = time.monotonic(), 0.0

    def take(self, first: int, items: list[object]) -> None:
        if self.run.defining:  # a helper reads no definition
            self.easy.shared = None
        place = self.easy.take(first, items, 0)
        while place < len(items):
            line, self.kernel.replay.line = self.easy.line, first + place
            if line is None:
                self._statement(items[place], first + place)
            else:
                self._look_at(line)
            place = self.easy.take(first, items, place + 1)
        self._work_off()

    def _look_at(self, line: Line) -> None:
        if line.state == CONFIRMED:
            self._findings.confirmed(line, self._context)
        elif line.state != PENDING:
            self._findings.again(line)
        elif line.stated().is_numbered:
            meanings = self._numbered.meanings
            ready = self._numbered.admit(line)
            self._analyses.meanings_changed |= self._numbered.meanings > meanings
            self._queues[0].extend(x for x in ready if not self.easy.attempt(x))
        elif not self._is_block(line):
            self._queues[0].append(line)
            if self._settings.strict:  # only now are the confirmed lines just the earlier ones
                self._work_through(0)

    def _work_off(self) -> None:
        """Hard lines get as much time as the reading and the easy ones have had."""
        queue, started = self._queues[0], time.monotonic()
        credit = _HEAD_START + started - self._started - 2 * self._hard_seconds
        while queue and time.monotonic() < started + credit:
            self._attempt(queue.popleft(), 0)
        self._hard_seconds += time.monotonic() - started

    def _work_through(self, last: int) -> None:
        for number in range(last + 1):
            while self._queues[number]:
                self._attempt(self._queues[number].popleft(), number)

    def _attempt(self, line: Line, number: int) -> None:
        self._tick()
        if line.state != PENDING:
            return
        step = line.stated()
        outcome = self._outcome_of(line, number)
        if isinstance(outcome, Refuted) and not outcome.is_whole:
            outcome = self._with_earlier_lines(line, number, outcome)
        is_strict = self._settings.strict and self._hard.is_restricted(line)
        if is_strict and not self._earlier_than(line):
            line.may_follow_from_others = False  # or later lines would help it
        if isinstance(outcome, Confirmed):
            self.easy.confirmed(line, *outcome)
            self._findings.confirmed(line, self._context)
        elif isinstance(outcome, Refuted) and step.is_numbered:
            self._wrong_guesses += not self._blame_numbered(outcome.witness)
            self._leave_unjudged(line)
        elif isinstance(outcome, Refuted):
            self._findings.refuted(line, outcome, self._context)
        elif number + 1 < len(ROUNDS):
            self._queues[number + 1].append(line)
        elif step.is_numbered:
            self._leave_unjudged(line)
        else:
            self._findings.undecided(line, self._context)

    def _outcome_of(self, line: Line, number: int) -> Confirmed | Refuted | None:
        seconds = self._findings.seconds_for(line, number)
        is_hopeless = line.stated().is_numbered and self._wrong_guesses > _MAX_WRONG_GUESSES
        return None if seconds <= 0 or is_hopeless else self._hard.attempt(line, number, seconds)

    def _earlier_than(self, line: Line) -> list[Line]:
        """The lines before it that are waiting for their turn."""
        waiting = (other for queue in self._queues for other in queue)
        return [other for other in waiting if other.state == PENDING and other.number < line.number]

    def _with_earlier_lines(
        self, line: Line, number: int, refuted: Refuted
    ) -> Confirmed | Refuted | None:
        """One constraint does not imply it, but it may rest on a line that is not confirmed."""
        outcome: Confirmed | Refuted | None = refuted
        earlier = sorted(self._earlier_than(line), key=lambda other: other.number)
        for other in earlier:
            for later_round in range(len(ROUNDS)):
                self._attempt(other, later_round)
        if earlier:
            outcome = self._outcome_of(line, number)
        is_open = self._findings.has_unjudged_before(line.number) or self._numbered.waiting()
        is_doubtful = isinstance(outcome, Refuted) and not outcome.is_sure and is_open
        return None if is_doubtful else outcome

    def _blame_numbered(self, witness: dict[str, int]) -> bool:
        """A meaning that was guessed blames no line. Only lines that exclude a solution do."""
        lines = self._numbered.excluding(witness, self._hard.witnesses)
        if lines:
            self._findings.jointly_refuted(lines, witness, self._context)
        return bool(lines)

    def _leave_unjudged(self, line: Line) -> None:
        if line.state == PENDING:
            line.state = UNJUDGED
            for number in line.places:
                self._findings.tallies.count_unnamed(number)
            line.places.clear()

    def _is_block(self, line: Line) -> bool:
        """Under -a, Chuffed prints each solution as a conflict, which the log does not mark."""
        step, given = line.stated(), self.run.given
        if line.said.form != BY_CHUFFED or not line.is_conflict or not self._printed:
            return False
        if given.objective is not None or not self._fixes_printed(step):
            return False
        seconds = self._settings.query_timeout
        found = self._hard.assistance.solution_with(step.atoms, step.stage, 10**12, seconds)
        if found is None:
            return False
        self._findings.blocked_by_chuffed(line.number)
        self._take_solution(Found({x: found[x] for x in self._printed}, True), line.number, found)
        self.kernel.postpone(step)
        self._queues[0].append(line)
        return True

    def _fixes_printed(self, step: Step) -> bool:
        """Whether it is on just the variables that the model prints, and leaves each one value."""
        terms = map(self.kernel.replay.terms.variable, self._printed)
        ends = {term: [term.lo, term.hi] for term in terms}
        for atom in step.atoms:
            if atom.term not in ends:
                return False
            own = ends[atom.term]
            own[0] = max(own[0], atom.value) if atom.op in (GE, EQ) else own[0]
            own[1] = min(own[1], atom.value) if atom.op in (LE, EQ) else own[1]
        return all(lo == hi for lo, hi in ends.values())

    def _statement(self, item: object, number: int) -> None:
        self._analyses.end()
        if isinstance(item, Bound):
            self._end_stage()
            self.kernel.assume_bound(self._atoms.of(item.literal))
        elif isinstance(item, Found):
            self._take_solution(item, number, self._completed(item.values, number))
        elif isinstance(item, End):
            self.end(item, number)

    def _take_solution(self, found: Found, number: int, values: dict[str, int]) -> None:
        if found.is_blocked or self.run.model.objective is not None:
            self._end_stage()
        self.kernel.add_solution(number, values)
        self._findings.solved(number, self._context)
        if found.is_blocked:
            try:
                self._premises.add(self.kernel.block(tuple(sorted(found.values))), False)
            except InputError:
                cause = "each block: must give values to the same variables"
                raise InputError(cause, self.run.model.source, number) from None

    def _end_stage(self) -> None:
        """Later, the root would know too much for a line that is to follow from one constraint."""
        self._work_through(0)
        for number in range(1, len(ROUNDS)):
            queue = self._queues[number]
            restricted = [line for line in queue if self._hard.is_restricted(line)]
            for line in restricted:
                queue.remove(line)
                self._attempt(line, number)

    def _completed(self, given: dict[str, int], number: int) -> dict[str, int]:
        """If no values fit, any will do: the kernel then says what is wrong."""
        model, terms = self.run.model, self.kernel.replay.terms
        if len(given) == len(model.variables):
            return given
        fixed = [Atom(terms.variable(x), EQ, value) for x, value in given.items()]
        seconds = self._settings.query_timeout / 2
        stage = self.kernel.stage.without_bound()
        found = self._hard.assistance.solution_with(fixed, stage, 10**12, seconds)
        try:
            return found or best_completion(given, model, seconds)
        except InputError as error:
            if "time ran out" in error.cause:
                raise error.at(model.source, number) from None
        free = {x: terms.variable(x) for x in model.variables}
        return {x: min(max(0, t.declared_lo), t.declared_hi) for x, t in free.items()} | given

    def end(self, claim: End, number: int) -> None:
        """A claim that needs the empty nogood stands for it too, if that has not stood."""
        needs_refutation = claim.status in ("optimal", "infeasible", "exhausted")
        if (needs_refutation or claim.bound is not None) and not self.kernel.replay.claims.refuted:
            self.take(number, [Line(Explanation([], None, ORDINARY, AS_NOGOOD, None, "nogood"))])
        self.kernel.replay.run([(number, [claim])])

    def close(self) -> None:
        """No more lines will come. Each that is left gets its first round."""
        self._analyses.end()
        self._work_through(0)
        given = self._hard.witnesses.given
        if given is not None:
            self._blame_numbered(self._hard.witnesses.extended(given))
        for step in self._numbered.resolvents():
            self._tick()
            self._state_resolvent(step)
        self._work_through(0)
        if self._wrong_guesses:
            self._wrong_guesses = 0
            for step in self._numbered.resolvents_without_meanings():
                self._tick()
                self._state_resolvent(step)
            self._work_through(0)

    def _state_resolvent(self, step: Step) -> None:
        line = Line(Explanation([], None, ORDINARY, AS_NOGOOD, None, None))
        line.step, line.state = step, PENDING
        if not self.easy.attempt(line):
            self._queues[0].append(line)

    def finish(self) -> None:
        self._work_through(len(ROUNDS) - 1)
        self.count_numbered()

    def count_numbered(self) -> None:
        """A line with a literal that was resolved away holds if all its resolvents do."""
        in_doubt, tallies = self._numbered.in_doubt(), self._findings.tallies
        for line in self._numbered.waiting():
            if line.state == PENDING and line.stated() not in in_doubt:
                counter = tallies.counter(line, RESOLVENTS, NO_CONSTRAINT)
                counter.count, line.state = counter.count + len(line.places), CONFIRMED
            else:
                self._leave_unjudged(line)

    def has_work_left(self) -> bool:
        return any(self._queues)

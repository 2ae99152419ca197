"""The first look at each line, which settles nearly all. This is the loop that has to be fast."""

from typing import Final

from ...traces.logs.statements import HAS_FALSE_REASON, HAS_UNNAMED, ORDINARY, Explanation
from ..kernel.log import LogKernel
from ..kernel.numbered import simplified
from ..kernel.shared_log import Shared
from ..kernel.terms import Atom
from .analyses import Analyses
from .lines import CONFIRMED, NEW, PENDING, UNJUDGED, Atoms, Counter, Line
from .needs import ARITHMETIC, EARLIER, NO_CONSTRAINT, ONE, SEVERAL, WHOLE, Needs
from .neighbours import Group
from .premises import Premises

MAX_LISTED: Final = 10_000
MAX_RULES: Final = 1_000
_SURELY_EXPLAINED: Final = 4  # atoms; a line so short is seldom a learned clause
_FEW: Final = 8  # atoms, which are compared in pairs


class Tallies:
    """Of all the runs of a log. `several` and `impossible` have the numbers of the first lines that
    needed several constraints, and of those whose reason can never hold."""

    def __init__(self) -> None:
        self.read = 0
        self.unnamed = 0
        self.first_unnamed = 0
        self.counters: Final[dict[tuple[str, str, Group], Counter]] = {}
        self.several: Final[list[int]] = []
        self.impossible: Final[list[int]] = []
        self.impossible_count = 0
        self._rules: Final[set[str]] = set()

    def rule_of(self, line: Line) -> str:
        rule = line.said.rule or ""
        if rule not in self._rules and len(self._rules) >= MAX_RULES:
            return "(other labels)"
        self._rules.add(rule)
        return rule

    def counter(self, line: Line, need: str, group: Group) -> Counter:
        key = self.rule_of(line), need, group
        counter = self.counters.get(key)
        if counter is None:
            is_joint = need in (SEVERAL, WHOLE)
            constraint = "" if is_joint or not group.ids else group.ids[0]
            counter = self.counters[key] = Counter(key[0], need, group.label, constraint)
            counter.is_noted = is_joint
        return counter

    def count(self, counter: Counter, number: int) -> None:
        counter.count += 1
        if counter.is_noted and len(self.several) < MAX_LISTED:
            self.several.append(number)

    def count_unnamed(self, number: int) -> None:
        self.unnamed += 1
        self.first_unnamed = min(self.first_unnamed or number, number)

    def note_impossible(self, number: int) -> None:
        self.impossible_count += 1
        if len(self.impossible) < MAX_LISTED:
            self.impossible.append(number)


class EasyLines:
    def __init__(
        self,
        kernel: LogKernel,
        atoms: Atoms,
        needs: Needs,
        analyses: Analyses,
        premises: Premises,
        tallies: Tallies,
    ) -> None:
        self._kernel: Final = kernel
        self._atoms: Final = atoms
        self._needs: Final = needs
        self._analyses: Final = analyses
        self._premises: Final = premises
        self._tallies: Final = tallies
        self.shared: Shared | None = None
        self.reports_all = False  # whether `take` also stops at a line that it has confirmed
        self.line: Line | None = None  # at which `take` has stopped

    def take(self, first: int, items: list[object], start: int) -> int:
        """Go through a batch from `start` on, and return the place of the first item that needs
        more than that: a statement, or `line`, which is then stated, and is pending or false."""
        tallies, analyses = self._tallies, self._analyses
        for place in range(start, len(items)):
            item = items[place]
            if item is None:
                continue
            if not isinstance(item, Line):
                self.line = None
                return place
            line: Line = item
            tallies.read += 1
            if line.is_conflict:
                analyses.begin()
            elif line.is_nogood:
                analyses.end()
            counter = line.counter
            if counter is not None:
                tallies.count(counter, first + place)
                analyses.add(line)
            elif not self._take_open(line, first + place):
                return place
        return len(items)

    def _take_open(self, line: Line, number: int) -> bool:
        """For one that is not confirmed. False if the caller must look at it."""
        line = self._current(line)
        is_new = line.state == NEW
        if is_new:
            self._state(line, number)
        self._analyses.add(line)
        self.line, counter = line, line.counter
        if counter is not None:
            self._tallies.count(counter, number)
            return not (self.reports_all and is_new and line.step is not None)
        if line.state == UNJUDGED:
            self._tallies.count_unnamed(number)
            return True
        line.places.append(number)
        return line.state == PENDING and not is_new

    def _current(self, line: Line) -> Line:
        """What was not confirmed at an earlier stage may hold now."""
        step = line.step
        if step is None or step.stage is self._kernel.stage:
            return line
        successor = line.successor
        if successor is None or not (
            successor.counter is not None or successor.stated().stage is self._kernel.stage
        ):
            successor = line.successor = Line(line.said)
        return successor

    def _state(self, line: Line, number: int) -> None:
        said, atoms = line.said, self._atoms
        line.number, line.state = number, PENDING
        if said.standing != ORDINARY:
            return self._without_step(line, said)
        reason = [atoms.of(text) for text in said.reason]
        lit = None if said.lit is None else atoms.of(said.lit)
        step = line.step = self._kernel.state(reason, lit, said.by)
        if (lit is not None and not atoms.impossible.isdisjoint(reason)) or (
            lit is not None and len(reason) <= _FEW and _is_contradictory(reason)
        ):
            self._tallies.note_impossible(number)
        if step.has_meaning:
            self.attempt(line)
        return None

    def _without_step(self, line: Line, said: Explanation) -> None:
        if said.standing == HAS_UNNAMED:
            line.state = UNJUDGED
            return
        if said.standing == HAS_FALSE_REASON:
            self._tallies.note_impossible(line.number)
        line.state = CONFIRMED
        line.counter = self._tallies.counter(line, ARITHMETIC, NO_CONSTRAINT)

    def attempt(self, line: Line) -> bool:
        """By another process, by the conflict analysis that it came from, or by propagation."""
        step, needs, shared = line.stated(), self._needs, self.shared
        place = -1 if shared is None else shared.confirm(self._kernel, step, line.number)
        if place >= 0:
            self.confirmed(line, ONE, needs.neighbours.groups[place])
            return True
        needs.consider(step)
        if not needs.at_a_glance():
            may_be_learned = line.may_follow_from_others and len(step.atoms) > _SURELY_EXPLAINED
            if may_be_learned and self._analyses.confirm(step):
                self.confirmed(line, EARLIER, NO_CONSTRAINT)
                return True
            if not needs.by_propagation():
                return False
        self.confirmed(line, needs.reported_need(), needs.group)
        return True

    def confirmed(self, line: Line, need: str, group: Group) -> None:
        """The kernel has confirmed its step."""
        step, tallies = line.stated(), self._tallies
        self._premises.add(step, need in (EARLIER, SEVERAL, WHOLE))
        if len(step.atoms) <= 2 or need != ONE:
            self._kernel.adopt(step)
        line.state = CONFIRMED
        counter = line.counter = tallies.counter(line, need, group)
        for number in line.places:
            tallies.count(counter, number)
        line.places.clear()


def _is_contradictory(reason: list[Atom]) -> bool:
    for index, one in enumerate(reason):
        for other in reason[:index]:
            if other.term is one.term and _excludes(one, other):
                return True
    return False


def _excludes(one: Atom, other: Atom) -> bool:
    return simplified([one, other]) is None or one is other.negation()

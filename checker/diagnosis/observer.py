"""Follows the replay from the first failure on, and gathers evidence about each."""

from typing import Any, Final

from ...traces.literals import Literal
from ...traces.records import Decide, End, Explain, Learn, Lemma, Solution
from ..findings import MAX_LISTED
from ..kernel.replay import Replay
from ..kernel.terms import NOW, Atom, Entry
from ..tactics.query import Query, with_root
from ..verdict import Failure
from .audit import Audit
from .blame import Blame
from .escape import escape_from
from .evidence import Evidence, base_query
from .given_solution import SolutionWatch

MAX_DIAGNOSED: Final = 200  # and the first failure of each kind and rule, up to as many again
_MAX_FOLLOWED: Final = 4_000  # later failures at a time, in case the claim comes to rest on them
_MAX_PREMISES: Final = 1000  # that are kept for a nogood's SMT-LIB script
_OTHERS: Final = 1  # the bit of all that have none of their own


class Witnessing:
    """An `Observer` for `Findings`. `claim_rests_on` has bits once a claim has been reached."""

    def __init__(
        self, replay: Replay, audit: Audit | None, watch: SolutionWatch | None, *, assume_root: bool
    ) -> None:
        self.evidence: list[Evidence] = []
        self.claim_rests_on: int | None = None
        self._followed: list[Evidence] = []
        self._free_bits: list[int] = []
        self._unfollowed: set[int] = set()  # their lines
        self._until_sweep = _MAX_FOLLOWED // 8
        self._goal = replay.model.objective
        self._replay = replay
        self._audit = audit
        self._watch = watch
        self._assume_root = assume_root
        self._blame = Blame(replay, assume_root=assume_root)
        self._groups: set[object] = set()
        self._own = 0, 0  # the line of the last failure, and its bit
        self._awaited: list[tuple[Atom, Evidence]] = []  # reasons that may yet come true
        self._undone: tuple[list[Entry], int] = [], 0  # by the last backtrack, and its line
        self._last_solution: dict[str, int] | None = None
        self._bad_solutions = 0  # their bits, until a good one beats all before it
        self._refutation: int | None = None

    def rests_on(self, evidence: Evidence) -> bool:
        return bool((self.claim_rests_on or 0) & evidence.bit)

    def is_unsure_of(self, failure: Failure) -> bool:
        return failure.line in self._unfollowed and bool((self.claim_rests_on or 0) & _OTHERS)

    def worth_showing(self) -> list[Evidence]:
        """In line order: the early failures, and those that cost the claim or a given solution."""
        later = [e for e in self._followed if self.rests_on(e) or self._cuts_off(e)]
        return sorted(self.evidence + later, key=lambda evidence: evidence.failure.line)

    def _cuts_off(self, evidence: Evidence) -> bool:
        return self._watch is not None and self._watch.has_noted(evidence.failure.line)

    def failed(self, failure: Failure, step: object, atoms: list[Atom]) -> None:
        group = failure.kind, failure.rule
        early = len(self.evidence) < MAX_DIAGNOSED * (1 if group in self._groups else 2)
        bit = 2 << len(self.evidence) if early else self._spare_bit()
        if bit != _OTHERS:
            evidence = Evidence(failure, step, bit)
            (self.evidence if early else self._followed).append(evidence)
            if early or failure.kind != "nogood":  # whose escape is dear
                self._groups.add(group)
                self._gather(evidence, atoms)
        elif len(self._unfollowed) < MAX_LISTED:
            self._unfollowed.add(failure.line)
        self._own = failure.line, bit
        if failure.kind == "reason":
            self._blame.untrue_reason(step, bit)

    def _spare_bit(self) -> int:
        """A failure that nothing live rests on any more gives up its bit."""
        self._until_sweep -= 1
        if not self._free_bits and self._until_sweep < 0:
            self._until_sweep = _MAX_FOLLOWED // 8
            live = self._blame.live() | self._bad_solutions | (self._refutation or 0) | self._own[1]
            kept = [e for e in self._followed if e.bit & live or self._cuts_off(e)]
            self._free_bits = [*{e.bit for e in self._followed} - {e.bit for e in kept}]
            self._followed = kept
        if self._free_bits:
            return self._free_bits.pop()
        count = len(self._followed)
        return 2 << 2 * MAX_DIAGNOSED + count if count < _MAX_FOLLOWED else _OTHERS

    def explained(self, step: object, clause: list[Atom]) -> None:
        line = self._replay.line
        if self.evidence:
            self._blame.explained(step, clause, self._own_bit(line))
        if self._audit is not None:
            self._audit.offer(line, step, clause)
        if self._watch is not None:
            self._watch.explained(step, clause)

    def disproof(self, clause: list[Atom]) -> dict[str, int] | None:
        """The given solution is one, unless an earlier step has lost it."""
        watch = self._watch
        if watch is None or watch.found.lost_at is not None or not watch.cuts_off(clause):
            return None
        return watch.values

    def concluded(self, step: object, nogood: list[Atom]) -> None:
        own = self._own_bit(self._replay.line)
        if isinstance(step, Learn):
            bits = own or self._blame.of_nogood(nogood)
            self._blame.mark(nogood, bits)
            if not nogood and (self._refutation is None or not bits):
                self._refutation = bits
            if self._watch is not None:
                self._watch.learned(nogood)
        elif isinstance(step, Solution):
            self._last_solution = step.values
            if own:
                self._bad_solutions |= own
            elif self._beats_all_before(step):
                self._bad_solutions = 0
            if self._watch is not None:
                self._watch.solved()
        elif isinstance(step, End):
            self.claim_rests_on = own | self._of_claim(step, nogood, bound_follows=not own)

    def backtracking(self, level: int) -> None:
        self.note_late_reasons()
        trail = self._replay.trail
        if level < trail.level():
            self._undone = trail.entries[trail.level_starts[level] :], self._replay.line

    def note_late_reasons(self) -> None:
        for atom, evidence in self._awaited:
            if atom.is_true() and atom.made_true_at() >= 0:
                evidence.learned["true_from"] = self._replay.trail.entries[atom.made_true_at()].line
        self._awaited.clear()

    def _beats_all_before(self, solution: Solution) -> bool:
        if self._goal is None:
            return True
        earlier = self._replay.terms.variable(self._goal.var).objective_bounds[-2:-1]
        return all(least <= solution.values[self._goal.var] <= most for least, most in earlier)

    def _own_bit(self, line: int) -> int:
        return self._own[1] if self._own[0] == line else 0

    def _of_claim(self, end: End, beating: list[Atom], *, bound_follows: bool) -> int:
        bits = self._bad_solutions
        if end.status in ("optimal", "infeasible") or end.bound is not None:
            bits |= self._refutation or 0
        if beating and bound_follows:
            bits |= self._blame.of_nogood(beating)
        return bits

    def _gather(self, evidence: Evidence, atoms: list[Atom]) -> None:
        replay, failure = self._replay, evidence.failure
        if failure.explanation is not None:
            cited = failure.explanation.by
            evidence.base = base_query(replay, cited, atoms, assume_root=self._assume_root)
            names = Query(cited, tuple(atom.literal() for atom in atoms)).names()
            evidence.known = self._known(names, evidence.step)
            declared = all(atom.was_true_before(0, 0) for atom in atoms[:-1])
            if isinstance(evidence.step, Explain) and not declared:
                evidence.too_early = evidence.known
        elif failure.kind == "reason":
            self._gather_for_reason(evidence, atoms[0])
        elif failure.kind == "nogood":
            root_size = replay.trail.root_size()
            every = replay.premises.every()
            evidence.learned["assignment"] = escape_from(atoms, every, root_size)
            evidence.premises = _spelled(replay.premises.some(replay.outside.hint(atoms)))
            if len(every) <= _MAX_PREMISES:
                evidence.all_premises = _spelled(every)
                literals = [lit for clause in _spelled([atoms, *every]) for lit in clause]
                evidence.known = self._known(Query((), tuple(literals)).names(), evidence.step)
        else:
            evidence.earlier_solution = self._last_solution

    def _known(self, names: list[str], step: Any) -> list[Literal]:  # noqa: ANN401
        """What a reason may hold at this step. For a lemma or a nogood, what the root has."""
        terms, position, solutions = self._replay.terms, NOW, NOW
        if isinstance(step, Lemma | Learn):
            position = self._replay.trail.root_size()
        elif isinstance(step, Explain) and (lit := terms.atom(step.lit)).is_true():
            position, solutions = (
                max(lit.made_true_at(), 0),
                lit.solutions_before(lit.made_true_at()),
            )
        known = with_root(Query((), ()), names, terms, position).literals
        if self._goal is None or solutions == NOW:
            return list(known)
        term = terms.variable(self._goal.var)
        lo, hi = term.bounds_after(term.count_before(position), solutions)
        then = {">=": lo, "<=": hi}
        return [
            lit._replace(value=then.get(lit.op, lit.value)) if lit.term == term.x else lit
            for lit in known
        ]

    def _gather_for_reason(self, evidence: Evidence, atom: Atom) -> None:
        replay, step = self._replay, evidence.step
        atoms = [atom]
        if not isinstance(step, Decide):
            cited = tuple(replay.sources.named(name).constraint() for name in step.by)
            atoms = replay.factors.expand(step.reason)
            evidence.base, evidence.reason = Query(cited, ()), [a.literal() for a in atoms]
        names = Query((), tuple(a.literal() for a in (atom, *atoms))).names()
        evidence.known = self._known(names, step)
        if isinstance(step, Decide):
            return
        self._awaited.append((atom, evidence))
        if atom.is_true():  # it came too late for an `explain`
            return
        for entry in self._undone[0]:
            alone = entry.atom.literal() == atom.literal()
            if entry.atom.term is atom.term and (alone or atom.implied_by(entry.lo, entry.hi, 0)):
                self._awaited.pop()
                evidence.learned |= {"true_from": entry.line, "true_until": self._undone[1]}
                return


def _spelled(clauses: list[list[Atom]]) -> list[list[Literal]]:
    return [[atom.literal() for atom in clause] for clause in clauses]

"""Follows the replay from the first failure on, and gathers evidence about each."""

from typing import Any, Final

from ...traces import Model
from ...traces.literals import Literal
from ...traces.records import Decide, End, Explain, Learn, Lemma, Solution
from ..trusted.factors import unpacked
from ..trusted.normal_form import Source
from ..trusted.query import Query
from ..trusted.replay import Replay
from ..trusted.root import with_root
from ..trusted.terms import GE, LE, NOW, Atom
from ..verdict import Failure
from .audit import Audit
from .blame import Blame
from .escape import escape_from
from .evidence import Evidence, base_query

MAX_DIAGNOSED: Final = 200  # and the first failure of each kind and rule, up to as many again
_MAX_PREMISES: Final = 1000  # that are kept for a nogood's SMT-LIB script
_OTHERS: Final = 1  # the bit of all that have none of their own


class Witnessing:
    """An `Observer` for `Findings`. `claim_rests_on` has bits once a claim has been reached."""

    def __init__(
        self, model: Model, replay: Replay, audit: Audit | None, *, assume_root: bool
    ) -> None:
        self.evidence: list[Evidence] = []
        self.claim_rests_on: int | None = None
        self._goal = model.objective
        self._replay = replay
        self._audit = audit
        self._assume_root = assume_root
        self._blame = Blame(replay, assume_root=assume_root)
        self._groups: set[object] = set()
        self._own = 0, 0  # the line of the last failure, and its bit
        self._awaited: list[tuple[Atom, Evidence]] = []  # reasons that may yet come true
        self._bad_solutions = 0  # their bits, until a good one beats all before it
        self._refutation: int | None = None

    def failed(self, failure: Failure, step: object, atoms: list[Atom]) -> None:
        group, bit = (failure.kind, failure.rule), _OTHERS
        if len(self.evidence) < MAX_DIAGNOSED * (1 if group in self._groups else 2):
            self._groups.add(group)
            bit = 2 << len(self.evidence)
            self.evidence.append(Evidence(failure, step, bit))
            self._gather(self.evidence[-1], atoms)
        self._own = failure.line, bit
        if failure.kind == "reason":
            self._blame.untrue_reason(step, bit)

    def explained(self, line: int, step: object, sources: list[Source], clause: list[Atom]) -> None:
        if self.evidence:
            self._blame.explained(step, sources, clause, self._own_bit(line))
        if self._audit is not None:
            self._audit.offer(line, step, sources, clause)

    def concluded(self, line: int, step: object, nogood: list[Atom]) -> None:
        own = self._own_bit(line)
        if isinstance(step, Learn):
            bits = own or self._blame.of_nogood(nogood)
            self._blame.mark(nogood, bits)
            if not nogood and (self._refutation is None or not bits):
                self._refutation = bits
        elif isinstance(step, Solution):
            if own:
                self._bad_solutions |= own
            elif self._beats_all_before(step):
                self._bad_solutions = 0
        elif isinstance(step, End):
            self.claim_rests_on = own | self._of_claim(step, bound_follows=not own)

    def backtracking(self) -> None:
        """Also at the end."""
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

    def _of_claim(self, end: End, *, bound_follows: bool) -> int:
        bits = self._bad_solutions
        if end.status in ("optimal", "infeasible") or end.bound is not None:
            bits |= self._refutation or 0
        goal, unrefuted = self._goal, not self._replay.claims.refuted
        if goal is not None and end.bound is not None and bound_follows and unrefuted:
            op, value = (LE, end.bound - 1) if goal.sense == "min" else (GE, end.bound + 1)
            bits |= self._blame.of_nogood([Atom(self._replay.terms.variable(goal.var), op, value)])
        return bits

    def _gather(self, evidence: Evidence, atoms: list[Atom]) -> None:
        replay, failure = self._replay, evidence.failure
        if failure.explanation is not None:
            atoms = unpacked(atoms)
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
            evidence.premises = _spelled(replay.premises.nearest(atoms))
            if len(every) <= _MAX_PREMISES:
                evidence.all_premises = _spelled(every)
                literals = [lit for clause in _spelled([atoms, *every]) for lit in clause]
                evidence.known = self._known(Query((), tuple(literals)).names(), evidence.step)
        else:
            evidence.earlier_solution = (
                replay.claims.earlier if failure.kind == "solution" else replay.claims.solution
            )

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
        replay, step, trail = self._replay, evidence.step, self._replay.trail
        atoms = [atom]
        if not isinstance(step, Decide):
            cited = tuple(replay.source(name).as_constraint() for name in step.by)
            atoms = unpacked(replay.factors.expand(step.reason))
            evidence.base, evidence.reason = Query(cited, ()), [a.literal() for a in atoms]
        names = Query((), tuple(a.literal() for a in (atom, *atoms))).names()
        evidence.known = self._known(names, step)
        if isinstance(step, Decide):
            return
        self._awaited.append((atom, evidence))
        if atom.is_true():  # it came too late for an `explain`
            return
        for entry in trail.undone:
            alone = entry.atom.code == atom.code
            if entry.atom.term is atom.term and (alone or atom.implied_by(entry.lo, entry.hi, 0)):
                self._awaited.pop()
                evidence.learned |= {"true_from": entry.line, "true_until": trail.undone_line}
                return


def _spelled(clauses: list[list[Atom]]) -> list[list[Literal]]:
    return [[atom.literal() for atom in unpacked(clause)] for clause in clauses]

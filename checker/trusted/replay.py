"""Replay the steps of a trace, and hold each to its rules.

A step that fails is reported and then taken as if it were right, so one fault is one failure.
"""

from typing import Any, Final

from ...traces import records
from ...traces.errors import InputError, quote
from ...traces.literals import factor_id, require_name
from ...traces.model import Model
from ..findings import Findings
from .claims import Claims
from .entailment import Entailment
from .factors import Bundle, Factors, unpacked
from .normal_form import Source, constraint_source
from .premises import Premises
from .prover import Prover
from .recall import EXPLAIN, LEMMA, PROP, Line
from .terms import Atom, Terms
from .trail import Trail

_CONFLICT: Final[object] = records.Conflict


class Replay:
    def __init__(
        self, model: Model, findings: Findings, assume_root: bool, direct: bool, timeout: float
    ) -> None:
        terms = Terms(model)
        self.prover: Final = Prover(timeout)
        self._findings: Final = findings
        self._assume_root: Final = assume_root
        self._recalls: Final = not (assume_root or direct)
        self.terms: Final = terms
        self.trail: Final = Trail()
        self.factors: Final = Factors(terms)
        self._entailment: Final = Entailment(terms, self.prover, direct)
        self.premises: Final = Premises(terms, self.trail, timeout)
        self.claims: Final = Claims(model, terms, self.premises)
        self._constraints: Final = {
            name: constraint_source(constraint, terms)
            for name, constraint in model.constraints.items()
        }
        self.line = 0

    def take(self, first_line: int, steps: list[Any]) -> None:
        """Check steps from consecutive lines. An InputError is about `self.line`."""
        self.line = first_line - 1
        for step in steps:
            if self._findings.enough:
                return
            self.line += 1
            self.check(step)

    def check(self, step: Any) -> None:  # noqa: ANN401
        kind = type(step)
        if isinstance(step, Line):
            self._explanation(step)
        elif kind is PROP or kind is EXPLAIN or kind is LEMMA:
            self._explanation(Line(step, None))
        else:
            self._rarer_step(step)

    def trust(self, step: object) -> None:
        """Take over, unchecked, what a step leaves at the root. Another process checks it."""
        at_root = self.trail.level() == 0
        if isinstance(step, records.Prop) and at_root:
            lit = self.terms.atom(step.lit)
            if not lit.negation().is_true():
                self.trail.push(lit, None, self.line)
        elif isinstance(step, records.Decide):
            self.trail.open_level()
        elif isinstance(step, records.Learn):
            self._keep(step.id, [self.terms.atom(text) for text in step.nogood])
        elif isinstance(step, records.Solution):
            self.trail.solutions += 1
            self.claims.add_solution(self.line, step.values)
        elif isinstance(step, (records.Backtrack, records.Forget)) or (
            isinstance(step, records.Factor) and at_root
        ):
            self._rarer_step(step)

    def _rarer_step(self, step: object) -> None:
        if isinstance(step, records.Decide):
            self.trail.open_level()
            self._assume(step.lit)
        elif isinstance(step, records.Conflict):
            conflict = Line(step, None)
            clause = self._entailed_clause(conflict)
            self._require_true(conflict, clause, len(clause))
            self.premises.conflicts.append(clause)
        elif isinstance(step, records.Learn):
            self._learn(step)
        elif isinstance(step, records.Backtrack):
            self._backtrack(step.level)
        elif isinstance(step, records.Assign):
            if self.trail.level() == 0:
                raise InputError('"assign" at level 0, where every literal needs a "prop"')
            self._assume(step.lit)
        elif isinstance(step, records.Factor):
            self.factors.define(step.id, step.of, self.trail.level())
        elif isinstance(step, records.Forget):
            self._forget(step.ids)
        elif isinstance(step, records.Solution):
            self.trail.solutions += 1
            fault, certain = self.claims.add_solution(self.line, step.values)
            self._findings.solution(self.line, step, fault, certain)
        elif isinstance(step, records.End):
            fault = self.claims.fault_of(step)
            follows = fault is not None or self.claims.bound_follows(step)
            self._findings.claim(self.line, step, fault, follows)
        else:
            raise NotImplementedError(type(step).__name__)

    def _explanation(self, step: Line) -> None:
        clause = step.clause
        if clause is None or self._findings.watching:
            clause = self._entailed_clause(step)
        else:
            self._findings.confirmed_before(step.rule)
        lit = step.lit
        if step.kind is LEMMA or lit is None:
            self.premises.lemmas.append(clause)
        elif step.kind is EXPLAIN:
            self._explain(step, lit, clause)
        else:
            self._require_true(step, clause, len(clause) - 1)
            if lit.negation().is_true():
                self.premises.conflicts.append(clause)
            else:
                self.trail.push(lit, clause, self.line)

    def _explain(self, step: Line, lit: Atom, clause: list[Atom]) -> None:
        self.premises.lemmas.append(clause)
        if not lit.is_true():
            self._findings.explained_untrue(self.line, step.record(), lit)
            return
        position = lit.made_true_at()
        solutions = lit.solutions_before(position)
        for atom in unpacked(clause[:-1]):
            if not atom.was_true_before(position, solutions):
                self._findings.untrue_reason(self.line, step.record(), atom)
                return

    def _entailed_clause(self, step: Line) -> list[Atom]:
        """Rule 1. Returns the reason, followed by the negation of `lit` if there is one."""
        record = step.record()
        text: str | None = None if step.kind is _CONFLICT else record.lit
        reason: tuple[str, ...] = record.reason
        names: tuple[str, ...] = record.by
        lit = step.lit = None if text is None else self.terms.atom(text)
        clause = self.factors.expand(reason)
        if lit is not None:
            clause.append(lit.negation())
        sources = [self.source(name) for name in names]
        if self._assume_root:
            outcome = self._entailment.decide_at_root(sources, clause, self.trail)
        else:
            outcome = self._entailment.decide(sources, clause)
        self._findings.explanation(self.line, record, sources, clause, outcome)
        if outcome.valid and self._recalls and _keeps_its_meaning(reason, sources):
            step.confirm(clause)
        return clause

    def _require_true(self, step: Line, clause: list[Atom], reason_size: int) -> None:
        """Rule 2."""
        for index in range(reason_size):
            atom = clause[index]
            if not atom.is_true():
                untrue = atom.first_untrue(self.trail.entries) if isinstance(atom, Bundle) else atom
                if untrue is not None:
                    self._findings.untrue_reason(self.line, step.record(), untrue)
                    return

    def _assume(self, text: str) -> None:
        lit = self.terms.atom(text)
        term = lit.term
        lo, hi = term.bounds_after(len(term.entries), 0)
        reported = lo > hi and term.declared_lo <= term.declared_hi  # only such a step empties it
        if lit.negation().is_true() and not reported:
            self._findings.assumed_false(self.line, lit, text)
        self.trail.push(lit, None, self.line)

    def _learn(self, step: records.Learn) -> None:
        require_name(step.id)
        if step.id in self._constraints or step.id in self.premises.nogoods:
            raise InputError(f"the id {quote(step.id)} is defined again while it is live")
        nogood = [self.terms.atom(text) for text in step.nogood]
        self._findings.nogood(self.line, step, nogood, self.premises.refute(nogood))
        self._keep(step.id, nogood)

    def _keep(self, name: str, nogood: list[Atom]) -> None:
        self.premises.nogoods[name] = Source(name, None, nogood)
        self.premises.lemmas.clear()
        if not nogood:
            self.claims.refuted = True

    def _backtrack(self, level: int) -> None:
        if level > self.trail.level():
            raise InputError(f"cannot backtrack to level {level} from level {self.trail.level()}")
        self._findings.backtracking()
        self.trail.backtrack(level, self.line)
        self.factors.backtrack(level)
        self.premises.conflicts.clear()

    def _forget(self, names: tuple[str, ...]) -> None:
        for name in names:
            factor = factor_id(name)
            if factor is not None:
                self.factors.forget(factor)
            elif name in self._constraints:
                raise InputError(f"{quote(name)} is a constraint, which cannot be forgotten")
            elif self.premises.nogoods.pop(name, None) is None:
                raise InputError(f"nogood {quote(name)} is unknown or no longer live")

    def source(self, name: str) -> Source:
        source = self._constraints.get(name)
        if source is None:
            source = self.premises.nogoods.get(name)
        if source is None:
            raise InputError(f"{quote(name)} is neither a constraint nor a live nogood")
        return source


def _keeps_its_meaning(reason: tuple[str, ...], sources: list[Source]) -> bool:
    """The id of a factor or a nogood may be forgotten, or defined anew."""
    for text in reason:
        if "@" in text:
            return False
    return all(source.constraint is not None for source in sources)

"""Replay the steps of a trace, and hold each to its rules.

A step that fails is reported and then taken as if it were right, so one fault is one failure.
"""

from collections.abc import Iterable
from typing import Any, Final

from ...traces import records
from ...traces.errors import InputError, quote
from ...traces.literals import factor_id, require_name
from ...traces.model import Model
from ..constraints import source_of
from ..constraints.arithmetic import Arithmetic
from ..constraints.clause import Nogood
from ..constraints.facts import Source
from .claims import Claims
from .factors import Factors
from .goal import Goal, Prover
from .nogoods import Premises
from .same_model import fault_of_outcome, mismatches
from .terms import Atom, Terms
from .trail import Trail

PROP: Final[object] = records.Prop
EXPLAIN: Final[object] = records.Explain
LEMMA: Final[object] = records.Lemma
CONFLICT: Final[object] = records.Conflict


class Line:
    """A step with an explanation. A line that stood before comes as the same object. Once rule 1
    is confirmed for good, it has a `clause` in place of its `record`, which `text` can bring back.
    """

    def __init__(self, record: Any, text: bytes) -> None:  # noqa: ANN401
        self.record, self.text = record, text
        self.kind: Final[object] = type(record)
        self.lit: Atom | None = None
        self.clause: list[Atom] | None = None
        self.note: object = None  # for the outside to keep


def as_line(record: object, text: bytes) -> object:
    kind = type(record)
    explains = kind is PROP or kind is EXPLAIN or kind is LEMMA or kind is CONFLICT
    return Line(record, text) if explains else record


class Outside:
    """The untrusted side. It hints at premises, and hears of results."""

    def hint(self, nogood: list[Atom]) -> list[int]:
        """The positions on the trail whose clauses a nogood probably needs."""
        return []

    def judged(
        self, rule: str, step: object, atoms: list[Atom], holds: bool | None, why: str
    ) -> None:
        """`holds` is None for what is undecided."""

    def backtracking(self, level: int) -> None: ...


class Replay:
    """`given` is a model that the trace must be about, and `direct` confirms each line anew."""

    def __init__(
        self, model: Model, given: Model | None, goal: Goal, assume_root: bool, direct: bool
    ) -> None:
        self.model: Final = model
        self.goal: Final = goal
        self.terms: Final[Terms] = goal.terms
        self.trail: Final = Trail()
        self.factors: Final = Factors(goal.terms)
        self.premises: Final = Premises(goal.terms, self.trail, goal.timeout)
        self.claims: Final = Claims(model, goal.terms)
        self.prover, self.outside = Prover(), Outside()
        self.checking = True  # False while another process checks the lines; see `sharing`
        self.doubted = self.ended = False
        self.line = 0
        self.given: Final = given
        self._differences: Final = list(mismatches(model, given)) if given else []
        self._assume_root: Final = assume_root
        self._recalls: Final = not (assume_root or direct)
        self._arithmetic: Final[Source] = Arithmetic(goal.terms)
        self._sources: Final[dict[str, Source]] = {}

    def is_valid(self) -> bool:
        return self.ended and not self.doubted

    def run(self, batches: Iterable[tuple[int, list[Any]]]) -> None:
        """Each batch has steps from consecutive lines, and the number of the first."""
        if self._differences:
            self._judge("model", self._differences, [], False, "")
        for first_line, steps in batches:
            self.line = first_line - 1
            for step in steps:
                self.line += 1
                try:
                    self._check(step if isinstance(step, Line) else as_line(step, b""))
                except InputError as error:
                    raise error.at(self.model.source, self.line) from None

    def _check(self, step: object) -> None:
        if isinstance(step, Line):
            self._explanation(step)
        elif isinstance(step, records.Decide):
            self.trail.open_level()
            self._assume(step)
        elif isinstance(step, records.Learn):
            self._learn(step)
        elif isinstance(step, records.Backtrack):
            self._backtrack(step.level)
        elif isinstance(step, records.Assign):
            self._assume(step)
        elif isinstance(step, records.Factor):
            self.factors.define(step.id, step.of, self.trail.level())
        elif isinstance(step, records.Forget):
            self._forget(step.ids)
        elif isinstance(step, records.Solution):
            self.trail.solutions += 1
            self._judge("solution", step, [], *self.claims.add_solution(self.line, step.values))
        elif isinstance(step, records.End):
            self._end(step)
        else:
            raise InputError("a declaration stands among the steps")

    def _judge(
        self, rule: str, step: object, atoms: list[Atom], holds: bool | None, why: str
    ) -> None:
        if self.checking:
            self.doubted = self.doubted or not holds
            self.outside.judged(rule, step, atoms, holds, why)

    def _explanation(self, step: Line) -> None:
        clause = step.clause
        if clause is None:
            clause = self._entailed_clause(step)
        else:
            self._judge("explanation", step, clause, True, "")
        lit = step.lit
        if step.kind is LEMMA:
            self.premises.lemmas.append(clause)
        elif step.kind is EXPLAIN and lit is not None:
            self.premises.lemmas.append(clause)
            self._require_true_before(step, lit, clause[:-1])
        else:
            for index in range(len(clause) - (lit is not None)):  # rule 2
                if not clause[index].is_true():
                    self._judge("reason", step, [clause[index]], False, "untrue")
                    break
            if lit is None or lit.negation().is_true():
                self.premises.conflicts.append(clause)
            else:
                self.trail.push(lit, clause, self.line)

    def _entailed_clause(self, step: Line) -> list[Atom]:
        """Rule 1. Returns the reason, followed by the negation of `lit` if there is one."""
        text: str | None = None if step.kind is CONFLICT else step.record.lit
        reason: tuple[str, ...] = step.record.reason
        names: tuple[str, ...] = step.record.by
        lit = step.lit = None if text is None else self.terms.atom(text)
        clause = self.factors.expand(reason)
        if lit is not None:
            clause.append(lit.negation())
        if self.checking:
            sources = [self.source(name) for name in names]
            lasting = not any(isinstance(source, Nogood) for source in sources)
            sources.append(self._arithmetic)
            root_size = self.trail.root_size() if self._assume_root else -1
            proved = self.goal.decide(sources, clause, root_size, self.prover)
            self._judge("explanation", step, clause, proved, "")
            # The id of a factor or a nogood may be forgotten, or defined anew.
            if proved and self._recalls and lasting and step.text and not self.factors.was_used:
                step.clause, step.record = clause, None
        return clause

    def _require_true_before(self, step: Line, lit: Atom, reason: list[Atom]) -> None:
        """Rule 2, for an `explain`."""
        if not lit.is_true():
            return self._judge("reason", step, [lit], False, "explained")
        position = lit.made_true_at()
        solutions = lit.solutions_before(position)
        late = [atom for atom in reason if not atom.was_true_before(position, solutions)]
        return self._judge("reason", step, late[:1], False, "late") if late else None

    def _assume(self, step: records.Decide | records.Assign) -> None:
        if self.trail.level() == 0:
            raise InputError('"assign" at level 0, where every literal needs a "prop"')
        lit = self.terms.atom(step.lit)
        lo, hi = lit.term.bounds_after(len(lit.term.entries), 0)
        reported = (
            lo > hi and lit.term.declared_lo <= lit.term.declared_hi
        )  # such a step emptied it
        if lit.negation().is_true() and not reported:
            self._judge("reason", step, [lit], False, "false")
        self.trail.push(lit, None, self.line)

    def _learn(self, step: records.Learn) -> None:
        require_name(step.id)
        if step.id in self.model.constraints or step.id in self.premises.nogoods:
            raise InputError(f"the id {quote(step.id)} is defined again while it is live")
        nogood = [self.terms.atom(text) for text in step.nogood]
        self._judge("nogood", step, nogood, self._follows(nogood), "")
        self.premises.nogoods[step.id] = Nogood(step.id, nogood, self.terms)
        self.premises.lemmas.clear()
        self.claims.refuted = self.claims.refuted or not nogood

    def _follows(self, nogood: list[Atom]) -> bool | None:
        return self.checking and self.premises.refute(nogood, self.outside.hint(nogood))

    def _backtrack(self, level: int) -> None:
        if level > self.trail.level():
            raise InputError(f"cannot backtrack to level {level} from level {self.trail.level()}")
        self.outside.backtracking(level)
        self.trail.backtrack(level)
        self.factors.backtrack(level)
        self.premises.conflicts.clear()

    def _forget(self, names: tuple[str, ...]) -> None:
        for name in names:
            if (factor := factor_id(name)) is not None:
                self.factors.forget(factor)
            elif name in self.model.constraints:
                raise InputError(f"{quote(name)} is a constraint, which cannot be forgotten")
            elif self.premises.nogoods.pop(name, None) is None:
                raise InputError(f"nogood {quote(name)} is unknown or no longer live")

    def _end(self, end: records.End) -> None:
        fault, beating = self.claims.fault_of(end), self.claims.beating(end)
        self._judge(
            "claim", end, beating, not fault and (not beating or self._follows(beating)), fault
        )
        given = None if self._differences else self.given
        if given and (fault := fault_of_outcome(self.model, given, self.claims.solution)):
            self._judge("model", end, [], False, fault)
        self.ended = True

    def source(self, name: str) -> Source:
        source = self._sources.get(name) or self.premises.nogoods.get(name)
        if source is None:
            if name not in self.model.constraints:
                raise InputError(f"{quote(name)} is neither a constraint nor a live nogood")
            source = self._sources[name] = source_of(self.model.constraints[name], self.terms)
        return source

"""Replay the steps of a trace, and hold each to its rules.

A step that fails is reported and then taken as if it were right, so one fault is one failure.
"""

from collections.abc import Iterable
from typing import Any, Final

from mypy_extensions import mypyc_attr

from ...traces import records
from ...traces.errors import InputError
from ...traces.literals import factor_id
from ...traces.model import Model
from ...traces.steps import decode_search_step
from ..constraints.sources import Sources
from .claims import Claims
from .factors import Factors
from .goal import Goal, Prover
from .nogoods import Premises
from .same_model import fault_of_outcome, mismatches
from .terms import NOW, Atom, Atoms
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


def decode_step(text: bytes) -> object:
    return as_line(decode_search_step(text), text)


@mypyc_attr(allow_interpreted_subclasses=True)
class Outside:
    """The untrusted side. It gives hints, and hears of results."""

    def hint(self, nogood: list[Atom]) -> list[int]:
        return []  # the positions on the trail whose clauses it probably needs

    def judged(self, rule: str, step: object, atoms: Atoms, holds: bool | None, why: str) -> None:
        """`holds` is None for what is undecided."""

    def backtracking(self, level: int) -> None: ...


class Replay:
    """`given` is a model that the trace must be about. Without `recalls`, a line that stood before
    is proved anew."""

    def __init__(self, model: Model, given: Model | None, goal: Goal) -> None:
        self.model, self.given, self.goal, self.terms = model, given, goal, goal.terms
        self.trail: Final = Trail()
        self.factors: Final = Factors(goal.terms)
        self.sources: Final = Sources(model, goal.terms)
        self.premises: Final = Premises(goal, self.trail, self.sources)
        self.claims: Final = Claims(model, goal.terms)
        self.prover, self.outside = Prover(), Outside()
        self.assume_root, self.recalls = False, True
        self.checking = True  # False while another process checks the lines; see `sharing`
        self.doubted, self.ended, self.line = False, False, 0
        self._differences: Final = list(mismatches(model, given)) if given else []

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
        elif isinstance(step, records.Block):
            self.sources.add_nogood(step.id, self.claims.block(step))
            self._require_given(step)
        elif isinstance(step, records.End):
            self._end(step)
        else:
            raise InputError("a declaration stands among the steps")

    def _judge(self, rule: str, step: object, atoms: Atoms, holds: bool | None, why: str) -> None:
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
        lit = step.lit = None if text is None else self.terms.atom(text)
        clause = self.factors.expand(step.record.reason)
        if lit is not None:
            clause.append(lit.negation())
        if self.checking:
            names: tuple[str, ...] = step.record.by
            proved = self.proves(names, clause, NOW if self.assume_root else -1)
            self._judge("explanation", step, clause, proved, "")
            # The id of a factor or a nogood may be forgotten, or defined anew.
            fleeting = self.factors.was_used or any(x in self.sources.nogoods for x in names)
            if proved and self.recalls and step.text and not fleeting:
                step.clause, step.record = clause, None
        return clause

    def proves(self, names: tuple[str, ...], clause: list[Atom], root: int) -> bool:
        """`root` is how much of the root to assume, and -1 for not even the domains."""
        root_size = min(root, self.trail.root_size())
        return self.goal.decide(self.sources.cited(names), clause, root_size, self.prover)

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
        emptied = lo > hi and lit.term.declared_lo <= lit.term.declared_hi  # by an earlier failure
        if lit.negation().is_true() and not emptied:
            self._judge("reason", step, [lit], False, "false")
        self.trail.push(lit, None, self.line)

    def _learn(self, step: records.Learn) -> None:
        nogood = [self.terms.atom(text) for text in step.nogood]
        self._judge("nogood", step, nogood, self._follows(nogood), "")
        self.sources.add_nogood(step.id, nogood)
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
            else:
                self.sources.forget(name)

    def _end(self, end: records.End) -> None:
        fault, beating = self.claims.fault_of(end), self.claims.beating(end)
        earned = not fault and (not beating or self._follows(beating))
        self._judge("claim", end, beating, earned, fault)
        self._require_given(end)
        self.ended = True

    def _require_given(self, step: object) -> None:
        given = None if self._differences else self.given
        if given and (fault := fault_of_outcome(self.model, given, self.claims.solution)):
            self._judge("model", step, [], False, fault)

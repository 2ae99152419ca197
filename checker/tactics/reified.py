"""Where the literal is true, the inner constraint's tactic works as it would alone."""

from typing import Final

from ...traces.constraints.reified import Reified
from ..constraints.facts import Choice, Source
from ..constraints.slots import constant, truth
from ..kernel.terms import Atom, Term
from .tactic import Tactic, own_tactic
from .work import Work


class Own(Tactic):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        record = source.constraint()
        assert isinstance(record, Reified)
        kind, lit = record.constraint.type, record.lit
        self._inner: Final = (Tactic if kind == "smt" else own_tactic(kind))(source)
        self._atom: Final = source.terms.atom(lit) if isinstance(lit, str) else None
        self._is_false: Final = (
            constant(-1 if lit else 0) if self._atom is None else truth(self._atom.negation())
        )
        self._half: Final = record.half

    def terms(self) -> list[Term]:
        return self._inner.terms() + ([] if self._atom is None else [self._atom.term])

    def refute(self, work: Work) -> bool:
        return self._binds(work) and self._inner.refute(work)

    def narrow(self, work: Work) -> bool:
        if self._binds(work):
            return self._inner.narrow(work)
        if self._atom is not None and self._is_open(work):
            work.goal.suppose(self._atom)
            if not (self.refute(work) or (self._binds(work) and self._inner.narrow(work))):
                work.goal.retract()
        return False

    def look_harder(self, work: Work) -> bool:
        return self._binds(work) and self._inner.look_harder(work)

    def propagates(self) -> bool:
        return self._inner.propagates()

    def guess(self, work: Work) -> list[Atom]:
        if self._atom is not None and self._is_open(work):
            return [self._atom.negation() if self._half else self._atom]
        return self._inner.guess(work) if self._binds(work) else []

    def branch(self, work: Work) -> list[Atom]:
        return self._inner.branch(work) if self._binds(work) else []

    def for_z3(self, work: Work) -> list[Choice]:
        choices = self._inner.for_z3(work) if self._binds(work) else [self.whole]
        return [self.whole if choice.kind == "whole" else choice for choice in choices]

    def is_hard_for_z3(self, work: Work) -> bool:
        return self._binds(work) and self._inner.is_hard_for_z3(work)

    def _binds(self, work: Work) -> bool:
        most = work.most(self._is_false)
        return most is not None and most < 0

    def _is_open(self, work: Work) -> bool:
        most = -1 if self._atom is None else work.most(truth(self._atom))
        return (most is None or most >= 0) and not self._binds(work)

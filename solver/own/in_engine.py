"""A user's propagator inside the solver."""

from typing import NamedTuple

from ...traces.records import Constraint, Operand
from ..engine.delegate import Delegate
from ..engine.factors import INLINE, Factor
from ..engine.ints import Ints
from ..engine.lines import citation
from ..engine.lits import FALSE, TRUE, at_least, at_most, bound_of, negate
from ..engine.problem import Problem
from ..engine.propagator import Step
from ..engine.terms import clamped
from .propagators import Propagator
from .state import Shared, State, Why
from .variables import Literal, Variable


class EngineDomains:
    """As they are now, or as they were `before` some position of the trail."""

    def __init__(self, problem: Problem) -> None:
        self.before: int | None = None
        self._problem = problem
        self._trail = problem.trail

    def variable(self, operand: Operand) -> Variable:
        if isinstance(operand, int):
            return Variable(self, 0, operand)
        return Variable(self, self._problem.views[operand])

    def most(self, view: int) -> int:
        if self.before is None:
            return self._trail.ub(view)
        return self._trail.bound_before(view, self.before)

    def has(self, view: int, value: int) -> bool:
        if not -self.most(view ^ 1) <= value <= self.most(view):
            return False
        return view == 0 or (
            self._problem.domains.of(view).was_declared(value)
            and not self._holds(self._existing(view, value))
        )

    def after(self, view: int, value: int) -> int:
        declared = self._trail.declared_values(view)
        while True:
            value = value + 1 if declared is None else declared.items[declared.place_of(value + 1)]
            if self.has(view, value):
                return value

    def name(self, view: int) -> str:
        return self._problem.terms[view]

    def _existing(self, view: int, value: int) -> int:
        return self._problem.domains.of(view).existing(clamped(value))

    def _holds(self, lit: int) -> bool:
        return self._trail.was_true(lit, self._trail.size if self.before is None else self.before)

    def lits_of(self, literals: list[Literal]) -> list[int]:
        """For true ones. Bounds stand in for a value literal that the engine has not made."""
        lits: list[int] = []
        for literal in literals:
            view, value = literal.view, clamped(literal.value)
            if view < 2:
                continue
            if literal.op == "<=":
                lits.append(at_most(view, value))
                continue
            differs = self._existing(view, value)
            own = differs if literal.op == "!=" else negate(differs)
            if differs != FALSE and self._holds(own):
                lits.append(own)
            elif literal.op == "==":
                lits += (at_least(view, value), at_most(view, value))
            elif value > self.most(view):
                lits.append(at_most(view, value - 1))
            elif value < -self.most(view ^ 1):
                lits.append(at_least(view, value + 1))
            else:
                lits.append(self._problem.domains.of(view).differs(value))  # a declared hole
        return lits

    def conclusion(self, literal: Literal | None) -> tuple[int, list[int]]:
        """What to set. A value literal that is false becomes a conflict, with more reason."""
        if literal is None or literal.view < 2:
            return FALSE, []
        if literal.op == "<=":
            return at_most(literal.view, clamped(literal.value)), []
        if literal.is_false():
            return FALSE, self.lits_of([~literal])
        differs = self._problem.domains.of(literal.view).differs(literal.value)
        return differs if literal.op == "!=" else negate(differs), []


class _Given(NamedTuple):
    why: Why
    lits: list[int]
    factors: dict[Shared, Factor]  # those of its call


class _Running(State):
    def __init__(self, problem: Problem, own: Propagator, record: Constraint) -> None:
        super().__init__()
        self._problem = problem
        self._domains = EngineDomains(problem)
        self._function = own.function
        self._arguments = own.arguments(record, self._domains.variable)
        self._given: dict[int, _Given] = {}  # by the position on the trail
        self._factors: dict[Shared, Factor] = {}
        self._step = Step()
        cited = citation(own.label, record.id)
        self._delegate = Delegate(problem.causes, self._propagate, self._explain, cited)
        for name in record.names():
            problem.watch(problem.term(name), self._delegate, True)

    def _propagate(self) -> bool:
        self._factors = {}
        return self._run(self._function, self._arguments)

    def _share(self, shared: Shared) -> None:
        if all(literal.is_true() for literal in shared.literals):
            lits = Ints()
            for lit in self._domains.lits_of(shared.literals):
                lits.push(lit)
            self._factors[shared] = self._problem.causes.factors.share(lits, None)

    def _conclude(self, why: Why) -> bool:
        lit, more = self._domains.conclusion(why.conclusion)
        position = self._problem.trail.size
        self._given[position] = _Given(why, more, self._factors)
        return self._delegate.set(lit, position)

    def _explain(self, step: Step) -> None:
        why, lits, factors = self._given[step.why]
        self._domains.before, self._step = step.before, step
        try:
            why = self._filled(why)
            literals = [*why.literals]
            for shared in dict.fromkeys(why.factors):
                if shared in factors and factors[shared].place != INLINE:
                    step.factors.append(factors[shared])
                else:
                    literals += shared.literals
            for lit in dict.fromkeys([*self._domains.lits_of(literals), *lits]):
                if lit != TRUE:
                    step.reason.push(lit)
        finally:
            self._domains.before = None

    def _need(self, literal: Literal) -> int:
        return bound_of(self._step.weaken()) if literal.view > 1 else -1


def post_own(problem: Problem, own: Propagator, record: Constraint) -> None:
    _Running(problem, own, record)

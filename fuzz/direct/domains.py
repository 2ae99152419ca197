"""Domains in plain Python, and a `State` that keeps each step just as it was given."""

from bisect import bisect_right
from typing import Final, NamedTuple

from ...solver.own.propagators import Propagator
from ...solver.own.state import State, Why
from ...solver.own.variables import Literal, Variable
from ...traces import Model
from ...traces.records import Constraint, Lemma, Operand, Var
from ..transforms import ends

_MAX_LISTED: Final = 10_000


class Moment(NamedTuple):
    """The upper bound of each view, and the holes that have been made, as views and values."""

    bounds: tuple[int, ...]
    holes: frozenset[tuple[int, int]]


class PlainDomains:
    def __init__(self, variables: list[Var]) -> None:
        self._views = {var.name: 2 * k for k, var in enumerate(variables, 1)}
        self._names = {view: name for name, view in self._views.items()}
        self._declared = {self._views[v.name]: sorted(v.values) for v in variables if v.values}
        self._booleans = {var.name for var in variables if var.boolean}
        self._bounds = [0, 0, *(x for lb, ub in map(ends, variables) for x in (ub, -lb))]
        self._holes: frozenset[tuple[int, int]] = frozenset()
        self.most = self._bounds.__getitem__

    def now(self) -> Moment:
        return Moment(tuple(self._bounds), self._holes)

    def go_to(self, moment: Moment) -> None:
        self._bounds[:], self._holes = moment

    def variable(self, operand: Operand) -> Variable:
        if isinstance(operand, int):
            return Variable(self, 0, operand)
        return Variable(self, self._views[operand])

    def name(self, view: int) -> str:
        return self._names[view]

    def has(self, view: int, value: int) -> bool:
        inside = -self._bounds[view ^ 1] <= value <= self._bounds[view]
        return (
            inside
            and (view, value) not in self._holes
            and value in self._declared.get(view, [value])
        )

    def after(self, view: int, value: int) -> int:
        declared = self._declared.get(view)
        while True:
            value = declared[bisect_right(declared, value)] if declared else value + 1
            if (view, value) not in self._holes:
                return value

    def impose(self, literal: Literal) -> None:
        """For one that is neither true nor false."""
        view, value, bounds = literal.view, literal.value, self._bounds
        if literal.op == "!=":
            self._holes |= {(view, value)}
        else:
            bounds[view] = value
        if literal.op == "==":
            bounds[view ^ 1] = -value
        view &= ~1
        if not self.has(view, -bounds[view ^ 1]):
            bounds[view ^ 1] = -self.after(view, -bounds[view ^ 1])
        while not self.has(view, bounds[view]):
            below = [x for x in self._declared.get(view, ()) if x < bounds[view]]
            bounds[view] = max(below, default=bounds[view] - 1)

    def declarations(self) -> list[Var]:
        """Variables with the domains that these have now."""
        declared = []
        for name, view in self._views.items():
            x = self.variable(name)
            holed = view in self._declared or any(own == view for own, _ in self._holes)
            listable = view in self._declared or x.ub - x.lb < _MAX_LISTED
            if name in self._booleans and not x.is_fixed:
                declared.append(Var(name, boolean=True))
            elif holed and listable and len(values := x.values()) <= x.ub - x.lb:
                declared.append(Var(name, values=tuple(values)))
            else:
                declared.append(Var(name, x.lb, x.ub))
        return declared


class Caller(State):
    """One propagator on one constraint."""

    def __init__(self, own: Propagator, record: Constraint, domains: PlainDomains) -> None:
        super().__init__()
        self.own, self.record, self.domains = own, record, domains
        self.given: list[tuple[Why, Moment | None]] = []  # by the last call
        self._arguments = own.arguments(record, domains.variable)
        self._wanted: int | None = None  # what `weaken` is to answer
        self._weakened = False

    def model(self) -> Model:
        return Model([*self.domains.declarations(), self.record])

    def call(self) -> bool:
        """False on a conflict."""
        self.given = []
        return self._run(self.own.function, self._arguments)

    def _conclude(self, why: Why) -> bool:
        self.given.append((why, self.domains.now() if why.lazy else None))
        if why.conclusion is None or why.conclusion.is_false():
            return False
        self.domains.impose(why.conclusion)
        return True

    def _need(self, literal: Literal) -> int:
        self._weakened = True
        return literal.value if self._wanted is None else self._wanted

    def lemmas(self, given: list[tuple[Why, Moment | None]]) -> list[tuple[Lemma, str]]:
        """With their places. A lazy reason that weakens is also asked for weaker bounds."""
        lemmas, end = [], self.domains.now()
        for why, moment in given:
            self.domains.go_to(moment or end)
            self._wanted, self._weakened = None, False
            place = "{}, line {}".format(*why.place)
            lemmas.append((self._lemma(self._filled(why), why.conclusion), place))
            if self._weakened and (literal := why.conclusion) is not None:
                weakest = self.domains.most(literal.view) - 1
                for wanted in sorted({weakest, (weakest + literal.value) // 2} - {literal.value}):
                    self._wanted, self._weakened = wanted, False
                    filled = self._filled(why)
                    weaker = Literal(self.domains, literal.view, "<=", wanted)
                    lemma = self._lemma(filled, weaker if self._weakened else literal)
                    lemmas.append((lemma, f"{place}, weakened from {literal}"))
        self.domains.go_to(end)
        return lemmas

    def _lemma(self, why: Why, conclusion: Literal | None) -> Lemma:
        literals = [*why.literals, *(x for factor in why.factors for x in factor.literals)]
        reason = tuple(dict.fromkeys(repr(x) for x in literals if x.view > 1))
        lit = None if conclusion is None or conclusion.view < 2 else repr(conclusion)
        return Lemma(reason, (self.record.id,), lit, self.own.label)

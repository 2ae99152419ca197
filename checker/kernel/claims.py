"""Rules 4 and 5: each solution is one, and the claim is earned."""

from ...traces.errors import InputError, quote
from ...traces.limits import UNBOUNDED
from ...traces.model import Model
from ...traces.records import Block, End
from ..constraints import fault_in
from .terms import EQ, GE, LE, Atom, Terms


class Claims:
    """What the trace has shown so far."""

    def __init__(self, model: Model, terms: Terms) -> None:
        self._model, self._terms = model, terms
        self._sign = 1 if model.objective is not None and model.objective.sense == "min" else -1
        self._objective = terms.variable(model.objective.var) if model.objective else None
        self.solution: dict[str, int] | None = None
        self.solution_line = 0
        self._value: int | None = None
        self.listed: dict[tuple[int, ...], None] = {}  # the values that were blocked
        self.shown: tuple[str, ...] = ()  # of these variables
        self.refuted = False  # whether the empty nogood was learned

    def add_solution(self, line: int, values: dict[str, int]) -> tuple[bool | None, str]:
        """Take in a solution, right or not. Says if it is one, None for undecided, and why not."""
        for name in (*values, *self._model.variables):
            if self._terms.variable(name).x not in values:
                raise InputError(f"the solution gives no value to {quote(name)}")
        holds, fault = fault_in(self._model, values)
        self.solution, self.solution_line = values, line
        if self._objective is not None:
            value, before = values[self._objective.x], self._value
            if holds is not False and before is not None and self._sign * (before - value) <= 0:
                holds = False
                fault = f"its objective, {value}, does not beat the {before} of the solution before"
            self._value = value
            lo, hi = (-UNBOUNDED, value - 1) if self._sign > 0 else (value + 1, UNBOUNDED)
            self._objective.add_objective_bound(lo, hi)
        return holds, fault

    def block(self, step: Block) -> list[Atom]:
        """The nogood that bars the last solution. No claim but `exhausted` can profit from it."""
        names = tuple(self._model.variables) if step.vars is None else step.vars
        if self.solution is None or self._objective or (self.listed and names != self.shown):
            raise InputError(
                'a "block" needs a solution, no objective, and the same "vars" each time'
            )
        atoms = [Atom(self._terms.variable(x), EQ, self.solution.get(x, 0)) for x in names]
        self.shown, self.listed[tuple([atom.value for atom in atoms])] = names, None
        return atoms

    def fault_of(self, end: End) -> str:
        """Why the claim is not earned, if it is not, the derivation of its bound aside."""
        value, bound = self._value, end.bound
        if end.status == ("exhausted" if self._objective else "optimal"):
            has = "an" if self._objective else "no"
            return f"the claim is '{end.status}', but the model has {has} objective"
        if self._objective is None and (end.objective is not None or bound is not None):
            return "the claim gives an objective or a bound, but the model has no objective"
        if end.status in ("optimal", "feasible") and self.solution is None:
            return f"the claim is '{end.status}', but the trace has no solution"
        if end.status == "infeasible" and self.solution is not None:
            return f"the claim is 'infeasible', but line {self.solution_line} has a solution"
        if end.status in ("optimal", "infeasible", "exhausted") and not self.refuted:
            return f"the claim is '{end.status}', but the empty nogood was never learned"
        if end.objective is not None and end.objective != value:
            last = "there is none" if value is None else f"it is worth {value}"
            return f"the claim gives {end.objective} as the last solution's objective, but {last}"
        if bound is not None and value is not None and self._sign * (bound - value) > 0:
            return f"the claim gives the bound {bound}, but the last solution is worth {value}"
        return ""

    def beating(self, end: End) -> list[Atom]:
        """The nogood that the claimed bound still needs, or nothing."""
        if end.bound is None or self._objective is None or self.refuted:
            return []
        return [Atom(self._objective, LE if self._sign > 0 else GE, end.bound - self._sign)]

"""Rules 4 and 5: each solution is one, and the claim is earned."""

from ...traces.errors import InputError, quote
from ...traces.limits import UNBOUNDED
from ...traces.model import Model
from ...traces.records import End, Var
from .meaning import Values, violation
from .premises import Premises
from .smt_meaning import UndecidedError
from .terms import GE, LE, Atom, Terms


def outside_domains(model: Model, values: Values) -> str | None:
    for name, var in model.variables.items():
        if name in values and not _in_domain(var, values[name]):
            return f"{name} = {values[name]} lies outside its domain"
    return None


def _in_domain(var: Var, value: int) -> bool:
    return any(lo <= value <= hi for lo, hi in var.ranges())


class Claims:
    """What the trace has shown so far."""

    def __init__(self, model: Model, terms: Terms, premises: Premises) -> None:
        self._model = model
        self._terms = terms
        self._premises = premises
        self._minimising = model.objective is not None and model.objective.sense == "min"
        self._objective = terms.variable(model.objective.var) if model.objective else None
        self.solution: dict[str, int] | None = None
        self.earlier: dict[str, int] | None = None  # the one before that
        self.solution_line = 0
        self._value: int | None = None
        self.refuted = False  # whether the empty nogood was learned

    def add_solution(self, line: int, values: dict[str, int]) -> tuple[str | None, bool]:
        """Take in a solution, right or not. Says what is wrong with it, and if that is certain."""
        for name in values:
            self._terms.variable(name)
        for name in self._model.variables:
            if name not in values:
                raise InputError(f"the solution gives no value to {quote(name)}")
        fault, certain = self._fault_in(values)
        self.earlier, self.solution, self.solution_line = self.solution, values, line
        term = self._objective
        if term is None:
            return fault, certain
        value, before = values[term.x], self._value
        if not (fault and certain) and before is not None and not self._better(value, before):
            certain = True
            fault = f"its objective, {value}, does not beat the {before} of the solution before"
        self._value = value
        if self._minimising:
            term.add_objective_bound(-UNBOUNDED, value - 1)
        else:
            term.add_objective_bound(value + 1, UNBOUNDED)
        return fault, certain

    def fault_of(self, end: End) -> str | None:
        """Why the claim is not earned, the derivation of its bound aside."""
        if self._objective is None:
            if end.status == "optimal":
                return "the claim is 'optimal', but the model has no objective"
            if end.objective is not None or end.bound is not None:
                return "the claim gives an objective or a bound, but the model has no objective"
        if end.status in ("optimal", "feasible") and self.solution is None:
            return f"the claim is '{end.status}', but the trace has no solution"
        if end.status == "infeasible" and self.solution is not None:
            return f"the claim is 'infeasible', but line {self.solution_line} has a solution"
        if end.status in ("optimal", "infeasible") and not self.refuted:
            return f"the claim is '{end.status}', but the empty nogood was never learned"
        if end.objective is not None and end.objective != self._value:
            last = "there is none" if self._value is None else f"it is worth {self._value}"
            return f"the claim gives {end.objective} as the last solution's objective, but {last}"
        value, bound = self._value, end.bound
        if bound is not None and value is not None and self._better(value, bound):
            return f"the claim gives the bound {bound}, but the last solution is worth {value}"
        return None

    def bound_follows(self, end: End) -> bool | None:
        """Whether nothing beats the claimed bound; None if PySAT ran out of time."""
        if end.bound is None or self._objective is None or self.refuted:
            return True
        if self._minimising:
            return self._premises.refute([Atom(self._objective, LE, end.bound - 1)])
        return self._premises.refute([Atom(self._objective, GE, end.bound + 1)])

    def _better(self, value: int, other: int) -> bool:
        return value < other if self._minimising else value > other

    def _fault_in(self, values: Values) -> tuple[str | None, bool]:
        if (fault := outside_domains(self._model, values)) is not None:
            return fault, True
        doubt = None
        for constraint in self._model.constraints.values():
            try:
                if (fault := violation(constraint, values)) is not None:
                    return f"it breaks {constraint.id}: {fault}", True
            except UndecidedError as error:
                doubt = f"it cannot be told whether the solution satisfies {constraint.id}: {error}"
        return doubt, False

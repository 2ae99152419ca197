"""Give a restated model to Pumpkin. A panic can abort the process that calls this."""

from collections.abc import Iterable
from itertools import count
from typing import Any, Final

import pumpkin_solver as pumpkin
from pumpkin_solver import constraints, optimisation

from ....traces import Model
from ....traces.literals import parse_literal
from ....traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Element,
    Linear,
    Maximum,
    Operand,
    Table,
    Times,
)
from ...case import Answer
from ...transforms import ends

_Foreign = Any  # the package has no type stubs
_COMPARATORS: Final = {
    ">=": pumpkin.Comparator.GreaterThanOrEqual,
    "<=": pumpkin.Comparator.LessThanOrEqual,
    "==": pumpkin.Comparator.Equal,
    "!=": pumpkin.Comparator.NotEqual,
}
_SUMS: Final = {
    "<=": constraints.LessThanOrEquals,
    "==": constraints.Equals,
    "!=": constraints.NotEquals,
}
_OPTIMISERS: Final = optimisation.Optimiser.LinearSatUnsat, optimisation.Optimiser.LinearUnsatSat
_STATUSES: Final[dict[str, Any]] = {
    "Optimal": "optimal",
    "Satisfiable": "feasible",
    "Unsatisfiable": "infeasible",
    "Unknown": "unknown",
}


def solve_with_pumpkin(model: Model, seed: int, proof: str) -> Answer:
    """With an odd seed it optimises from the infeasible side. The proof is whole on return."""
    return _Driver(model, seed, proof).solve()


class _Driver:
    def __init__(self, model: Model, seed: int, proof: str) -> None:
        self._model = model
        self._seed = seed
        self._count = count()
        self._solver = solver = pumpkin.Model(proof=proof, seed=seed)
        # Tags and the proof's steps are numbered together, so all tags are taken first.
        tags = [solver.new_constraint_tag() for _ in model.constraints]
        self._variables = {
            name: solver.new_integer_variable(*ends(var), name=name)
            for name, var in model.variables.items()
        }
        operands = (x for c in model.constraints.values() for x in _variable_operands(c))
        constants = dict.fromkeys(x for x in operands if isinstance(x, int))
        self._operands = self._variables | {k: solver.new_integer_variable(k, k) for k in constants}
        for constraint, tag in zip(model.constraints.values(), tags, strict=True):
            if solver.is_inconsistent():
                break
            made = self._made(constraint, tag)
            if isinstance(constraint, Linear) and constraint.guard is not None:
                solver.add_implication(made, self._literal(constraint.guard, tag))
            else:
                solver.add_constraint(made)

    def solve(self) -> Answer:
        goal, ways = self._model.objective, optimisation.Direction
        if goal is None:
            result = self._solver.satisfy()
        else:
            result = self._solver.optimise(
                self._variables[goal.var],
                optimiser=_OPTIMISERS[self._seed % 2],
                direction=ways.Minimise if goal.sense == "min" else ways.Maximise,
            )
        status = _STATUSES[type(result).__name__.rpartition("_")[2]]
        if status in ("infeasible", "unknown"):
            return Answer(status)
        values = {name: result._0.int_value(x) for name, x in self._variables.items()}
        return Answer(status, None if goal is None else values[goal.var], None, values)

    def _all(self, operands: Iterable[Operand]) -> list[_Foreign]:
        return [self._operands[x] for x in operands]

    def _literal(self, text: str, tag: _Foreign) -> _Foreign:
        x, _, op, value = parse_literal(text)
        predicate = pumpkin.Predicate(self._variables[x], _COMPARATORS[op], value)
        # The proof gives the predicate in its place, but leaves it out if it has no name.
        return self._solver.predicate_as_boolean(
            predicate, tag, name=f"literal_{next(self._count)}"
        )

    def _made(self, c: Constraint, tag: _Foreign) -> _Foreign:
        match c:
            case Linear():
                terms = [x.scaled(coef) for x, coef in zip(self._all(c.vars), c.coefs, strict=True)]
                return _SUMS[c.op](terms, c.rhs, tag)
            case Clause():
                return constraints.Clause([self._literal(text, tag) for text in c.lits], tag)
            case AllDifferent():
                return constraints.AllDifferent(self._all(c.vars), tag)
            case Cumulative():
                sizes = list(c.durations), list(c.demands), c.capacity
                return constraints.Cumulative(self._all(c.starts), *sizes, tag)
            case Element():
                index, result = self._all((c.index, c.result))
                return constraints.Element(index, self._all(c.array), result, tag)
            case Table():
                return constraints.Table(self._all(c.vars), list(map(list, c.rows)), tag)
            case Times():
                return constraints.Times(*self._all(c.operands()), tag)
            case Maximum():
                return constraints.Maximum(self._all(c.vars), self._operands[c.result], tag)
        raise NotImplementedError(c.type)


def _variable_operands(constraint: Constraint) -> Iterable[Operand]:
    return constraint.starts if isinstance(constraint, Cumulative) else constraint.operands()

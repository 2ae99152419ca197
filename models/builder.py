"""A model, built call by call."""

import json
from collections.abc import Iterable, Mapping
from operator import index
from typing import Any, SupportsIndex

from ..traces.decoding import decode_line
from ..traces.errors import InputError
from ..traces.model import Model
from ..traces.records import Constraint, Declaration, Objective, Operand, Var
from .sizes import require_room


class ModelBuilder:
    """A variable is its name, and a literal is a string such as `x>=3`, as in the trace format.

    Each constraint's method returns its id, which is `id` or else a fresh one. What the format
    would refuse raises InputError, at once or in `build`.
    """

    def __init__(self) -> None:
        self._declarations: list[Declaration] = []
        self._ids: set[str] = set()
        self._variables = 0

    def integer(self, name: str, lb: int, ub: int) -> str:
        self._add(t="var", name=name, lb=lb, ub=ub)
        return name

    def one_of(self, name: str, values: Iterable[int]) -> str:
        """A variable with just these values."""
        self._add(t="var", name=name, values=values)
        return name

    def boolean(self, name: str) -> str:
        self._add(t="var", name=name, bool=True)
        return name

    def linear(
        self,
        terms: Mapping[str, int],
        op: str,
        rhs: int,
        *,
        only_if: str | None = None,
        id: str | None = None,
    ) -> str:
        """`terms` maps each variable to its coefficient, and `op` is `<=`, `>=`, `==` or `!=`.

        With a literal as `only_if`, such as `x>=3`, it holds only where that does.
        """
        if op not in ("<=", ">=", "==", "!="):
            raise InputError(f"op must be <=, >=, == or !=, not {op!r}")
        if not isinstance(terms, Mapping):
            raise InputError("terms must map each variable to its coefficient")
        coefs = list(terms.values())
        if not all(isinstance(number, SupportsIndex) for number in (*coefs, rhs)):
            raise InputError("coefficients and rhs must be integers; a variable goes in the terms")
        if op == ">=":
            coefs, op, rhs = [-coef for coef in coefs], "<=", -rhs
        fields = {"vars": list(terms), "coefs": coefs, "op": op, "rhs": rhs, "if": only_if}
        return self.constraint("linear", id=id, **fields)

    def clause(self, lits: Iterable[str], *, id: str | None = None) -> str:
        return self.constraint("clause", id=id, lits=lits)

    def all_different(self, variables: Iterable[Operand], *, id: str | None = None) -> str:
        return self.constraint("all_different", id=id, vars=variables)

    def disjunctive(
        self, starts: Iterable[Operand], durations: Iterable[Operand], *, id: str | None = None
    ) -> str:
        return self.constraint("disjunctive", id=id, starts=starts, durations=durations)

    def cumulative(
        self,
        starts: Iterable[Operand],
        durations: Iterable[Operand],
        demands: Iterable[Operand],
        capacity: Operand,
        *,
        id: str | None = None,
    ) -> str:
        fields = {"starts": starts, "durations": durations, "demands": demands}
        return self.constraint("cumulative", id=id, capacity=capacity, **fields)

    def constraint(self, type: str, /, *, id: str | None = None, **fields: object) -> str:
        """Any constraint of the trace format, with its fields."""
        number = len(self._ids) + 1
        while id is None and f"{type}{number}" in self._ids:
            number += 1
        id = f"{type}{number}" if id is None else id
        self._add(t="con", type=type, id=id, **fields)
        self._ids.add(id)
        return id

    def add(self, fields: Mapping[str, Any], *, id: str | None = None) -> str:
        """A constraint as its `type` and its fields, which is what a `@constraint` returns."""
        rest = dict(fields)
        return self.constraint(rest.pop("type", ""), id=id, **rest)

    def minimise(self, variable: str) -> None:
        self._add(t="objective", sense="min", var=variable)

    def maximise(self, variable: str) -> None:
        self._add(t="objective", sense="max", var=variable)

    def build(self) -> Model:
        return Model(self._declarations)

    def _add(self, **fields: object) -> None:
        """It is read as a line of a file would be, so a model that is built can be saved."""
        try:
            line = json.dumps(fields, default=_plain)
        except (TypeError, ValueError) as error:
            raise InputError(f"bad {fields['t']} record: {error}") from None
        record = decode_line(line.encode())
        assert isinstance(record, Var | Constraint | Objective)
        variables = self._variables + isinstance(record, Var)
        require_room(variables, len(self._ids) + isinstance(record, Constraint))
        self._variables = variables
        self._declarations.append(record)


def _plain(value: object) -> object:
    """Any iterable is a list, and NumPy's integers are integers."""
    return list(value) if isinstance(value, Iterable) else index(value)  # type: ignore[arg-type]

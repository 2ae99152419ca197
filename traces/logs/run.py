"""One run of a solver, as its log tells it: its own variables, its bounds and its claim."""

import re
from typing import Any, Final

from ..errors import InputError, quote
from ..limits import UNBOUNDED
from ..literals import Literal, parse_literal
from ..model import Model, unused_prefix
from ..records import Declaration, End, Var
from .definitions import read_definition
from .literals import FALSE, TRUE, LiteralReader, is_named
from .statements import Bound, Found

_CLAIMS: Final = ("optimal", "infeasible", "feasible", "exhausted", "unknown")


class LogRun:
    """Its `model` starts as the given one, and grows by the log's definitions.

    `groups` has the ids of each constraint as the user knows it, and `defining` those of each
    defined variable. `bound` is the tightest that is assumed, and that no solution has set.
    """

    def __init__(self, name: str, given: Model) -> None:
        # The range that our solver assumes for a `var int` is no part of the model.
        wide = {x: Var(x, -UNBOUNDED, UNBOUNDED) for x in given.unbounded}
        self.given = given = given.compact()
        self.groups = given.items or [(name,) for name in given.constraints]
        declared: list[Declaration] = [*(given.variables | wide).values()]
        declared += [given.constraints[x] for ids in self.groups for x in ids]
        self.model = Model(declared + ([given.objective] if given.objective else []), source=name)
        self.defining: dict[str, tuple[str, ...]] = {}
        self.gaps = given.gaps
        self.bound: Literal | None = None
        self._aliases: dict[str, str | int] = {**given.second_names, **given.places}
        self.literals = LiteralReader(self.model, self._aliases, given.arrays_with_constants)
        self._group_of = {group[0]: group for group in self.groups}
        self._own = unused_prefix(given, "log")
        self._best: int | None = None
        self._has_solution = False

    def labels(self) -> dict[str, str]:
        """By its first id, each constraint's builtin in the FlatZinc, or else its type."""
        builtins: dict[str, str] = getattr(self.given, "builtins", {})
        constraints = self.model.constraints
        return {ids[0]: builtins.get(ids[0]) or constraints[ids[0]].type for ids in self.groups}

    def is_name(self, written: str) -> bool:
        return written in self.model.variables or written.replace(" ", "") in self._aliases

    def cited(self, text: str, literals: list[str]) -> tuple[str, ...]:
        """The ids that a `by:` stands for, and the definitions that the literals need."""
        ids: list[str] = []
        for name in text.split(","):
            numbered = re.fullmatch("[0-9]{1,9}", name) and 0 < int(name) <= len(self.groups)
            if not (numbered or name in self._group_of):
                count = f"{len(self.groups):,}"
                raise InputError(f"by:{name[:60]} is no constraint; the model has 1 to {count}")
            ids += self.groups[int(name) - 1] if numbered else self._group_of[name]
        if self.defining or self.gaps:
            named = [x for text in literals if is_named(text) for x in parse_literal(text).names]
            ids += self.definitions_of(named)
            ids += [name for x in dict.fromkeys(named) for name in self.gaps.get(x, ())]
        return tuple(ids)

    def definitions_of(self, names: list[str]) -> list[str]:
        """The ids that define these variables, and those that the definitions use."""
        found: dict[str, None] = {}
        waiting = [x for x in names if x in self.defining]
        while waiting:
            for name in self.defining.get(waiting.pop(), ()):
                if name not in found:
                    found[name] = None
                    waiting += self.model.constraints[name].names()
        return list(found)

    def define(self, text: str, line: int) -> None:
        var, constraints = read_definition(text, self.literals, f"{self._own}{line}")
        if var.name in (TRUE, FALSE) or self.is_name(var.name):
            raise InputError(f"the name {quote(var.name)} is taken")
        self.model.variables[var.name] = var
        self.model.constraints.update({c.id: c for c in constraints})
        self.defining[var.name] = tuple(c.id for c in constraints)

    def assume(self, text: str) -> Bound | None:
        """None if as much is known already."""
        goal, literals = self.model.objective, self.literals.read(text)
        if goal is None:
            raise InputError("a bound is on the objective, and the model has none")
        sign, op = (1, "<=") if goal.sense == "min" else (-1, ">=")
        bound = parse_literal(literals[0]) if len(literals) == 1 and is_named(literals[0]) else None
        if bound is None or bound[:3] != (goal.var, None, op):
            raise InputError(f"a bound is written {goal.var}{op}N")
        known = [] if self._best is None else [self._best - sign]
        known += [] if self.bound is None else [self.bound.value]
        if any(sign * bound.value >= sign * value for value in known):
            return None
        self.bound = bound
        return Bound(str(bound))

    def solution(self, text: str, *, is_blocked: bool) -> Found:
        """Variables may be left out; the checker finds values for them."""
        goal = self.model.objective
        if is_blocked and goal is not None:
            raise InputError("block: is for a model with no objective; write solution: instead")
        values: dict[str, int] = {}
        for literal in self.literals.read(text):
            if literal == TRUE:  # a place of an array that holds a constant, with its value
                continue
            x, y, op, value = (
                parse_literal(literal) if is_named(literal) else Literal("", "", "", 0)
            )
            boolean = y is None and (op, value) in ((">=", 1), ("<=", 0))
            if not (op == "==" or (boolean and self.literals.is_boolean(x))):
                cause = f"a solution has values, such as x=3 or ~b, not {quote(literal)}"
                wrong = "the solution gives a constant of the model another value"
                raise InputError(wrong if literal == FALSE else cause)
            if values.setdefault(x, value) != value:
                raise InputError(f"the solution gives {x} two values")
        if is_blocked and not values:
            raise InputError("block: needs the value of at least one variable")
        self._has_solution = True
        if goal is not None:
            if goal.var not in values:
                raise InputError(f"a solution must give the objective, {goal.var}")
            self._best = best = values[goal.var]
            sign = 1 if goal.sense == "min" else -1
            if self.bound is not None and sign * (self.bound.value - best) >= -1:
                self.bound = None
        return Found(values, is_blocked)

    def claim(self, status: Any) -> End:  # noqa: ANN401
        if status not in _CLAIMS:
            choices = ", ".join(_CLAIMS[:-1])
            raise InputError(f"the end is {choices} or unknown, not {quote(status)}")
        if status == "infeasible" and self.bound is not None and not self._has_solution:
            return End("unknown", bound=self.bound.negation().value)
        if status == "optimal" and self.bound is not None:
            raise InputError(
                f"optimal cannot rest on the bound {self.bound}, which no solution set"
            )
        return End(status, None if status == "infeasible" else self._best)

"""A model in the forms that Pumpkin's Python package takes, with the same solutions.

Its proof cites the restated constraints by number, so that is the model to check it against.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise

from msgspec.structs import replace

from ....traces import Model
from ....traces.literals import Literal, parse_literal
from ....traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Declaration,
    Disjunctive,
    Element,
    Linear,
    Maximum,
    Operand,
    Table,
    Var,
)
from ...oracles.evaluation import satisfies
from ...transforms import ends, size_of


def restated(model: Model) -> Model:
    """Domains are ranges, literals are on one variable, sums have terms, and no size is negative.

    A machine is a resource of capacity 1.
    """
    restater = _Restater(model)
    constraints = [new for var in model.variables.values() for new in restater.holes(var)]
    constraints += [new for old in model.constraints.values() for new in restater.constraint(old)]
    declarations: list[Declaration] = [Var(x, *ends(var)) for x, var in model.variables.items()]
    declarations += restater.added
    declarations += [replace(c, id=f"c{k}") for k, c in enumerate(constraints, 1)]
    return Model([*declarations, *([model.objective] if model.objective else [])])


class _Restater:
    def __init__(self, model: Model) -> None:
        self.added: list[Var] = []
        self._model = model

    def holes(self, var: Var) -> Iterator[Constraint]:
        ranges = var.ranges()
        if not ranges:
            yield self._impossible()
        for (_, below), (above, _) in pairwise(ranges):
            yield Clause("", (f"{var.name}<={below}", f"{var.name}>={above}"))

    def constraint(self, old: Constraint) -> Iterator[Constraint]:
        match old:
            case Linear():
                yield from self._linear(old)
            case Clause(lits=()) | Element(array=()) | Maximum(vars=()) | Table(rows=()):
                yield self._impossible()
            case Clause():
                lits = [parse_literal(text) for text in old.lits]
                flags = [None if lit.y is None else self._flag() for lit in lits]
                for lit, flag in zip(lits, flags, strict=True):
                    yield from [_difference(lit, f"{flag}>=1")] if flag else []
                texts = (f"{f}>=1" if f else str(lit) for lit, f in zip(lits, flags, strict=True))
                yield Clause("", tuple(texts))
            case Disjunctive() | Cumulative():
                yield from self._resource(old)
            case AllDifferent(vars=()) | Table(vars=()):
                pass
            case _:
                yield old

    def _linear(self, old: Linear) -> Iterator[Constraint]:
        pairs = list(zip(old.vars, old.coefs, strict=True))
        terms = [(x, c) for x, c in pairs if c and isinstance(x, str)]
        rhs = old.rhs - sum(c * x for x, c in pairs if isinstance(x, int))
        guard = None if old.guard is None else parse_literal(old.guard)
        if not terms:
            if not satisfies(Linear("", (), (), old.op, rhs), {}):
                yield from self.constraint(Clause("", (str(guard.negation()),) if guard else ()))
            return
        if guard is not None and guard.y is not None:
            flag = self._flag()
            yield _difference(guard.negation(), f"{flag}<=0")
            guard = Literal(flag, None, ">=", 1)
        operands, coefs = zip(*terms, strict=True)
        yield Linear("", operands, coefs, old.op, rhs, guard and str(guard))

    def _resource(self, old: Disjunctive | Cumulative) -> Iterator[Constraint]:
        if isinstance(old, Disjunctive):
            new = Cumulative("", old.starts, old.durations, (1,) * size_of(old), 1)
        else:
            new = old
        if min(map(int, (*new.durations, *new.demands, new.capacity))) < 0:
            yield self._impossible()
            return
        yield from [new] if new.starts else []
        tasks = zip(old.starts, map(int, old.durations), strict=True)
        for (a, p), (b, q) in combinations(tasks, 2) if getattr(old, "strict", False) else ():
            if (p == 0) != (q == 0):
                yield from self._in_some_order(a, p, b, q)

    def _in_some_order(self, a: Operand, p: int, b: Operand, q: int) -> Iterator[Constraint]:
        flag = self._flag()
        yield from self._linear(Linear("", (a, b), (1, -1), "<=", -p, f"{flag}>=1"))
        yield from self._linear(Linear("", (b, a), (1, -1), "<=", -q, f"{flag}<=0"))

    def _impossible(self) -> Linear:
        return Linear("", (self._flag(),), (1,), "<=", -1)

    def _flag(self) -> str:
        name = f"flag{len(self.added)}"
        while name in self._model.variables:
            name += "_"
        self.added.append(Var(name, 0, 1))
        return name


def _difference(lit: Literal, guard: str) -> Linear:
    sign = 1 if lit.op == "<=" else -1
    return Linear("", lit.names, (sign, -sign), "<=", sign * lit.value, guard)

"""Models that differ from a given one in ways that must not matter, or in known ways."""

from collections.abc import Callable, Iterator, Mapping
from random import Random

from msgspec.structs import replace

from ..traces import Model
from ..traces.constraints import record_type
from ..traces.literals import Literal, parse_literal
from ..traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Declaration,
    Disjunctive,
    Linear,
    Objective,
    Operand,
    Var,
)

_MOVABLE = Linear | Clause | AllDifferent | Disjunctive | Cumulative
_IN_ANY_ORDER: dict[str, tuple[str, ...]] = {
    "clause": ("lits",),
    **dict.fromkeys(("maximum", "minimum", "count", "nvalue", "global_cardinality"), ("vars",)),
    **{
        name: record_type(name).PARALLEL
        for name in (
            *("linear", "all_different", "all_different_except", "bin_packing_load", "diffn"),
            *("disjunctive", "optional_disjunctive", "cumulative", "optional_cumulative"),
        )
    },
}
_REVERSED = {"<=": ">=", ">=": "<=", "==": "==", "!=": "!="}


def parallel_fields(constraint: Constraint) -> tuple[str, ...]:
    """The lists whose positions may come in any order, the main one first."""
    return _IN_ANY_ORDER.get(constraint.type, ())


def has_fixed_sizes(constraint: Constraint) -> bool:
    """Whether no duration, demand or capacity of it is a variable."""
    sizes = (*getattr(constraint, "durations", ()), *getattr(constraint, "demands", ()))
    return all(isinstance(x, int) for x in (*sizes, getattr(constraint, "capacity", 0)))


def size_of(constraint: Constraint) -> int:
    return max((len(getattr(constraint, name)) for name in parallel_fields(constraint)), default=0)


def with_positions(constraint: Constraint, positions: list[int]) -> Constraint:
    """The constraint on these of its positions, in this order."""
    lists = {name: getattr(constraint, name) for name in parallel_fields(constraint)}
    chosen = {name: tuple(items[i] for i in positions) for name, items in lists.items()}
    return replace(constraint, **chosen)


def edited(model: Model, edit: Callable[[Declaration], Declaration | None]) -> Model:
    """Each declaration replaced by what `edit` makes of it, or left out."""
    return Model(new for new in map(edit, model) if new is not None)


def permuted(model: Model, seed: int) -> Model:
    """Variables, constraints and their positions in another order."""
    random = Random(seed)
    declarations = [
        with_positions(d, random.sample(range(size_of(d)), size_of(d)))
        if isinstance(d, Constraint)
        else d
        for d in model
    ]
    random.shuffle(declarations)
    return Model(declarations)


def capped(model: Model, most: int | None) -> Model:
    """The objective is declared to be at most this."""
    if most is None or model.objective is None:
        return model
    var = model.variables[model.objective.var]
    if var.values is not None:
        new = Var(var.name, values=tuple(value for value in var.values if value <= most))
    else:
        new = var if not var.ranges() or ends(var)[1] <= most else Var(var.name, ends(var)[0], most)
    return edited(model, lambda declaration: new if declaration is var else declaration)


def ends(var: Var) -> tuple[int, int]:
    """The least and the greatest value; 0 and 0 if there is none."""
    ranges = var.ranges() or [(0, 0)]
    return ranges[0][0], ranges[-1][1]


class Motion:
    """Maps each variable x to `sign * x + offsets[x]`, and a model's solutions with it."""

    def __init__(self, sign: int, shift: int, offsets: Mapping[str, int]) -> None:
        self.sign = sign
        self._shift = shift
        self._offsets = offsets

    @classmethod
    def of(cls, model: Model, shift: int, *, mirror: bool = False) -> "Motion":
        """A mirrored task starts at minus its end, so a start with two durations cannot be.

        A model with a constraint on the values themselves, such as a product, stays where it is.
        """
        constraints = model.constraints.values()
        if not all(isinstance(c, _MOVABLE) and has_fixed_sizes(c) for c in constraints):
            shift, mirror = 0, False
        lengths: dict[str, int] = {}
        for x, length in _lengths(model) if mirror else ():
            mirror = mirror and lengths.setdefault(x, length) == length
        offsets = {x: shift - (lengths.get(x, 0) if mirror else 0) for x in model.variables}
        return cls(-1 if mirror else 1, shift, offsets)

    def value(self, name: str, value: int) -> int:
        return self.sign * value + self._offsets[name]

    def origin(self, name: str, value: int) -> int:
        return self.sign * (value - self._offsets[name])

    def apply(self, model: Model) -> Model:
        return model if self.sign > 0 and not self._shift else edited(model, self._declaration)

    def _declaration(self, old: Declaration) -> Declaration:
        match old:
            case Var():
                return self._var(old)
            case Objective():
                return Objective(
                    "min" if (old.sense == "min") == (self.sign > 0) else "max", old.var
                )
            case Linear():
                return self._linear(old)
            case Clause():
                return replace(old, lits=tuple(map(self._literal, old.lits)))
            case AllDifferent():
                return replace(old, vars=tuple(self._start(x, 0) for x in old.vars))
            case Disjunctive() | Cumulative():
                tasks = zip(old.starts, old.durations, strict=True)
                return replace(old, starts=tuple(self._start(x, int(p)) for x, p in tasks))
        raise NotImplementedError(old)

    def _var(self, var: Var) -> Var:
        name = var.name
        if var.values is not None:
            return Var(name, values=tuple(self.value(name, value) for value in var.values))
        if self.sign > 0 and self._offsets[name] == 0:
            return var
        lb, ub = (0, 1) if var.lb is None or var.ub is None else (var.lb, var.ub)
        lb, ub = self.value(name, lb), self.value(name, ub)
        return Var(name, lb, ub) if self.sign > 0 else Var(name, ub, lb)

    def _linear(self, linear: Linear) -> Linear:
        products = list(zip(linear.coefs, linear.vars, strict=True))
        moved = sum(c * self._offsets[x] for c, x in products if isinstance(x, str))
        return replace(
            linear,
            coefs=tuple(c * self.sign if isinstance(x, str) else c for c, x in products),
            rhs=linear.rhs + self.sign * moved,
            guard=None if linear.guard is None else self._literal(linear.guard),
        )

    def _literal(self, text: str) -> str:
        x, y, op, value = parse_literal(text)
        value = self.value(x, value) - (0 if y is None else self._offsets[y])
        return str(Literal(x, y, op if self.sign > 0 else _REVERSED[op], value))

    def _start(self, x: Operand, length: int) -> Operand:
        if isinstance(x, str):
            return x
        return self._shift + (x if self.sign > 0 else -x - length)


def _lengths(model: Model) -> Iterator[tuple[str, int]]:
    for constraint in model.constraints.values():
        if isinstance(constraint, Disjunctive | Cumulative):
            tasks = zip(constraint.starts, constraint.durations, strict=True)
            yield from ((x, int(p)) for x, p in tasks if isinstance(x, str))
        elif isinstance(constraint, AllDifferent):
            yield from ((x, 0) for x in constraint.vars if isinstance(x, str))

"""The records of the trace format. The reader, the writer and the JSON Schema all use these."""

import typing
from collections.abc import Iterator
from typing import Annotated, Final

from msgspec import Meta, Struct, field

from .literals import FACTOR_PATTERN, LITERAL_PATTERN, NAME_PATTERN, parse_literal

FORMAT: Final = "lcg-trace"
VERSION: Final = 1

# The patterns are for the schema alone: the checker parses each distinct text once, not per use.
Name = Annotated[str, Meta(extra_json_schema={"pattern": f"^{NAME_PATTERN}$"})]
LiteralText = Annotated[str, Meta(extra_json_schema={"pattern": f"^{LITERAL_PATTERN}$"})]
ReasonText = Annotated[
    str, Meta(extra_json_schema={"pattern": f"^(?:{LITERAL_PATTERN}|{FACTOR_PATTERN})$"})
]
Operand = Name | int
Status = typing.Literal["optimal", "infeasible", "feasible", "unknown"]


class _Record(Struct, frozen=True, gc=False, omit_defaults=True, tag_field="t", tag=str.lower):
    pass


class Header(_Record, frozen=True):
    """The first record of a trace. `instance` and `started` say what was solved, and when."""

    format: typing.Literal["lcg-trace"]
    version: typing.Literal[1]
    producer: str | None = None
    instance: typing.Any = None  # any JSON, since a trace may have had these keys for its own use
    started: typing.Any = None


class Var(_Record, frozen=True, forbid_unknown_fields=True):
    """A variable and its declared domain: lb and ub, or values, or bool."""

    name: Name
    lb: int | None = None
    ub: int | None = None
    values: tuple[int, ...] | None = None
    boolean: bool = field(default=False, name="bool")

    def ranges(self) -> list[tuple[int, int]]:
        """The domain as closed ranges, in order, none empty and no two touching."""
        if self.boolean:
            return [(0, 1)]
        if self.lb is not None and self.ub is not None:
            return [(self.lb, self.ub)] if self.lb <= self.ub else []
        ranges: list[tuple[int, int]] = []
        for value in sorted(set(self.values or ())):
            start = ranges.pop()[0] if ranges and ranges[-1][1] == value - 1 else value
            ranges.append((start, value))
        return ranges


class Objective(_Record, frozen=True, forbid_unknown_fields=True):
    """The variable to minimise or maximise."""

    sense: typing.Literal["min", "max"]
    var: Name


class Constraint(
    Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, tag_field="type"
):
    """A `con` record. Each `type` is a subclass."""

    id: Name

    @property
    def type(self) -> str:
        return str(self.__struct_config__.tag)

    def operands(self) -> Iterator[Operand]:
        """Every variable or integer that stands in the constraint, repeats included."""
        raise NotImplementedError

    def names(self) -> list[str]:
        """The constraint's variables, each once."""
        return list(dict.fromkeys(x for x in self.operands() if isinstance(x, str)))


class Linear(Constraint, frozen=True, tag="linear"):
    """The sum of coef * var compares to rhs as op says, or the literal `if` is false."""

    vars: tuple[Operand, ...]
    coefs: tuple[int, ...]
    op: typing.Literal["<=", "==", "!="]
    rhs: int
    guard: LiteralText | None = field(default=None, name="if")

    def operands(self) -> Iterator[Operand]:
        yield from self.vars
        if self.guard is not None:
            yield from parse_literal(self.guard).names


class Clause(Constraint, frozen=True, tag="clause"):
    """One of the literals is true."""

    lits: tuple[LiteralText, ...]

    def operands(self) -> Iterator[Operand]:
        for text in self.lits:
            yield from parse_literal(text).names


class AllDifferent(Constraint, frozen=True, tag="all_different"):
    """The values differ pairwise."""

    vars: tuple[Operand, ...]

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


class Disjunctive(Constraint, frozen=True, tag="disjunctive"):
    """No two tasks of positive duration overlap; if strict, no two tasks at all."""

    starts: tuple[Operand, ...]
    durations: tuple[Operand, ...]
    strict: bool = False

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations)


class Cumulative(Constraint, frozen=True, tag="cumulative"):
    """The running tasks never demand more than the capacity."""

    starts: tuple[Operand, ...]
    durations: tuple[Operand, ...]
    demands: tuple[Operand, ...]
    capacity: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations, *self.demands, self.capacity)


class Element(Constraint, frozen=True, tag="element"):
    """array[index] is result, counting from 0."""

    index: Operand
    array: tuple[Operand, ...]
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (self.index, *self.array, self.result)


class Table(Constraint, frozen=True, tag="table"):
    """The values are one of the rows."""

    vars: tuple[Operand, ...]
    rows: tuple[tuple[int, ...], ...]

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


class Times(Constraint, frozen=True, tag="times"):
    """x * y is result."""

    x: Operand
    y: Operand
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (self.x, self.y, self.result)


class Maximum(Constraint, frozen=True, tag="maximum"):
    """The largest value is result."""

    vars: tuple[Operand, ...]
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, self.result)


class Smt(Constraint, frozen=True, tag="smt"):
    """One Boolean SMT-LIB 2 term over the variables holds."""

    vars: tuple[Name, ...]
    formula: str

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


class Decide(_Record, frozen=True):
    """Opens a decision level and puts lit on the trail."""

    lit: LiteralText


class Prop(_Record, frozen=True):
    """Puts lit on the trail with its explanation; a conflict if lit is false."""

    lit: LiteralText
    reason: tuple[ReasonText, ...]
    by: tuple[Name, ...]
    rule: str | None = None


class Conflict(_Record, frozen=True):
    """True literals that contradict the constraints; kept until the next backtrack."""

    reason: tuple[ReasonText, ...]
    by: tuple[Name, ...]
    rule: str | None = None


class Lemma(_Record, frozen=True):
    """An explanation that makes no claim on the trail; kept until the next learn."""

    reason: tuple[ReasonText, ...]
    by: tuple[Name, ...]
    lit: LiteralText | None = None
    rule: str | None = None


class Assign(_Record, frozen=True):
    """Puts lit on the trail unexplained, above level 0."""

    lit: LiteralText


class Explain(_Record, frozen=True):
    """A lazy or weakened explanation of a true literal; kept until the next learn."""

    lit: LiteralText
    reason: tuple[ReasonText, ...]
    by: tuple[Name, ...]
    rule: str | None = None


class Factor(_Record, frozen=True):
    """Lets @id stand for a conjunction."""

    id: Name
    of: tuple[ReasonText, ...]


class Learn(_Record, frozen=True):
    """These literals cannot all be true."""

    id: Name
    nogood: tuple[LiteralText, ...]


class Backtrack(_Record, frozen=True):
    """Undoes every level above this one."""

    level: Annotated[int, Meta(ge=0)]


class Forget(_Record, frozen=True):
    """Drops nogoods, and factors written @id."""

    ids: tuple[str, ...]


class Solution(_Record, frozen=True):
    """A value for every variable."""

    values: dict[str, int]


class End(_Record, frozen=True):
    """The claim."""

    status: Status
    objective: int | None = None
    bound: int | None = None


AnyConstraint = (
    Linear
    | Clause
    | AllDifferent
    | Disjunctive
    | Cumulative
    | Element
    | Table
    | Times
    | Maximum
    | Smt
)
SearchStep = (
    Decide | Prop | Conflict | Lemma | Assign | Explain | Factor | Learn | Backtrack | Forget
)
Step = SearchStep | Solution | End
Declaration = Var | Objective | Constraint
Record = Header | Declaration | Step

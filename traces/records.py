"""The records of the trace format. The reader, the writer and the JSON Schema all use these.

Each constraint's record is defined in `constraints`. Those of the first release are also here.
"""

import typing
from typing import Annotated, Final

from msgspec import Meta, Struct, field

from .constraints.all_different import AllDifferent as AllDifferent
from .constraints.base import Constraint as Constraint
from .constraints.base import LiteralText as LiteralText
from .constraints.base import Name as Name
from .constraints.base import Operand as Operand
from .constraints.clause import Clause as Clause
from .constraints.cumulative import Cumulative as Cumulative
from .constraints.disjunctive import Disjunctive as Disjunctive
from .constraints.element import Element as Element
from .constraints.linear import Linear as Linear
from .constraints.maximum import Maximum as Maximum
from .constraints.smt import Smt as Smt
from .constraints.table import Table as Table
from .constraints.times import Times as Times
from .literals import FACTOR_PATTERN, LITERAL_PATTERN

FORMAT: Final = "lcg-trace"
VERSION: Final = 1

ReasonText = Annotated[
    str, Meta(extra_json_schema={"pattern": f"^(?:{LITERAL_PATTERN}|{FACTOR_PATTERN})$"})
]
Status = typing.Literal["optimal", "infeasible", "feasible", "unknown"]


class _Record(Struct, frozen=True, gc=False, omit_defaults=True, tag_field="t", tag=str.lower):
    pass


class Header(_Record, frozen=True):
    """The first record of a trace. `instance` and `started` say what was solved, and when.

    `names` has the MiniZinc model's name for each variable that MiniZinc has renamed.
    """

    format: typing.Literal["lcg-trace"]
    version: typing.Literal[1]
    producer: str | None = None
    instance: typing.Any = None  # any JSON, since a trace may have had these keys for its own use
    started: typing.Any = None
    names: typing.Any = None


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


class Block(_Record, frozen=True):
    """A nogood, with no proof: that these variables, or all, have the last solution's values."""

    id: Name
    vars: tuple[Name, ...] | None = None


class End(_Record, frozen=True):
    """The claim. `exhausted` says that every solution has been blocked."""

    status: typing.Literal["optimal", "infeasible", "feasible", "unknown", "exhausted"]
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
Step = SearchStep | Solution | Block | End
Declaration = Var | Objective | Constraint
Record = Header | Declaration | Step

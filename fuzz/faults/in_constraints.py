"""One fault in the steps of each further type of constraint, made by editing a sound trace."""

from collections.abc import Callable, Iterator

from msgspec.structs import replace

from ...traces import Model
from ...traces.literals import Literal, parse_literal
from ...traces.records import Conflict, Constraint, Prop, Step
from .edits import Edit, Steps
from .fault import Fault

Change = Callable[[list[Literal], Constraint], list[Literal]]


def _in_reasons(rule: str) -> Callable[[Change], Fault]:
    """The function gets the literals of a reason, its factors aside, and the constraint."""

    def add(change: Change) -> Fault:
        def edit(steps: Steps, model: Model) -> Iterator[Step]:
            for step in steps:
                if isinstance(step, Prop | Conflict) and step.rule == rule and step.by:
                    own = [parse_literal(text) for text in step.reason if "@" not in text]
                    changed = map(str, change(own, model.constraints[step.by[0]]))
                    step = replace(step, reason=(*changed, *(x for x in step.reason if "@" in x)))
                yield step

        edit.__name__, edit.__doc__ = change.__name__, change.__doc__
        return Edit(edit)

    return add


def _without(reason: list[Literal], *names: object) -> list[Literal]:
    return [literal for literal in reason if literal.x not in names]


def _loosened(literal: Literal) -> Literal:
    return literal._replace(value=literal.value + {">=": -1, "<=": 1}.get(literal.op, 0))


@_in_reasons("element")
def index_unnamed(reason: list[Literal], c: Constraint) -> list[Literal]:
    """An element's reason says nothing of the index."""
    return _without(reason, getattr(c, "index", None))


@_in_reasons("table")
def row_overlooked(reason: list[Literal], _: Constraint) -> list[Literal]:
    """A table's reason does not rule out the last row that has the value."""
    return reason[:-1]


@_in_reasons("regular")
def cut_with_a_gap(reason: list[Literal], _: Constraint) -> list[Literal]:
    """The cut through an automaton's graph lacks its first symbol."""
    return reason[1:]


@_in_reasons("times")
def sign_taken_for_granted(reason: list[Literal], _: Constraint) -> list[Literal]:
    """A product's reason does not say that a factor is 0 or more."""
    return [literal for literal in reason if (literal.op, literal.value) != (">=", 0)]


@_in_reasons("quotient")
def dividend_off_by_one(reason: list[Literal], c: Constraint) -> list[Literal]:
    """A quotient's reason gives the dividend one more than it may have."""
    return [_loosened(x) if x.x == getattr(c, "x", None) else x for x in reason]


@_in_reasons("maximum")
def last_value_unbounded(reason: list[Literal], _: Constraint) -> list[Literal]:
    """A maximum's reason lacks the bound of its last value."""
    return reason[:-1]


@_in_reasons("circuit")
def path_without_its_first_arc(reason: list[Literal], _: Constraint) -> list[Literal]:
    """The path that must not close is named from its second node on."""
    return reason[1:]


@_in_reasons("diffn")
def one_side_unchecked(reason: list[Literal], _: Constraint) -> list[Literal]:
    """Two rectangles are ordered when only two of the other three orders are ruled out."""
    return reason[1:]


@_in_reasons("global-cardinality")
def counted_one_short(reason: list[Literal], _: Constraint) -> list[Literal]:
    """A value's count is full with one variable fewer."""
    return reason[1:]


@_in_reasons("bin-packing-load")
def load_off_by_one(reason: list[Literal], _: Constraint) -> list[Literal]:
    """A bin's load is given as one looser than the pruning needs."""
    return list(map(_loosened, reason))


@_in_reasons("inverse")
def inverse_shifted(reason: list[Literal], _: Constraint) -> list[Literal]:
    """An inverse's reason is about the next position."""
    return [literal._replace(value=literal.value + 1) for literal in reason]


@_in_reasons("disjunctive")
def presence_unnamed(reason: list[Literal], c: Constraint) -> list[Literal]:
    """Optional tasks are ordered without saying that they are present."""
    return _without(reason, *getattr(c, "present", ()))


@_in_reasons("time-table")
def least_duration_unnamed(reason: list[Literal], c: Constraint) -> list[Literal]:
    """Time-tabling uses a variable duration's lower bound without naming it."""
    return _without(reason, *getattr(c, "durations", ()))


@_in_reasons("time-table-edge-finding")
def window_lifted_too_far(reason: list[Literal], _: Constraint) -> list[Literal]:
    """The last task of an energy window may start one further out."""
    return [*reason[:-1], *map(_loosened, reason[-1:])]


@_in_reasons("cycle")
def cycle_without_its_bounds(reason: list[Literal], _: Constraint) -> list[Literal]:
    """A cycle of sums is cut short without the bounds of the variables beside it."""
    return []


@_in_reasons("decomposition")
def inner_reason_lost(reason: list[Literal], _: Constraint) -> list[Literal]:
    """The walk through a decomposition loses the first literal that it meets."""
    return reason[1:]

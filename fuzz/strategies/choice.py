"""Every kind of instance that a solver takes, anywhere on the time line."""

from collections.abc import Collection
from typing import Final

from hypothesis import strategies as st

from ...solver.engine.lits import MAX_VALUE
from ...solver.loading import POSTS
from ...traces import InputError, Model
from ...traces.errors import quote
from ...traces.records import Cumulative
from ..transforms import Motion, ends
from .drawing import between, pick
from .focused import around_one, creeping, searched
from .mixtures import CONSTRAINTS, SOLVER_CONSTRAINTS, hall_sets, models, puzzles
from .schedules import (
    crowds,
    jobshops,
    machines,
    networks,
    openshops,
    packings,
    projects,
    resources,
    timelag_shops,
)

LEAST_MAX_VALUE: Final = 1000
# Those with propagators of their own. The rest share the code that explains a decomposition.
_OFTEN: Final = ("disjunctive", "cumulative", "optional_disjunctive", "optional_cumulative", *POSTS)


def instances(
    constraints: Collection[str] = SOLVER_CONSTRAINTS, max_value: int = MAX_VALUE
) -> st.SearchStrategy[Model]:
    """A mix of all the other strategies, for a solver that takes these types of constraint.

    No variable has a value beyond `max_value` in size. Raises InputError for bad arguments.
    """
    for name in constraints or [""]:
        if name not in CONSTRAINTS:
            known = ", ".join(CONSTRAINTS)
            raise InputError(f"{quote(name)} is no type of constraint; choose from {known}")
    if max_value < LEAST_MAX_VALUE:
        raise InputError(f"the largest value must be at least {LEAST_MAX_VALUE}, not {max_value}")
    linear = "linear" in constraints
    families = [models(constraints)] * 3
    if "disjunctive" in constraints:
        families += [machines(linear=linear, max_unit=max_value // LEAST_MAX_VALUE)] * 3
        families += [packings(), *([jobshops(), openshops() | timelag_shops()] if linear else [])]
    if linear or "clause" in constraints:
        families += [puzzles(constraints)]
    if linear:
        families += [networks(max_value // 2, disjunctive="disjunctive" in constraints)]
    if "cumulative" in constraints:
        families += [resources(linear=linear), crowds(), *([projects()] if linear else [])]
    if "all_different" in constraints:
        families += [hall_sets(linear=linear)] * 2
    return _placed(families, max_value)


def further_families(
    constraints: Collection[str], max_value: int
) -> list[st.SearchStrategy[Model]]:
    """For our solver: with variable sizes, and with each further type in a search. One that stands
    twice should be drawn twice as often."""
    others = [name for name in constraints if name not in ("linear", "clause", "all_different")]
    families = [searched(around_one(name), constraints) for name in others]
    families += [searched(around_one(name), constraints) for name in others if name in _OFTEN] * 2
    families += [creeping(max_value // 10)] * 3 * ("linear" in constraints)
    families += [models(constraints)] * (1 + len(families) // 8)
    return [_placed([family], max_value) for family in families]


def small_instances(constraints: Collection[str], max_value: int) -> st.SearchStrategy[Model]:
    """No shops and few tasks, for a solver whose proofs go through time a step at a time."""
    linear = "linear" in constraints
    families = [models(constraints), *(models([name]) for name in constraints)]
    if "disjunctive" in constraints:
        families += [machines(4, linear=linear, max_unit=1), packings(4)]
    if "cumulative" in constraints:
        families += [resources(4, linear=linear)] * 4 + [crowds(4)]
    if "all_different" in constraints:
        families += [hall_sets(5, linear=linear)]
    if linear or "clause" in constraints:
        families += [puzzles(constraints, 4)]
    return _placed(families, max_value)


@st.composite
def _placed(draw: st.DrawFn, families: list[st.SearchStrategy[Model]], max_value: int) -> Model:
    model = draw(pick(draw, families))
    shift = draw_shift(draw, model, max_value)
    return Motion.of(model, shift).apply(model) if shift else model


def draw_shift(draw: st.DrawFn, model: Model, max_value: int, *, mirror: bool = False) -> int:
    """Mostly none; or into negative times, across 2**31, or to the very end of the range."""
    wanted = pick(draw, (0, 0, 0, 0, -10, -50, 2**31 - 8, -(2**31), max_value, -max_value))
    wanted += between(draw, -5, 5) if wanted else 0
    motion = Motion.of(model, 0, mirror=mirror)
    values = [motion.value(x, end) for x, var in model.variables.items() for end in ends(var)]
    resources = [c for c in motion.apply(model).constraints.values() if isinstance(c, Cumulative)]
    values += [start for c in resources for start in c.starts if isinstance(start, int)]
    least, most = min(values, default=0), max(values, default=0)
    return min(max(wanted, -max_value - least), max_value - most)

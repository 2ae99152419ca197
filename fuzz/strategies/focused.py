"""Models around one kind of constraint, with domains on which it has something to prune."""

from collections.abc import Callable, Collection
from typing import Any

from hypothesis import reject
from hypothesis import strategies as st
from msgspec import structs

from ...solver.own.constraints import Signature
from ...traces import InputError, Model
from ...traces.constraints.optional_cumulative import OptionalCumulative
from ...traces.constraints.optional_disjunctive import OptionalDisjunctive
from ...traces.constraints.setup_disjunctive import SetupDisjunctive
from ...traces.records import Constraint, Cumulative, Disjunctive, Linear, Objective, Smt, Var
from .constraints import draws_of
from .drawing import between, pick, rarely, shuffled
from .mixtures import hall_sets
from .parts import variables
from .schedules import crowds, machines, resources

Stating = Callable[..., dict[str, Any]]


def around_one(kind: str | Signature, stating: Stating | str = "") -> st.SearchStrategy[Model]:
    """For a type, or for a user's own constraint with the function that states it."""
    if isinstance(kind, Signature):
        assert not isinstance(stating, str)
        return _with_own(kind, stating)
    families = [_with_type(kind), _with_room(kind)]
    if kind in ("disjunctive", "optional_disjunctive", "setup_disjunctive"):
        families += [flexible(machines(5, linear=False, max_unit=1), kind)]
        families += [machines(6, linear=False, max_unit=1)] * 3 * (kind == "disjunctive")
    if kind in ("cumulative", "optional_cumulative"):
        families += [flexible(resources(5, linear=False), kind)]
        families += [resources(linear=False), resources(4, linear=False), crowds()] * (
            kind == "cumulative"
        )
    families += [hall_sets(6, linear=False)] * (kind == "all_different")
    return any_of(families)


@st.composite
def any_of(draw: st.DrawFn, families: list[st.SearchStrategy[Model]]) -> Model:
    return draw(pick(draw, families))


def _variable(draw: st.DrawFn, name: str) -> Var:
    if rarely(draw, 4):
        return draw(variables(name))
    lb = pick(draw, (0, 0, 1, 1, 0, -1, -3, 2))
    return Var(name, lb, lb + pick(draw, (2, 3, 4, 4, 5, 6, 1, 9)))


@st.composite
def _with_type(draw: st.DrawFn, kind: str) -> Model:
    over = [_variable(draw, f"x{i}") for i in range(pick(draw, (2, 3, 4, 4, 5, 5, 6)))]
    return Model([*over, draw(draws_of(kind, wider=rarely(draw, 2))(over, "c"))])


def _roomy(draw: st.DrawFn, name: str) -> Var:
    """Most of the values that index a short list."""
    lb, ub = pick(draw, (-1, 0, 0, 1)), pick(draw, (4, 5, 3, 4))
    if not rarely(draw, 3):
        return Var(name, lb, ub)
    hole = between(draw, lb, ub)
    return Var(name, values=tuple(value for value in range(lb, ub + 1) if value != hole))


@st.composite
def _with_room(draw: st.DrawFn, kind: str) -> Model:
    """On arbitrary domains, a tour or a word would mostly fail before any search."""
    over = [_roomy(draw, f"x{i}") for i in range(pick(draw, (4, 5, 5)))]
    return Model([*over, draw(draws_of(kind, wider=rarely(draw, 2))(over, "c"))])


@st.composite
def _with_own(draw: st.DrawFn, signature: Signature, stating: Stating) -> Model:
    """All lists are equally long. The function may refuse its arguments with a ValueError."""
    over: list[Var] = []

    def item(kind: str, name: str) -> str | int:
        if "int" in kind:
            return between(draw, -10, 30) if rarely(draw, 4) else pick(draw, (1, 2, 3, 0, 2, 4, 5))
        if over and rarely(draw, 20):
            return pick(draw, over).name if rarely(draw, 2) else between(draw, 0, 3)
        taken = any(var.name == name for var in over)
        over.append(_variable(draw, f"{name}_{len(over)}" if taken else name))
        return over[-1].name

    size = pick(draw, (1, 2, 3, 3, 4, 4, 2, 5, 0))
    names = {name: name if name.isascii() else "x" for name, _ in signature.kinds}
    arguments = [
        [item(kind, f"{names[name]}{k}") for k in range(size)]
        if "list" in kind
        else item(kind, names[name])
        for name, kind in signature.kinds
    ]
    try:
        stated = stating(*arguments)
    except InputError:
        raise
    except ValueError:
        reject()
    return Model([*over, Smt("c", tuple(stated["vars"]), stated["formula"])])


@st.composite
def flexible(draw: st.DrawFn, schedules: st.SearchStrategy[Model], kind: str) -> Model:
    """Some sizes become variables near their values, and for those kinds, tasks become optional."""
    model, more = draw(schedules), list[Var]()

    def loosened(size: str | int) -> str | int:
        if len(more) >= 4 or not rarely(draw, 3):
            return size
        lb = max(int(size) - between(draw, 0, 2), 0)
        more.append(Var(f"size{len(more)}", lb, int(size) + between(draw, 0, 2)))
        return more[-1].name

    def presence() -> str | int:
        if len(more) >= 6 or not rarely(draw, 2):
            return 1
        more.append(Var(f"on{len(more)}", boolean=True))
        return more[-1].name

    def edit(c: Constraint) -> Constraint:
        if not isinstance(c, Disjunctive | Cumulative):
            return c
        durations = tuple(map(loosened, c.durations))
        present = tuple(presence() for _ in c.starts) if kind != c.type else ()
        if isinstance(c, Cumulative):
            demands, capacity = tuple(map(loosened, c.demands)), loosened(c.capacity)
            if kind != c.type:
                return OptionalCumulative(c.id, c.starts, durations, demands, present, capacity)
            return Cumulative(c.id, c.starts, durations, demands, capacity)
        if kind == "setup_disjunctive":
            setups = tuple(tuple(pick(draw, (0, 0, 1, 2)) for _ in c.starts) for _ in c.starts)
            return SetupDisjunctive(c.id, c.starts, durations, setups, present)
        if kind != c.type:
            return OptionalDisjunctive(c.id, c.starts, durations, present, c.strict)
        return structs.replace(c, durations=durations)

    edited = [edit(d) if isinstance(d, Constraint) else d for d in model]
    return Model([*more, *edited])


@st.composite
def searched(
    draw: st.DrawFn, models: st.SearchStrategy[Model], constraints: Collection[str]
) -> Model:
    """With a sum to optimise and some side constraints, if those are allowed, for conflicts."""
    model = draw(models)
    names = shuffled(draw, list(model.variables))[:4]
    if "linear" not in constraints or not names:
        return model
    declarations = [d for d in model if not isinstance(d, Objective)]
    for index in range(pick(draw, (0, 1, 1, 2))):
        pair = pick(draw, names), pick(draw, names)
        gap = between(draw, -1, 2)
        declarations.append(
            Linear(f"side{index}", pair, (1, -1), pick(draw, ("!=", "<=", "!=", "==")), gap)
        )
    coefs = tuple(pick(draw, (1, -1, 2, 3)) for _ in names)
    total = Linear("total", (*names, "gain"), (*coefs, -1), "==", 0)
    return Model([Var("gain", -200, 200), *declarations, total, Objective("max", "gain")])


@st.composite
def creeping(draw: st.DrawFn, width: int) -> Model:
    """A cycle of sums over wide domains, round which bounds move by small steps."""
    names = [f"x{i}" for i in range(between(draw, 2, 3))]
    declarations: list[Var | Linear] = [Var(name, 0, width) for name in names]
    for x, y in zip(names, [*names[1:], names[0]], strict=True):
        lb, scale = between(draw, -1, 2), pick(draw, (1, 1, 2, 3))
        declarations.append(Var(f"gap_{x}", lb, lb + between(draw, 0, 2)))
        operands, coefs = (x, y, f"gap_{x}"), (scale, -scale, 1)
        declarations.append(Linear(f"lag_{x}", operands, coefs, "<=", between(draw, -1, 1)))
    return Model(declarations)

"""The solutions of some FlatZinc. Our solver only proposes: a solution that is held against another
solver is evaluated first, and the claim that there is none has its trace checked."""

import io
from collections.abc import Mapping
from random import Random
from typing import Final

from ...checker import check_trace
from ...console.stopping import Stopping
from ...solver import Options, Result, solve
from ...solver.enumeration import Enumeration
from ...solver.solving import solve_until
from ...traces import Model
from ...traces.records import Clause, Objective
from ..oracles.evaluation import is_solution
from .flat import Flat

Values = dict[str, int]
_OPTIONS: Final = Options(conflict_limit=50_000)
_MOST_SOLUTIONS: Final = 5000


class UnknownError(Exception):
    """The model is too hard for us."""


def any_solution(flat: Flat, random: Random) -> Values | None:
    """Not always the least: some variables are pushed in turn, each up or down."""
    model = flat.model().compact()
    values = _decided(solve(model, _OPTIONS))
    for name in random.sample(flat.shown(), min(len(flat.shown()), 3)) if values else ():
        assert values is not None
        step = random.randint(1, 3)
        model = _with(model, [f"{name}>={values[name] + step}"]) if step < 3 else model
        if (moved := solve(model, _OPTIONS).values) is None:
            break
        values = moved
    return values


def solutions(model: Model, shown: list[str]) -> list[Values]:
    """One for each way to show them; or the first few thousand."""
    found: list[Values] = []
    stopping = Stopping(None)

    def take(result: Result) -> None:
        found.append(result.values or {})
        stopping.satisfied = len(found) >= _MOST_SOLUTIONS

    solve_until(stopping, model, _OPTIONS, on_solution=take, every=Enumeration(shown))
    return found


def better_than(model: Model, worth: int | None) -> Values | None:
    """The best solution that is found, if it beats this one. Any beats none."""
    goal = model.objective
    if goal is not None and worth is not None:
        bound = f"<={worth - 1}" if goal.sense == "min" else f">={worth + 1}"
        model = _with(model, [goal.var + bound], goal)
    return _decided(solve(model, _OPTIONS))


def confirmed(model: Model, values: Values) -> Values:
    if not is_solution(model, values):
        raise UnknownError("our solver and the evaluation disagree")
    return values


def extends(model: Model, printed: Mapping[str, int]) -> bool:
    """Whether the variables that are not printed can make these values a solution."""
    if len(printed) == len(model.variables):
        return is_solution(model, printed)
    fixed = _with(model, [f"{name}=={value}" for name, value in printed.items()])
    if _decided(solve(fixed, _OPTIONS)) is not None:
        return True
    trace = io.BytesIO()
    solve(fixed, _OPTIONS, trace=trace)
    if not check_trace(io.BytesIO(trace.getvalue()), model=fixed, diagnose=False):
        raise UnknownError("our solver and the checker disagree")
    return False


def _with(model: Model, literals: list[str], goal: Objective | None = None) -> Model:
    taken = len(model.constraints)
    units = [Clause(f"unit{taken + k}", (literal,)) for k, literal in enumerate(literals)]
    kept = [d for d in model if not isinstance(d, Objective)]
    return Model([*kept, *units, *([goal] if goal else [])])


def _decided(result: Result) -> Values | None:
    if result.status == "unknown":
        raise UnknownError("it is too hard")
    return result.values

"""Every further solution of a model with no objective, by splitting what is left into boxes."""

from collections.abc import Iterator

from ...traces import Model
from ...traces.records import Var
from ..options import Options
from ..result import Result, unsearched
from ..solving import solve_until
from ..stopping import Stopping

_Box = dict[str, tuple[int, int]]


def further_results(
    model: Model, options: Options, first: Result, names: list[str], stopping: Stopping
) -> Iterator[Result]:
    """A result for each box, until one is `unknown`. No two solutions agree on all the names."""
    ranges = {name: model.variables[name].ranges() for name in names}
    whole = {name: (r[0][0], r[-1][1]) for name, r in ranges.items() if r}
    waiting = [_rest_of(whole, first)]
    while waiting:
        box = next(waiting[-1], None)
        if box is None:
            waiting.pop()
            continue
        if stopping.is_due():  # a search that is short enough never looks at the clock
            result = unsearched(0)
        else:
            result = solve_until(stopping, _within(model, box), options)
        yield result
        if result.status == "unknown":
            return
        waiting.append(_rest_of(box, result))


def _rest_of(box: _Box, result: Result) -> Iterator[_Box]:
    """Boxes that hold, once each, all of this one's points but the solution."""
    if result.values is None:
        return
    box = dict(box)
    for name, (lo, hi) in box.items():
        value = result.values[name]
        sides = (lo, value - 1), (value + 1, hi)
        yield from (box | {name: side} for side in sides if side[0] <= side[1])
        box[name] = value, value


def _within(model: Model, box: _Box) -> Model:
    def narrowed(var: Var) -> Var:
        lo, hi = box[var.name]
        if var.values is None:
            return Var(var.name, lo, hi)
        return Var(var.name, values=tuple(value for value in var.values if lo <= value <= hi))

    return Model(narrowed(d) if isinstance(d, Var) and d.name in box else d for d in model)

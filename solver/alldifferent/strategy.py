"""The graph explanation of Downing, Feydy and Stuckey, "Explaining alldifferent" (2012)."""

from mypy_extensions import i64, mypyc_attr

from ..engine.domains import Domain
from ..engine.ints import Ints
from ..engine.lits import at_least, at_most
from ..engine.problem import Problem


@mypyc_attr(allow_interpreted_subclasses=True)
class Graph:
    def explain_set(self, problem: Problem, hall: list[Domain], values: Ints, reason: Ints) -> None:
        if len(hall) == 1:
            reason.push(hall[0].equals(hall[0].lb()))
        else:
            for x in hall:
                self.explain(x, values, reason)

    def explain(self, x: Domain, values: Ints, reason: Ints) -> None:
        """Say that a variable has only these values, which are sorted: its bounds, and its holes.

        Holes beyond its own bounds are not named one by one; the bound is lifted up to them.
        """
        first, last = values.place_of(x.lb()), values.place_of(x.ub())
        reason.push(at_least(x.view, _end_of_run(values, first, -1)))
        reason.push(at_most(x.view, _end_of_run(values, last, 1)))
        for place in range(first, last):
            for hole in range(values.items[place] + 1, values.items[place + 1]):
                reason.push(x.differs(hole))


def _end_of_run(values: Ints, place: i64, step: i64) -> i64:
    while 0 <= place + step < values.size:
        if values.items[place + step] != values.items[place] + step:
            break
        place += step
    return values.items[place]

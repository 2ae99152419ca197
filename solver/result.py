"""The solver's answer."""

from dataclasses import asdict, dataclass

from ..traces.errors import counted
from ..traces.records import Status


@dataclass(frozen=True, kw_only=True)
class Stats:
    """`arcs` counts the literals and factors in each reason and factor that was built."""

    seconds: float
    decisions: int
    conflicts: int
    propagations: int
    arcs: int
    mean_lbd: float
    mean_nogood_length: float


@dataclass(frozen=True, kw_only=True)
class Result:
    """`values` and `objective` are the best solution's, and no solution is better than `bound`.

    `bound` is None if the model has no objective or no solution, if the search never began, or if
    it would rest on the range that is assumed for an unbounded variable.

    It is true only if the model is solved: optimal, or with no objective, feasible.
    """

    status: Status
    objective: int | None
    bound: int | None
    values: dict[str, int] | None
    stats: Stats

    def __bool__(self) -> bool:
        return self.status == "optimal" or (self.status == "feasible" and self.objective is None)

    def __repr__(self) -> str:
        known = {"objective": self.objective, "bound": self.bound}
        facts = "".join(f", {name} {value}" for name, value in known.items() if value is not None)
        return f"<Result {self.status}{facts}, after {counted(self.stats.conflicts, 'conflict')}>"

    def to_json(self) -> dict[str, object]:
        return asdict(self)


def unsearched(seconds: float) -> Result:
    """Of a run that was stopped before its search began."""
    stats = Stats(
        seconds=round(seconds, 6),
        decisions=0,
        conflicts=0,
        propagations=0,
        arcs=0,
        mean_lbd=0.0,
        mean_nogood_length=0.0,
    )
    return Result(status="unknown", objective=None, bound=None, values=None, stats=stats)

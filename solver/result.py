"""The solver's answer."""

from dataclasses import asdict, dataclass

from ..traces.records import Status


@dataclass(frozen=True, kw_only=True)
class Stats:
    """`arcs` counts those of the implication graph, as far as it was built."""

    seconds: float
    decisions: int
    conflicts: int
    propagations: int
    arcs: int
    mean_lbd: float
    mean_nogood_length: float


@dataclass(frozen=True, kw_only=True)
class Result:
    """`values` and `objective` are the best solution's, and no solution is better than `bound`."""

    status: Status
    objective: int | None
    bound: int | None
    values: dict[str, int] | None
    stats: Stats

    def to_json(self) -> dict[str, object]:
        return asdict(self)

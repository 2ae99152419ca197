"""`cumulatives`, for several machines (Beldiceanu and Carlsson), as Gecode's library passes it."""

from collections.abc import Sequence

from ...traces.records import Operand
from .logic import Formula, Opaque, all_of, spelled
from .spelled_out import Operands, one_length, within


def cumulatives(
    starts: Operands,
    durations: Operands,
    demands: Operands,
    machines: Operands,
    bounds: Sequence[int],
    is_upper: int,
) -> Formula:
    """While a machine runs a task, its load is at most its bound, or else at least that.

    Machines count from 0, and demands may be negative. A machine's load changes only where one of
    its tasks starts or ends, so the bound is stated at those times.
    """
    one_length(starts, durations, demands, machines)
    operands: list[Operand] = [*starts, *durations, *demands, *machines]
    names = tuple(x for x in operands if isinstance(x, str))
    begins = list(map(spelled, starts))
    ends = [f"(+ {s} {spelled(d)})" for s, d in zip(begins, durations, strict=True)]
    places = list(map(spelled, machines))

    def bounded(machine: str, time: str) -> Formula:
        running = [
            f"(and (= {place} {machine}) (<= {begin} {time}) (< {time} {end}))"
            for place, begin, end in zip(places, begins, ends, strict=True)
        ]
        load = (f"(ite {on} {spelled(r)} 0)" for on, r in zip(running, demands, strict=True))
        bound = (f"(ite (= {machine} {k}) {spelled(b)} 0)" for k, b in enumerate(bounds))
        kept = f"({'<=' if is_upper else '>='} (+ 0 {' '.join(load)}) (+ 0 0 {' '.join(bound)}))"
        return Opaque(f"(=> (or false {' '.join(running)}) {kept})", names)

    assigned = [part for machine in machines for part in within(machine, 0, len(bounds))]
    events = [*zip(places, begins, strict=True), *zip(places, ends, strict=True)]
    return all_of([*assigned, *(bounded(machine, time) for machine, time in events)])

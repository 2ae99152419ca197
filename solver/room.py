"""Refuse machines with too many pairs of tasks before any time goes into loading them."""

from collections import defaultdict

from ..traces import Model
from ..traces.errors import quote
from ..traces.records import Disjunctive
from .engine.lits import MAX_VARIABLES


def require_room_for_pairs(model: Model) -> None:
    """Each pair is a variable of the engine, but one on several machines counts once."""
    machines = [(c, _starts(c)) for c in model.constraints.values() if isinstance(c, Disjunctive)]
    room = 2 * (MAX_VARIABLES - len(model.variables))  # each pair is counted from both ends
    if sum(len(starts) * (len(starts) - 1) for _, starts in machines) <= room:
        return
    homes: dict[str, list[int]] = defaultdict(list)
    for index, (_, starts) in enumerate(machines):
        for start in starts:
            homes[start].append(index)
    for indices in homes.values():
        room -= len(set[str]().union(*(machines[index][1] for index in indices))) - 1
        if room < 0:
            machine, _ = max(machines, key=lambda pair: len(pair[1]))
            raise model.refuse(
                machine,
                f"constraint {quote(machine.id)}: the solver takes at most {MAX_VARIABLES:,} "
                "variables, counting one for each pair of tasks on a machine",
            )


def _starts(machine: Disjunctive) -> set[str]:
    """None, if the machine is refused or refuted before its pairs are made."""
    tasks = list(zip(machine.starts, machine.durations, strict=True))
    if any(isinstance(p, int) and p < 0 for _, p in tasks):
        return set()
    starts = [start for start, p in tasks if isinstance(start, str) and p]
    return set(starts) if len(set(starts)) == len(starts) else set()

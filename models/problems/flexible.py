"""The flexible job shop, and its model."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...traces.constraints.optional_disjunctive import OptionalDisjunctive
from ...traces.errors import counted
from ...traces.records import Declaration, Linear, Objective, Operand, Var
from . import MAKESPAN, PROBLEMS
from .shops import Operation


class FlexibleShop(NamedTuple):
    jobs: Sequence[Sequence[Sequence[Operation]]]  # for each operation, its alternatives

    @property
    def problem(self) -> str:
        return "flexible"

    def describe(self) -> str:
        machines = {way.machine for job in self.jobs for ways in job for way in ways}
        sizes = f"{counted(len(self.jobs), 'job')} on {counted(len(machines), 'machine')}"
        return f"{PROBLEMS[self.problem]}, {sizes}"

    def declarations(self) -> Iterator[Declaration]:
        """Minimise the makespan. `onJ_K_M` says that operation K of job J runs on machine M."""
        horizon = sum(max(way.duration for way in ways) for job in self.jobs for ways in job)
        machines: dict[int, list[tuple[str, int, Operand]]] = defaultdict(list)
        for j, job in enumerate(self.jobs):
            starts = [*(f"s{j}_{k}" for k in range(len(job))), MAKESPAN]
            for k, ways in enumerate(job):
                pair, least = (starts[k], starts[k + 1]), min(way.duration for way in ways)
                yield Var(starts[k], 0, horizon)
                yield Linear(f"j{j}_{k}", pair, (1, -1), "<=", -least)
                flags = [f"on{j}_{k}_{way.machine}" for way in ways] if ways[1:] else []
                presence: list[Operand] = [*flags] or [1]
                for (machine, p), on in zip(ways, presence, strict=True):
                    machines[machine].append((starts[k], p, on))
                    if p > least:
                        yield Linear(f"j{j}_{k}_{machine}", pair, (1, -1), "<=", -p, f"{on}>=1")
                if flags:
                    yield from (Var(on, boolean=True) for on in flags)
                    yield Linear(f"a{j}_{k}", tuple(flags), (1,) * len(flags), "==", 1)
        yield Var(MAKESPAN, 0, horizon)
        for machine, tasks in sorted(machines.items()):
            yield OptionalDisjunctive(f"m{machine}", *zip(*tasks, strict=True))  # type: ignore[arg-type]
        yield Objective("min", MAKESPAN)

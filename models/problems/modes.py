"""Project scheduling with several modes and nonrenewable resources, and its model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...traces.constraints.offset_element import OffsetElement
from ...traces.errors import counted
from ...traces.records import Cumulative, Declaration, Linear, Objective, Operand, Var
from . import MAKESPAN
from .projects import Activity


class MultiModeProject(NamedTuple):
    """An activity's modes all have the same successors. The `renewable` resources come first."""

    activities: Sequence[Sequence[Activity]]
    capacities: Sequence[int]
    renewable: int
    release: int = 0
    horizon: int | None = None

    @property
    def problem(self) -> str:
        return "rcpsp"

    def describe(self) -> str:
        sizes = counted(len(self.activities), "task"), counted(len(self.capacities), "resource")
        return f"a multi-mode project, {sizes[0]} on {sizes[1]}"

    def declarations(self) -> Iterator[Declaration]:
        """Minimise the makespan. Activity I has the start `sI` and the mode `mI`, from 1."""
        serial = sum(max(mode.duration for mode in modes) for modes in self.activities)
        end = self.release + (serial if self.horizon is None else min(serial, self.horizon))
        starts = tuple(f"s{i}" for i in range(1, len(self.activities) + 1))
        yield from (Var(name, self.release, end) for name in (*starts, MAKESPAN))
        sizes: list[list[Operand]] = []
        for i, modes in enumerate(self.activities, 1):
            yield Var(f"m{i}", 1, len(modes))
            names = [f"d{i}", *(f"q{i}_{k}" for k in range(1, len(self.capacities) + 1))]
            columns = zip(*([mode.duration, *mode.demands] for mode in modes), strict=True)
            sizes.append([])
            for name, values in zip(names, columns, strict=True):
                sizes[-1].append(name if len(set(values)) > 1 else values[0])
                if sizes[-1][-1] == name:
                    yield Var(name, values=tuple(sorted(set(values))))
                    yield OffsetElement(f"of_{name}", f"m{i}", values, name, 1)
            later = {f"p{i}_{j}": f"s{j}" for j in modes[0].successors} | {f"e{i}": MAKESPAN}
            for name, start in later.items():
                yield Linear(name, (f"s{i}", sizes[-1][0], start), (1, 1, -1), "<=", 0)
        durations, *demands = zip(*sizes, strict=True)
        for k, (uses, capacity) in enumerate(zip(demands, self.capacities, strict=True), 1):
            if k <= self.renewable:
                yield Cumulative(f"r{k}", starts, durations, uses, capacity)
            else:
                yield Linear(f"r{k}", uses, (1,) * len(uses), "<=", capacity)
        yield Objective("min", MAKESPAN)

"""A solution as a Gantt chart."""

import re
from collections.abc import Mapping
from typing import Final

from ..traces import Model
from ..traces.charts.chart import Bar, Chart, Lane
from ..traces.records import Disjunctive

_OPERATION: Final = re.compile(r"s([0-9]{1,9})_[0-9]+")


def has_chart(model: Model) -> bool:
    return any(isinstance(c, Disjunctive) for c in model.constraints.values())


def chart_of(model: Model, values: Mapping[str, int], title: str) -> Chart:
    """A lane for each machine. Starts called `sJ_K` are shown as their job J."""
    groups = {name: index for index, name in enumerate(model.variables)}
    lanes = [
        Lane(constraint.id, _bars(constraint, values, groups))
        for constraint in model.constraints.values()
        if isinstance(constraint, Disjunctive)
    ]
    machines = [lane for lane in lanes if not _is_job(lane)]
    return Chart(title, machines or lanes)


def _bars(machine: Disjunctive, values: Mapping[str, int], groups: Mapping[str, int]) -> list[Bar]:
    bars = []
    for start, duration in zip(machine.starts, machine.durations, strict=True):
        time = values[start] if isinstance(start, str) else start
        name = start if isinstance(start, str) else "fixed"
        job = _OPERATION.fullmatch(name)
        label, group = (job[1], int(job[1])) if job else (name, groups.get(name, -1))
        bars.append(Bar(name, label, group, time, time + int(duration)))
    return bars


def _is_job(lane: Lane) -> bool:
    """Whether it keeps apart the operations of an open shop's job, which the machines show."""
    return bool(lane.bars) and all(lane.label == f"j{bar.label}" for bar in lane.bars)

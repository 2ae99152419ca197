"""A solution as a Gantt chart."""

import re
from collections.abc import Mapping
from typing import Final

from ...traces.constraints.optional_cumulative import OptionalCumulative
from ...traces.constraints.optional_disjunctive import OptionalDisjunctive
from ...traces.constraints.setup_disjunctive import SetupDisjunctive
from ...traces.errors import printable
from ...traces.model import Model
from ...traces.names import Names
from ...traces.records import Cumulative, Disjunctive
from .chart import Bar, Chart, Lane

_Machine = Disjunctive | OptionalDisjunctive | SetupDisjunctive
_Resource = Cumulative | OptionalCumulative
_OPERATION: Final = re.compile(r"(?:s(?=[0-9]+_)|\w+\[)([0-9]{1,9})(?:_[0-9]+|(?:,[0-9]+)?\])")
_MEMBER: Final = re.compile(r"\w+\[([^,]+)(?:,[^,]+)?\]")


def has_chart(model: Model) -> bool:
    return any(isinstance(c, _Machine | _Resource) for c in model.constraints.values())


def chart_of(
    model: Model, values: Mapping[str, int], title: str, names: Names | None = None
) -> Chart:
    """A lane for each machine. Starts called `sJ_K`, `start[J,K]` or `start[J]` are shown as J.

    The tasks of all cumulative resources come below, each once, in as many lanes as they need.
    """
    names = model.printed_names() if names is None else names
    labels = {x: printable(names.shown(model.labels.get(x, x))) for x in model.variables}
    groups = {x: (label, index) for index, (x, label) in enumerate(labels.items())}
    colours: dict[str, int] = {}  # of jobs that are members of an enum
    lanes = [
        Lane(constraint.id, _bars(constraint, values, groups, colours))
        for constraint in model.constraints.values()
        if isinstance(constraint, _Machine)
    ]
    machines = [lane for lane in lanes if not _is_job(lane)]
    resources = [c for c in model.constraints.values() if isinstance(c, _Resource)]
    shared = {bar for resource in resources for bar in _bars(resource, values, groups, colours)}
    return Chart(title, (machines or lanes) + _packed(shared))


def _packed(bars: set[Bar]) -> list[Lane]:
    lanes: list[Lane] = []
    for bar in sorted(bars, key=lambda bar: (bar.start, -bar.end, bar.group)):
        if bar.end > bar.start:
            lane = next((lane for lane in lanes if lane.bars[-1].end <= bar.start), None)
            if lane is None:
                lanes.append(lane := Lane("" if lanes else "tasks", []))
            lane.bars.append(bar)
    return lanes


def _bars(
    machine: _Machine | _Resource,
    values: Mapping[str, int],
    groups: Mapping[str, tuple[str, int]],
    colours: dict[str, int],
) -> list[Bar]:
    bars = []
    presence = getattr(machine, "present", ()) or [1] * len(machine.starts)
    for start, duration, on in zip(machine.starts, machine.durations, presence, strict=True):
        if (values[on] if isinstance(on, str) else on) <= 0:
            continue
        time = values[start] if isinstance(start, str) else start
        name, group = groups[start] if isinstance(start, str) else ("fixed", -1)
        job = _OPERATION.fullmatch(name)
        label, group = (job[1], int(job[1])) if job else (name, group)
        if job is None and (member := _MEMBER.fullmatch(name)):
            label = member[1]
            group = colours.setdefault(label, len(colours))
        length = values[duration] if isinstance(duration, str) else duration
        bars.append(Bar(name, label, group, time, time + max(length, 0)))
    return bars


def _is_job(lane: Lane) -> bool:
    """Whether it keeps apart the operations of an open shop's job, which the machines show."""
    return bool(lane.bars) and all(lane.label == f"j{bar.label}" for bar in lane.bars)

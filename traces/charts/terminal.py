"""A chart as lines of text, which read with colour and without."""

from collections.abc import Iterator
from typing import Final

from rich.text import Text

from ..errors import printable
from .chart import Chart, Lane, colour

_MAX_LANES: Final = 20
_MAX_LABEL: Final = 12
_MAX_COLUMNS: Final = 110
_MIN_COLUMNS: Final = 20
_MAX_COLUMNS_PER_UNIT: Final = 4


def to_lines(chart: Chart, width: int) -> Iterator[Text]:
    """A bar is its label and then `=`, or `#` if it is too short for that. Idle time is dots."""
    start, end = chart.span()
    lanes = chart.lanes[:_MAX_LANES]
    margin = max([7, *(len(lane.label[:_MAX_LABEL]) for lane in lanes)]) + 1
    columns = max(min(width - margin, _MAX_COLUMNS), _MIN_COLUMNS)
    if end - start <= columns:  # then every unit can have the same width
        columns = (end - start) * min(columns // (end - start), _MAX_COLUMNS_PER_UNIT)
    for lane in lanes:
        label = printable(lane.label[:_MAX_LABEL]).ljust(margin)
        yield Text.assemble((label, "bold"), *_cells(lane, start, end, columns))
    axis = f"{start} " + str(end).rjust(columns - len(f"{start} "))
    yield Text(" " * margin + axis, style="dim")
    if len(chart.lanes) > len(lanes):
        yield Text(f"{' ' * margin}and {len(chart.lanes) - len(lanes):,} more rows", style="dim")


def _cells(lane: Lane, start: int, end: int, columns: int) -> Iterator[tuple[str, str]]:
    def column(time: int) -> int:
        return (2 * (time - start) * columns + end - start) // (2 * (end - start))

    done = 0
    for bar in sorted(lane.bars, key=lambda bar: bar.start):
        left, right = max(column(bar.start), done), column(bar.end)
        if right > left:
            width, label = right - left, printable(bar.label)
            yield "." * (left - done), "dim"
            text = label.ljust(width, "=") if width > len(label) else "#" * width
            yield text, f"black on {colour(bar.group)}"
            done = right
    yield "." * (columns - done), "dim"

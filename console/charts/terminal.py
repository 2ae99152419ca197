"""A chart as lines of text, which read with colour and without."""

from collections.abc import Iterator
from typing import Final

from rich.text import Text

from ...traces.errors import printable
from .chart import Chart, Lane, colour, shortened

_MAX_LANES: Final = 20
_MAX_LABEL: Final = 12
_MAX_COLUMNS: Final = 110
_MIN_COLUMNS: Final = 20
_MAX_COLUMNS_PER_UNIT: Final = 4


def to_lines(chart: Chart, width: int) -> Iterator[Text]:
    """A bar is its label and then `=`, or `#` if it is too short for that. Idle time is dots, but
    only within the lane's window if it has one.
    """
    start, end = chart.span()
    lanes = chart.lanes[:_MAX_LANES]
    if chart.profile is not None:
        lanes.append(Lane(f"load/{chart.profile.capacity}", chart.profile.loads, (end, end)))
    margin = max([7, *(len(shortened(lane.label, _MAX_LABEL)) for lane in lanes)]) + 1
    columns = max(min(width - margin, _MAX_COLUMNS), _MIN_COLUMNS)
    if end - start <= columns:  # then every unit can have the same width
        columns = (end - start) * min(columns // (end - start), _MAX_COLUMNS_PER_UNIT)
    for lane in lanes:
        label = printable(shortened(lane.label, _MAX_LABEL)).ljust(margin)
        line = Text.assemble((label, "bold"), *_cells(lane, start, end, columns))
        line.rstrip()
        yield line
        if lane.mark is not None:
            at, note = margin + _column(lane.mark[0], start, end, columns), printable(lane.mark[1])
            fits = at + 2 + len(note) <= width or at <= len(note)
            yield Text(f"{' ' * at}^ {note}" if fits else f"{note} ^".rjust(at + 1), style="red")
    axis = f"{start} " + str(end).rjust(columns - len(f"{start} "))
    yield Text(" " * margin + axis, style="dim")
    if len(chart.lanes) > _MAX_LANES:
        yield Text(f"{' ' * margin}and {len(chart.lanes) - _MAX_LANES:,} more rows", style="dim")


def _column(time: int, start: int, end: int, columns: int) -> int:
    return (2 * (time - start) * columns + end - start) // (2 * (end - start))


def _cells(lane: Lane, start: int, end: int, columns: int) -> Iterator[tuple[str, str]]:
    def column(time: int) -> int:
        return _column(time, start, end, columns)

    first, last = lane.window or (None, None)
    window = range(column(start if first is None else first), column(end if last is None else last))
    idle = "".join("." if place in window else " " for place in range(columns))
    done = 0
    for bar in sorted(lane.bars, key=lambda bar: bar.start):
        left, right = max(column(bar.start), done), column(bar.end)
        if right > left:
            width, label = right - left, printable(bar.label)
            yield idle[done:left], "dim"
            text = label.ljust(width, "=") if width > len(label) else "#" * width
            yield text, f"black on {colour(bar.group)}"
            done = right
    yield idle[done:], "dim"

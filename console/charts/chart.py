"""What a Gantt chart shows."""

import colorsys
from typing import Final, NamedTuple

_GOLDEN: Final = 0.381966  # of a turn, so that no two hues come close for a long time


class Bar(NamedTuple):
    name: str
    label: str  # short, to stand inside it
    group: int  # which gives its colour
    start: int
    end: int


def shortened(label: str, length: int) -> str:
    """Generated names differ only at their ends."""
    return label if len(label) <= length else f"{label[: length - 7]}…{label[-6:]}"


class Lane(NamedTuple):
    """An end of the `window` is None where it is open. `mark` is a time to point at, and why."""

    label: str
    bars: list[Bar]
    window: tuple[int | None, int | None] | None = None
    mark: tuple[int, str] | None = None


class Profile(NamedTuple):
    """Each bar of `loads` has its height for a label."""

    capacity: int
    loads: list[Bar]


class Chart(NamedTuple):
    title: str
    lanes: list[Lane]
    profile: Profile | None = None

    def span(self) -> tuple[int, int]:
        """At least one unit long."""
        times = [time for lane in self.lanes for bar in lane.bars for time in (bar.start, bar.end)]
        times += [end for lane in self.lanes for end in lane.window or () if end is not None]
        times += [lane.mark[0] for lane in self.lanes if lane.mark is not None]
        start = min(times, default=0)
        return start, max([start + 1, *times])

    def is_drawable(self) -> bool:
        """Whether its numbers are short enough to stand on an axis."""
        return max(*map(abs, self.span()), self.profile.capacity if self.profile else 0) < 10**18


def colour(group: int) -> str:
    """Light, so that black text reads on it."""
    lightness = (0.72, 0.8, 0.64)[group // 8 % 3]
    rgb = colorsys.hls_to_rgb((0.58 + group * _GOLDEN) % 1, lightness, 0.62)
    return "#" + "".join(f"{round(255 * part):02x}" for part in rgb)

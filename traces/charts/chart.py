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


class Lane(NamedTuple):
    label: str
    bars: list[Bar]


class Chart(NamedTuple):
    title: str
    lanes: list[Lane]

    def span(self) -> tuple[int, int]:
        """At least one unit long."""
        bars = [bar for lane in self.lanes for bar in lane.bars]
        start = min((bar.start for bar in bars), default=0)
        return start, max([start + 1, *(bar.end for bar in bars)])


def colour(group: int) -> str:
    """Light, so that black text reads on it."""
    lightness = (0.72, 0.8, 0.64)[group // 8 % 3]
    rgb = colorsys.hls_to_rgb((0.58 + group * _GOLDEN) % 1, lightness, 0.62)
    return "#" + "".join(f"{round(255 * part):02x}" for part in rgb)

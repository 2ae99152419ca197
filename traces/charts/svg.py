"""A chart as an SVG file. All text goes in as text."""

from itertools import count
from typing import Final
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..errors import printable
from .chart import Bar, Chart, colour

_WIDTH: Final = 1000
_LANE: Final = 28
_BAR: Final = 22
_TOP: Final = 44
_MARGIN: Final = 16
_CHARACTER: Final = 7.5  # about the widest that a digit gets
_MAX_LABEL: Final = 24
_MAX_TITLE: Final = 120


def to_svg(chart: Chart) -> bytes:
    picture = _Picture(chart)
    picture.draw_axis()
    for index, lane in enumerate(chart.lanes):
        picture.draw_lane(_TOP + index * _LANE, lane.label, lane.bars)
    ElementTree.indent(picture.root)
    return bytes(ElementTree.tostring(picture.root, "utf-8", xml_declaration=True)) + b"\n"


class _Picture:
    def __init__(self, chart: Chart) -> None:
        self._start, self._end = chart.span()
        longest = max((len(lane.label[:_MAX_LABEL]) for lane in chart.lanes), default=0)
        self._tick_width = _CHARACTER * max(len(str(self._start)), len(str(self._end)))
        self._left = _MARGIN + max(_CHARACTER * longest + 8, self._tick_width / 2)
        self._right = _WIDTH - _MARGIN - self._tick_width / 2
        self._bottom = _TOP + _LANE * len(chart.lanes)
        height = self._bottom + 2 * _MARGIN
        self.root = Element("svg", xmlns="http://www.w3.org/2000/svg")
        _set(self.root, width=_WIDTH, height=height, viewBox=f"0 0 {_WIDTH} {height}")
        _set(self.root, font_family="sans-serif", font_size=12, role="img")
        _add(self.root, "title", chart.title)
        _add(self.root, "rect", width="100%", height="100%", fill="white")
        title = chart.title if len(chart.title) <= _MAX_TITLE else "…" + chart.title[-_MAX_TITLE:]
        _add(self.root, "text", title, x=_MARGIN, y=24, font_size=14, font_weight="bold")

    def _x(self, time: int) -> float:
        share = (time - self._start) / (self._end - self._start)
        return self._left + share * (self._right - self._left)

    def draw_axis(self) -> None:
        room = self._tick_width + 2 * _MARGIN
        steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
        step = next(s for s in steps if self._x(self._start + s) - self._left >= max(room, 60))
        ticks = range(-(-self._start // step) * step, self._end, step)
        for time in [*(t for t in ticks if self._right - self._x(t) >= room), self._end]:
            x, ink = self._x(time), "#444" if time == self._end else "#ddd"
            _add(self.root, "line", x1=x, x2=x, y1=_TOP - 4, y2=self._bottom, stroke=ink)
            _add(self.root, "text", str(time), x=x, y=self._bottom + 16, text_anchor="middle")

    def draw_lane(self, y: int, label: str, bars: list[Bar]) -> None:
        baseline = y + _BAR / 2 + 4
        _add(self.root, "text", label[:_MAX_LABEL], x=self._left - 8, y=baseline, text_anchor="end")
        for bar in bars:
            x, width = self._x(bar.start), self._x(bar.end) - self._x(bar.start)
            group = _add(self.root, "g")
            _add(group, "title", f"{bar.name} runs from {bar.start} to {bar.end}")
            shape = _add(group, "rect", x=x, y=y, width=max(width, 0.5), height=_BAR)
            _set(shape, fill=colour(bar.group), stroke="#333", stroke_width=0.5)
            if width >= _CHARACTER * len(bar.label) + 2:
                _add(group, "text", bar.label, x=x + width / 2, y=baseline, text_anchor="middle")


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    element = ElementTree.SubElement(parent, tag)
    element.text = None if text is None else printable(text)
    _set(element, **attributes)
    return element


def _set(element: Element, **attributes: object) -> None:
    for name, value in attributes.items():
        shown = round(value, 2) if isinstance(value, float) else value
        element.set(name.replace("_", "-"), str(shown))

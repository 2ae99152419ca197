"""A chart as an SVG file. All text goes in as text."""

from itertools import count
from typing import Final
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...traces.errors import printable
from .chart import Chart, Lane, Profile, colour, shortened

_WIDTH: Final = 1000
_LANE: Final = 28
_BAR: Final = 22
_NOTE: Final = 18
_TOP: Final = 44
_MARGIN: Final = 16
_CHARACTER: Final = 7.5  # about the widest that a digit gets
_PROFILE: Final = 70
_RED: Final = "#b3261e"
_KEY: Final = (
    "Shaded: where the reason lets a task run. Bars: a schedule that fits. Red: the conclusion."
)
_MAX_LABEL: Final = 24
_MAX_TITLE: Final = 120


def to_svg(chart: Chart) -> bytes:
    return serialised(drawing_of(chart))


def serialised(root: Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def canvas(title: str, width: float, height: float) -> Element:
    root = Element("svg", xmlns="http://www.w3.org/2000/svg")
    _set(root, width=width, height=height, viewBox=f"0 0 {width} {height}")
    _set(root, font_family="sans-serif", font_size=12, role="img")
    add(root, "title", title)
    add(root, "rect", width="100%", height="100%", fill="white")
    shown = title if len(title) <= _MAX_TITLE else "…" + title[-_MAX_TITLE:]
    add(root, "text", shown, x=_MARGIN, y=24, font_size=14, font_weight="bold")
    return root


def drawing_of(chart: Chart) -> Element:
    picture = _Picture(chart)
    picture.draw_axis()
    bottom = _TOP
    for lane in chart.lanes:
        bottom += _height(lane)
        picture.draw_lane(bottom - _LANE, lane)
    if chart.profile is not None:
        picture.draw_profile(chart.profile)
    return picture.root


def _height(lane: Lane) -> int:
    """A mark's text has a line of its own, above the bars."""
    return _LANE + (0 if lane.mark is None else _NOTE)


class _Picture:
    def __init__(self, chart: Chart) -> None:
        self._start, self._end = chart.span()
        longest = max((len(shortened(lane.label, _MAX_LABEL)) for lane in chart.lanes), default=0)
        self._tick_width = _CHARACTER * max(len(str(self._start)), len(str(self._end)))
        self._left = _MARGIN + max(_CHARACTER * longest + 8, self._tick_width / 2)
        self._right = _WIDTH - _MARGIN - self._tick_width / 2
        self._bottom = _TOP + sum(map(_height, chart.lanes))
        self._bottom += 0 if chart.profile is None else _PROFILE + _LANE
        key = any(lane.window for lane in chart.lanes)
        self.root = canvas(chart.title, _WIDTH, self._bottom + (3.5 if key else 2) * _MARGIN)
        if key:
            add(self.root, "text", _KEY, x=_MARGIN, y=self._bottom + 42, fill="#555")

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
            add(self.root, "line", x1=x, x2=x, y1=_TOP - 4, y2=self._bottom, stroke=ink)
            add(self.root, "text", str(time), x=x, y=self._bottom + 16, text_anchor="middle")

    def draw_lane(self, y: int, lane: Lane) -> None:
        label, bars, window, mark = lane
        baseline = y + _BAR / 2 + 4
        add(
            self.root,
            "text",
            shortened(label, _MAX_LABEL),
            x=self._left - 8,
            y=baseline,
            text_anchor="end",
        )
        if window is not None:
            first, last = window
            left = self._left - 4 if first is None else self._x(first)
            right = self._right + 8 if last is None else self._x(last)
            shade = add(
                self.root, "rect", x=left, y=y - 2, width=max(right - left, 0), height=_BAR + 4
            )
            _set(shade, fill="#000", fill_opacity=0.1)
            for x in (left, right)[first is None : 1 if last is None else 2]:
                add(
                    self.root,
                    "line",
                    x1=x,
                    x2=x,
                    y1=y - 2,
                    y2=y + _BAR + 2,
                    stroke="#000",
                    stroke_width=2,
                )
        for bar in bars:
            x, width = self._x(bar.start), self._x(bar.end) - self._x(bar.start)
            group = add(self.root, "g")
            add(group, "title", f"{bar.name} runs from {bar.start} to {bar.end}")
            shape = add(group, "rect", x=x, y=y, width=max(width, 0.5), height=_BAR)
            _set(shape, fill=colour(bar.group), stroke="#333", stroke_width=0.5)
            if width >= _CHARACTER * len(bar.label) + 2 and window is None:
                add(group, "text", bar.label, x=x + width / 2, y=baseline, text_anchor="middle")
        if mark is not None:
            x = self._x(mark[0])
            add(
                self.root,
                "line",
                x1=x,
                x2=x,
                y1=y - _NOTE,
                y2=y + _BAR + 4,
                stroke=_RED,
                stroke_width=3,
            )
            side, anchor = (6, "start") if x + _CHARACTER * len(mark[1]) < _WIDTH else (-6, "end")
            note = add(self.root, "text", mark[1], x=x + side, y=y - 7, text_anchor=anchor)
            _set(note, fill=_RED, font_weight="bold")

    def draw_profile(self, profile: Profile) -> None:
        top, unit = self._bottom - _PROFILE, max(profile.capacity, 1)
        for bar in profile.loads:
            x, width = self._x(bar.start), self._x(bar.end) - self._x(bar.start)
            height = _PROFILE * (int(bar.label) / unit)
            add(
                self.root,
                "rect",
                x=x,
                y=self._bottom - height,
                width=width,
                height=height,
                fill="#bbb",
            )
            if width >= _CHARACTER * len(bar.label):
                add(
                    self.root,
                    "text",
                    bar.label,
                    x=x + width / 2,
                    y=self._bottom - 4,
                    text_anchor="middle",
                )
        limit = add(self.root, "line", x1=self._left, x2=self._right, y1=top, y2=top, stroke="#000")
        _set(limit, stroke_dasharray="6 3")
        add(self.root, "text", f"capacity {profile.capacity}", x=self._left + 4, y=top - 5)


def add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    element = ElementTree.SubElement(parent, tag)
    element.text = None if text is None else printable(text)
    _set(element, **attributes)
    return element


def _set(element: Element, **attributes: object) -> None:
    for name, value in attributes.items():
        shown = round(value, 2) if isinstance(value, float) else value
        element.set(name.replace("_", "-"), str(shown))

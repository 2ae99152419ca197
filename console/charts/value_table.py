"""A table of variables and values, for a terminal and as SVG."""

from collections.abc import Iterator
from typing import Final, NamedTuple
from xml.etree.ElementTree import Element

from rich.text import Text

from ...traces.errors import printable
from .chart import colour
from .svg import add, canvas

_ROW: Final = 26
_TOP: Final = 60
_CHARACTER: Final = 8
_KEY: Final = "Shaded: values that the reason allows. Coloured: values that all differ."


class Row(NamedTuple):
    label: str
    allowed: frozenset[int]
    taken: int
    note: str


class ValueTable(NamedTuple):
    title: str
    values: list[int]
    rows: list[Row]


def table_lines(table: ValueTable) -> Iterator[Text]:
    """A dot is a value that is allowed, and X the one that is taken."""
    margin = max(len(row.label) for row in table.rows) + 1
    width = max(len(str(value)) for value in table.values) + 1
    yield Text(" " * margin + "".join(str(v).rjust(width) for v in table.values), style="dim")
    for row in table.rows:
        cells = ("X" if v == row.taken else "." if v in row.allowed else "" for v in table.values)
        line = Text.assemble(
            (printable(row.label).ljust(margin), "bold"),
            "".join(cell.rjust(width) for cell in cells),
            (f"  {printable(row.note)}", "red"),
        )
        line.rstrip()
        yield line


def table_drawing(table: ValueTable) -> Element:
    left = 24 + _CHARACTER * max(len(row.label) for row in table.rows)
    width = max(_ROW, 8 + _CHARACTER * max(len(str(value)) for value in table.values))
    right, bottom = left + width * len(table.values), _TOP + _ROW * len(table.rows)
    root = canvas(table.title, max(right + 240, 1000), bottom + 36)
    for column, value in enumerate(table.values):
        x = left + width * column
        add(root, "text", str(value), x=x + width / 2, y=_TOP - 8, text_anchor="middle")
        for index, row in enumerate(table.rows):
            fill = (
                colour(index)
                if value == row.taken
                else "#e4e4e4"
                if value in row.allowed
                else "none"
            )
            y = _TOP + _ROW * index
            add(root, "rect", x=x, y=y, width=width, height=_ROW, fill=fill, stroke="#bbb")
            if value == row.taken:
                add(root, "text", str(value), x=x + width / 2, y=y + 17, text_anchor="middle")
    for index, row in enumerate(table.rows):
        y = _TOP + _ROW * index + 17
        add(root, "text", row.label, x=left - 8, y=y, text_anchor="end")
        add(root, "text", row.note, x=right + 8, y=y, fill="#b3261e", font_weight="bold")
    add(root, "text", _KEY, x=16, y=bottom + 22, fill="#555")
    return root

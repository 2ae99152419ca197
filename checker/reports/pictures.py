"""The counterexample to an explanation, as a picture."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Final
from xml.etree.ElementTree import Element

from rich.text import Text

from ...console.charts.chart import Bar, Chart, Lane, Profile
from ...console.charts.svg import drawing_of, serialised
from ...console.charts.terminal import to_lines
from ...console.charts.value_table import Row, ValueTable, table_drawing, table_lines
from ...traces.errors import printable
from ...traces.literals import Literal, parse_literal
from ...traces.names import NO_NAMES, Names
from ...traces.records import AllDifferent, Cumulative, Disjunctive, Operand
from ..constraints.values import Values, holds, value_of
from ..verdict import Failure

Picture = Chart | ValueTable
_MAX_ROWS: Final = 60
_MAX_VALUES: Final = 24
_MAX_DIGITS: Final = 18


def picture_of(failure: Failure, names: Names = NO_NAMES) -> Picture | None:
    """Of the first global constraint that it cites, with the tasks or variables that it names."""
    step, witness = failure.explanation, failure.witness
    if step is None or not witness or max(map(abs, witness.values())) >= 10**_MAX_DIGITS:
        return None
    reason = [parse_literal(text) for text in step.reason]
    if any(abs(literal.value) >= 10**_MAX_DIGITS for literal in reason):
        return None
    scene = _Scene(reason, None if step.lit is None else parse_literal(step.lit), witness, names)
    for text in failure.repair.reason if failure.repair else ():
        scene.named.update(parse_literal(text).names)
    title = f"Line {failure.line}: {names.shown(failure.message)}"
    for constraint in step.by:
        if isinstance(constraint, Disjunctive | Cumulative) and scene.shown(constraint.starts):
            chart = scene.chart(title, constraint)
            return chart if chart.is_drawable() else None
        if isinstance(constraint, AllDifferent) and scene.shown(constraint.vars):
            return scene.table(title, constraint)
    return None


def lines_of(picture: Picture, width: int) -> Iterator[Text]:
    return to_lines(picture, width) if isinstance(picture, Chart) else table_lines(picture)


def key_of(picture: Picture) -> str:
    if isinstance(picture, Chart):
        demands = "" if picture.profile is None else "; xN: a demand of N"
        return f"dots: where the reason lets a task run; bars: the witness{demands}"
    return "dots: values that the reason allows; X: the witness"


def element_of(picture: Picture) -> Element:
    return drawing_of(picture) if isinstance(picture, Chart) else table_drawing(picture)


def svg_of(picture: Picture) -> bytes:
    return serialised(element_of(picture))


class _Scene:
    def __init__(
        self, reason: list[Literal], lit: Literal | None, witness: Values, names: Names
    ) -> None:
        self._names = names
        self._reason = reason
        self._lit = lit
        self._witness = witness
        self.named = {name for literal in reason for name in literal.names}

    def shown(self, operands: tuple[Operand, ...]) -> list[int]:
        """Their positions, the concluded ones first if there are too many."""
        concluded = self._lit.names if self._lit else ()
        named = {*concluded, *self.named}
        positions = [k for k, x in enumerate(operands) if isinstance(x, int) or x in named]
        positions.sort(key=lambda k: operands[k] not in concluded)
        return positions[:_MAX_ROWS] or list(range(len(operands)))[:_MAX_ROWS]

    def _shown(self, part: Operand | Literal) -> str:
        return printable(self._names.shown(str(part)))

    def _on(self, x: Operand) -> list[Literal]:
        fixed = [Literal("", None, "==", x)] if isinstance(x, int) else []
        return fixed or [lit for lit in self._reason if lit.y is None and lit.x == x]

    def _ends(self, x: Operand) -> tuple[int | None, int | None]:
        lows = [lit.value for lit in self._on(x) if lit.op in (">=", "==")]
        highs = [lit.value for lit in self._on(x) if lit.op in ("<=", "==")]
        return max(lows, default=None), min(highs, default=None)

    def chart(self, title: str, constraint: Disjunctive | Cumulative) -> Chart:
        lanes, uses, lit = [], [], self._lit
        for k in self.shown(constraint.starts):
            x = constraint.starts[k]
            start, p = value_of(x, self._witness), value_of(constraint.durations[k], self._witness)
            name = label = self._shown(x) if isinstance(x, str) else "fixed"
            if isinstance(constraint, Cumulative):
                uses.append((start, start + p, value_of(constraint.demands[k], self._witness)))
                label = f"{name} x{uses[-1][2]}"
            mark = None
            if lit is not None and lit.x == x and abs(lit.value) < 10**_MAX_DIGITS:
                time = lit.value + (0 if lit.y is None else self._witness[lit.y])
                mark = time, f"claimed: {self._shown(lit)}"
            first, last = self._ends(x)
            bar = Bar(name, "", k, start, start + p)
            lanes.append(Lane(label, [bar], (first, None if last is None else last + p), mark))
        if not isinstance(constraint, Cumulative):
            return Chart(title, lanes)
        stretches = pairwise(sorted({time for use in uses for time in use[:2]}))
        loads = [(a, b, sum(r for s, e, r in uses if s <= a < e)) for a, b in stretches]
        bars = [Bar("load", str(load), load, a, b) for a, b, load in loads if load]
        return Chart(title, lanes, Profile(value_of(constraint.capacity, self._witness), bars))

    def table(self, title: str, constraint: AllDifferent) -> ValueTable:
        operands = [constraint.vars[k] for k in self.shown(constraint.vars)]
        values = {value_of(x, self._witness) for x in operands}
        for first, last in map(self._ends, operands):
            if first is not None and last is not None and last - first < _MAX_VALUES:
                wider = values.union(range(first, last + 1))
                values = wider if len(wider) <= _MAX_VALUES else values
        rows = [
            Row(
                self._shown(x)[:24],
                frozenset(v for v in values if all(holds(lit, {lit.x: v}) for lit in self._on(x))),
                value_of(x, self._witness),
                f"claimed: {self._shown(self._lit)}" if self._lit and self._lit.x == x else "",
            )
            for x in operands
        ]
        return ValueTable(title, sorted(values), rows)

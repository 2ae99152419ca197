"""A comparison for a terminal, for LaTeX, and as CSV."""

import csv
import io
from collections.abc import Iterable, Mapping

from rich import box
from rich.table import Table
from rich.text import Text

from ...traces.errors import printable
from .comparison import METRICS, Comparison, Figure
from .running import Key
from .trial import Outcome

_HEADINGS = {"lbd": "LBD", "length": "nogood length"}
_IN_LATEX = {letter: f"\\{letter}" for letter in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "-": "{-}",
}


def heading(metric: str) -> str:
    return _HEADINGS.get(metric, metric)


def terminal_table(comparison: Comparison) -> Table:
    table = Table("", "configuration", box=box.SIMPLE_HEAD, show_edge=False)
    table.columns[1].overflow = "fold"
    for column in ("mean", "ratio", "p"):
        table.add_column(column, justify="right")
    blocks = {"proved": [[f"{row.proved}/{row.runs}"] for row in comparison.rows]}
    for metric in METRICS if comparison.pairs else ():
        blocks[heading(metric)] = [_cells(row.figures[metric]) for row in comparison.rows]
    for label, block in blocks.items():
        for index, (row, cells) in enumerate(zip(comparison.rows, block, strict=True)):
            name = Text(printable(row.configuration))
            table.add_row(
                Text("" if index else label, "bold"), name, *cells[: None if index else 1]
            )
        table.add_section()
    return table


def _cells(figure: Figure) -> list[str]:
    mean = f"{figure.mean:,.0f}" if figure.mean >= 100 else f"{figure.mean:.3g}"
    return [mean, f"{figure.ratio:.2f}", "" if figure.p is None else f"{figure.p:.2g}"]


def latex_table(comparison: Comparison) -> bytes:
    """A `tabular` for the package booktabs. Each mean has its ratio to the baseline beside it."""
    metrics = list(METRICS) if comparison.pairs else []
    rows = [["configuration", "proved", *map(heading, metrics)]]
    for index, row in enumerate(comparison.rows):
        figures = [_cells(row.figures[metric]) for metric in metrics]
        cells = [f"{mean} ({ratio})" if index else mean for mean, ratio, _ in figures]
        rows.append([_for_latex(row.configuration), f"{row.proved}/{row.runs}", *cells])
    head, *body = (" & ".join(cells) + r" \\" for cells in rows)
    lines = [rf"\begin{{tabular}}{{l{'r' * (len(metrics) + 1)}}}", r"\toprule", head, r"\midrule"]
    return "\n".join([*lines, *body, r"\bottomrule", r"\end{tabular}", ""]).encode()


def _for_latex(text: str) -> str:
    """In braces, or a leading bracket or star would belong to the row before."""
    return "{" + "".join(_IN_LATEX.get(letter, letter) for letter in printable(text)) + "}"


def runs_csv(comparison: Comparison, outcomes: Mapping[Key, Outcome]) -> bytes:
    """The figures are those that were compared, and are empty for a pair that was left out."""
    rows: list[Iterable[object]] = [
        [*Key._fields, "status", "best", "verdict", "objective", *METRICS]
    ]
    for key, outcome in sorted(outcomes.items()):
        moment = comparison.moments.get(key)
        figures = [getattr(moment, name, None) for name in ("objective", *METRICS)]
        best = outcome.end and outcome.end.objective
        rows.append([*key, outcome.status, best, outcome.verdict, *figures])
    return _csv(rows)


def summary_csv(comparison: Comparison) -> bytes:
    rows = [
        [row.configuration, metric, figure.mean, figure.ratio, figure.p, figure.mean_ratio]
        for row in comparison.rows
        for metric, figure in row.figures.items()
    ]
    return _csv([["configuration", "metric", "mean", "ratio", "p", "mean_ratio"], *rows])


def _csv(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode()


def _inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(cell, str):
        return cell
    return "'" * cell.lstrip().startswith(("=", "+", "-", "@")) + printable(cell)

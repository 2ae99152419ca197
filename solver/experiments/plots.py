"""A comparison as scatter and cactus plots. This needs matplotlib."""

import io
import warnings
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Final

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ...traces.errors import printable
from .comparison import METRICS, Comparison, is_proof
from .running import Key
from .tables import heading
from .trial import Outcome

FORMATS: Final = ("png", "svg", "pdf")
_MARKERS: Final = "xo^sDvP"  # the baseline's first, so that print in grey tells them apart
_LOG_FROM: Final = 30  # the ratio of an axis's ends
_LONGEST_NAME: Final = 40


def plots(comparison: Comparison, outcomes: Mapping[Key, Outcome]) -> dict[str, bytes]:
    """By the names of their files."""
    figures = {"scatter": _scatter(comparison), "cactus": _cactus(comparison, outcomes)}
    files = {}
    # Publishers refuse the Type 3 fonts that a PDF would otherwise get.
    with warnings.catch_warnings(), mpl.rc_context({"pdf.fonttype": 42}):
        warnings.filterwarnings("ignore", "Glyph")
        for name, figure in figures.items():
            for kind in FORMATS:
                picture = io.BytesIO()
                figure.savefig(picture, format=kind, dpi=150)
                files[f"{name}.{kind}"] = picture.getvalue()
    return files


def _scatter(comparison: Comparison) -> Figure:
    """A point below the diagonal is a pair on which the baseline needed more."""
    baseline, *others = (row.configuration for row in comparison.rows)
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    size = 26 if comparison.pairs * len(others) < 100 else 10
    for axes, (metric, least) in zip(figure.subplots(2, 3).flat, METRICS.items(), strict=True):
        points = {
            name: [max(value, least) for value in comparison.values(name, metric)]
            for name in (baseline, *others)
        }
        limits = 0.8 * min(map(min, points.values())), 1.25 * max(map(max, points.values()))
        axes.plot(limits, limits, color="0.7", linewidth=1, zorder=0)
        markers = [
            axes.scatter(points[baseline], points[name], size, f"C{k}", marker=marker, alpha=0.7)
            for (k, name), marker in zip(enumerate(others, 1), cycle(_MARKERS[1:]))
        ]
        scale = "log" if limits[1] > _LOG_FROM * limits[0] else "linear"
        axes.set(xscale=scale, yscale=scale, xlim=limits, ylim=limits, title=heading(metric))
        axes.set_box_aspect(1)
        axes.set_xlabel(_name(baseline), parse_math=False)
        axes.set_ylabel(
            "other configurations" if others[1:] else _name(others[0]), parse_math=False
        )
        _tick(axes.xaxis)
        _tick(axes.yaxis)
    if others[1:]:
        _legend(figure, markers, others)
    return figure


def _cactus(comparison: Comparison, outcomes: Mapping[Key, Outcome]) -> Figure:
    """How many runs have proved their answer within some effort. Higher is better."""
    names = [row.configuration for row in comparison.rows]
    ends = {
        name: [o.end for key, o in outcomes.items() if key.configuration == name and is_proof(o)]
        for name in names
    }
    most = max(row.runs for row in comparison.rows)
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    for axes, metric in zip(figure.subplots(1, 2), ("seconds", "conflicts"), strict=True):
        efforts = {
            name: sorted(max(getattr(end, metric), METRICS[metric]) for end in ends[name])
            for name in names
        }
        every = [x for own in efforts.values() for x in own] or [1]
        limits = 0.8 * min(every), 1.25 * max(every)
        lines = [
            _steps(axes, efforts[name], limits, marker)
            for name, marker in zip(names, cycle(_MARKERS))
        ]
        scale = "log" if limits[1] > _LOG_FROM * limits[0] else "linear"
        axes.set(xscale=scale, xlim=limits, ylim=(-0.02 * most, 1.05 * most), xlabel=metric)
        axes.set_ylabel(f"runs proved, of {most:,}")
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        _tick(axes.xaxis)
    _legend(figure, lines, names)
    return figure


def _steps(axes: Axes, efforts: list[float], limits: tuple[float, float], marker: str) -> Artist:
    count = len(efforts)
    (line,) = axes.step(
        [limits[0], *efforts, limits[1]],
        [*range(count + 1), count],
        where="post",
        marker=marker,
        markersize=4,
        markevery=list(range(1, count + 1, 1 + count // 15)),
    )
    return line


def _tick(axis: Axis) -> None:
    """So few labels, and so short, that they cannot overprint."""
    if axis.get_scale() == "log":
        low, high = axis.get_view_interval()
        axis.set_major_locator(LogLocator(subs=(1, 3) if high < 300 * low else (1,), numticks=6))
    else:
        axis.set_major_locator(MaxNLocator(4))
    axis.set_major_formatter(FuncFormatter(lambda value, _: _short(value)))
    axis.set_minor_formatter(NullFormatter())


def _short(value: float) -> str:
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if value >= 10 * unit or (value >= unit and value % (unit / 10) == 0):
            return f"{value / unit:g}{suffix}"
    return f"{value:g}"


def _legend(figure: Figure, artists: Sequence[Artist], names: Sequence[str]) -> None:
    columns = 4 if max(map(len, names)) < _LONGEST_NAME // 2 else 2
    legend = figure.legend(artists, ["-"] * len(names), loc="outside lower center", ncols=columns)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=_name(name), parse_math=False)


def _name(configuration: str) -> str:
    return printable(configuration[:_LONGEST_NAME])

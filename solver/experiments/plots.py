"""Scatter plots of each configuration against the baseline. This needs matplotlib."""

import io
import warnings
from itertools import cycle

from matplotlib.figure import Figure

from ...traces.errors import printable
from .comparison import METRICS, Comparison
from .tables import heading


def scatter_plots(comparison: Comparison, file_format: str) -> bytes:
    """A point below the diagonal is a pair on which the baseline needed more."""
    baseline, *others = (row.configuration for row in comparison.rows)
    figure = Figure(figsize=(12, 8.4), layout="constrained")
    for axes, (metric, least) in zip(figure.subplots(2, 3).flat, METRICS.items(), strict=True):
        points = {
            name: [max(value, least) for value in comparison.values(name, metric)]
            for name in (baseline, *others)
        }
        limits = 0.8 * min(map(min, points.values())), 1.25 * max(map(max, points.values()))
        axes.plot(limits, limits, color="0.7", linewidth=1, zorder=0)
        markers = [
            axes.scatter(points[baseline], points[name], marker=marker, s=24, alpha=0.7)
            for name, marker in zip(others, cycle("o^sDvP"))
        ]
        scale = "log" if limits[1] > 20 * limits[0] else "linear"
        axes.set(xscale=scale, yscale=scale, xlim=limits, ylim=limits, title=heading(metric))
        axes.set_xlabel(printable(baseline[:50]), parse_math=False)
    legend = figure.legend(markers, ["-"] * len(others), loc="outside lower center", ncols=4)
    for text, name in zip(legend.get_texts(), others, strict=True):
        text.set(text=printable(name[:50]), parse_math=False)
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(picture, format=file_format)
    return picture.getvalue()

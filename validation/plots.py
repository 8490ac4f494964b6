"""The look that the figures share, and the kinds of curve that they are made of."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from cases import CELLS
from service import Json, Run

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLORS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"]
PANEL_INCHES = (4.2, 3.2)

matplotlib.rcParams.update(
    {
        "axes.prop_cycle": matplotlib.cycler(color=COLORS),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlesize": 10,
        "figure.dpi": 110,
        "font.size": 9,
        "legend.fontsize": 8,
        "legend.edgecolor": "none",
        "lines.linewidth": 1.3,
        "lines.markersize": 4,
    }
)

Axes = Any
Measure = Callable[[Run], float]


def panels(figure: Figure, columns: int, rows: int = 1, **options: Any) -> Any:
    figure.set_size_inches(columns * PANEL_INCHES[0], rows * PANEL_INCHES[1])
    return figure.subplots(rows, columns, **options)


def refinement(axes: Axes, runs: list[Run], measure: Measure, label: str, **style: Any) -> None:
    """A result against the cells along x, with a tick at each grid that the panel shows."""
    cells = [run[CELLS] for run in runs]
    axes.plot(cells, list(map(measure, runs)), marker="o", label=label, **style)
    grids = sorted({x for line in axes.lines if line.get_marker() == "o" for x in line.get_xdata()})
    axes.set(xscale="log", xlabel="cells along x")
    axes.set_xticks(grids, list(map(str, grids)))
    axes.set_xticks([], minor=True)


def histories(axes: Axes, runs: list[Run], column: str) -> None:
    """A column against time, on each grid."""
    for run in runs:
        axes.plot(*run.series(column), label=f"{run[CELLS]} cells")
    axes.set(xlabel="t", ylabel=column)


def reference(axes: Axes, value: float, label: str, aim: float = 0, dashes: str = "--") -> None:
    """Someone else's value, in a band that reaches the fraction `aim` of it each way."""
    axes.axhline(value, color="black", linestyle=dashes, linewidth=0.9, label=label)
    if aim:
        band = (value * (1 - aim), value * (1 + aim))
        axes.axhspan(*band, color="0.92", zorder=0, label=f"within {aim:.0%}")


def final(column: str) -> Measure:
    return lambda run: float(run[column])


def volume_change(body: str) -> Measure:
    """Its size at the end, in per cent."""
    return lambda run: 100 * abs(float(run[f"{body}.volume_change"]))


def marked_values(figure: Figure) -> list[Json]:
    """The numbers behind each curve that is drawn with markers."""
    return [
        {
            "panel": ": ".join(filter(None, [axes.get_title(), axes.get_ylabel()])),
            "curve": line.get_label(),
            "points": line.get_xydata().tolist(),
        }
        for axes in figure.axes
        for line in axes.lines
        if line.get_marker() != "None"
    ]


def save(figure: Figure, path: Path) -> None:
    """Writes a PNG with a palette, which is a third of the size."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    image.convert("RGB").quantize().save(path, optimize=True)

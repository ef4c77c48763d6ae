"""Plots as plain descriptions, and the one function that draws them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.report.plotting.fitting import (
    TITLE_SIZE,
    LegendEntry,
    add_legend,
    calm_axes,
    key_for,
    title_lines,
)
from stability_wb.report.plotting.fonts import typeset
from stability_wb.report.units import METRIC, Units

# Told apart with the common kinds of colour blindness, on light and on dark.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY = (
    "#1f83c8", "#e69f00", "#009e73", "#d9472b", "#cc79a7", "#56b4e9", "#8a8a8a",
)  # fmt: skip
CYCLE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY)
Style = Literal["line", "dashed", "thin", "points", "specks", "crosses", "area", "shape"]
_STROKES = {
    "line": ("-", 1.8), "dashed": ("--", 1.1), "thin": ("-", 0.8),
    "points": ("o", 0), "specks": (".", 0), "crosses": ("X", 0),
}  # fmt: skip
_BESIDE_AXES = 40  # points, for the figures and the title of the ordinate


@dataclass(frozen=True, eq=False)
class Series:
    """A line, points, an area between `y` and `base`, or a filled outline.

    The label goes in the legend, or beside the last point if `inline`.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: Style = "line"
    colour: str | None = None
    base: ArrayLike = 0.0
    inline: bool = False
    hatch: str | None = None


@dataclass(frozen=True, eq=False)
class Plot:
    """Axes are (title, metric unit). to_scale: a drawing, with equal scales.

    heel_side: for a GZ curve, +1 if x is heel to starboard and -1 if to port.
    """

    title: str
    x_axis: tuple[str, str]
    y_axis: tuple[str, str]
    series: Sequence[Series]
    to_scale: bool = False
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    heel_side: int = 0

    def worded(self, units: Units) -> "Plot":
        """With the quantities in its title and labels in these units."""
        series = [replace(each, label=units.words(each.label)) for each in self.series]
        return replace(self, title=units.words(self.title), series=series)


def draw(
    figure: Any, plots: Sequence[Plot], units: Units = METRIC, ink: str = "black"
) -> list[Any]:
    """Draw plots on a matplotlib figure, in a grid, and return their axes."""
    every = _placed(figure, plots)
    for axes, plot in zip(every, plots, strict=True):
        place = axes.get_subplotspec()
        share = len(place.colspan) / place.get_gridspec().ncols
        room = share * (72 * figure.get_figwidth() - _BESIDE_AXES)
        draw_plot(axes, plot.worded(units), units, ink, room - 14 * (share < 1))
        if not all(text.isascii() for text in texts_of([plot])):
            _typeset(axes)
    if _is_one_row(figure, plots) and _have_one_ordinate(plots):
        for axes in every[1:]:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)
    return every


def _placed(figure: Any, plots: Sequence[Plot]) -> list[Any]:
    count = len(plots)
    if _is_one_row(figure, plots):
        return list(figure.subplots(1, count, sharey=_have_one_ordinate(plots)))
    if count == 3 and all(each.to_scale for each in plots):  # a section, and two long views
        grid = figure.add_gridspec(2, 3)
        return [figure.add_subplot(each) for each in (grid[:, 0], grid[0, 1:], grid[1, 1:])]
    columns = 1 if count < 3 else 2
    return [figure.add_subplot(math.ceil(count / columns), columns, n + 1) for n in range(count)]


def _is_one_row(figure: Any, plots: Sequence[Plot]) -> bool:
    """In a low figure, graphs stand side by side. Drawings of a ship need its whole width."""
    is_low = figure.get_figwidth() > 1.2 * figure.get_figheight()
    if not is_low or len(plots) < 2 or all(each.to_scale for each in plots):
        return False
    return len(plots) == 2 or _have_one_ordinate(plots)


def _have_one_ordinate(plots: Sequence[Plot]) -> bool:
    return len({each.y_axis for each in plots}) == 1 and not any(each.to_scale for each in plots)


def separated(segments: np.ndarray) -> np.ndarray:
    """Segments (n, 2, d) as points (3n, d) for one series, with a NaN after each segment."""
    padded = np.pad(segments, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    return padded.reshape(-1, segments.shape[2])


def new_figure(size: tuple[float, float] = (8, 5)) -> Any:
    """A figure that belongs to no window."""
    from matplotlib.figure import Figure  # slow to import

    return Figure(figsize=size, layout="constrained")


def literal(text: str) -> str:
    """Users' text with nothing that matplotlib would read as mathematics."""
    return text.replace("$", r"\$")


def texts_of(plots: Sequence[Plot]) -> list[str]:
    """All in the plots that may be users' text."""
    return [
        text
        for plot in plots
        for text in (plot.title, plot.x_axis[0], plot.y_axis[0], *(s.label for s in plot.series))
    ]


def _typeset(axes: Any) -> None:
    legend = axes.get_legend().get_texts() if axes.get_legend() else ()
    for text in (axes.title, axes.xaxis.label, axes.yaxis.label, *axes.texts, *legend):
        typeset(text)


def key_of(plot: Plot, room: float) -> LegendEntry:
    """Its legend, in a width of `room` points."""
    return key_for([each.label for each in plot.series if each.label and not each.inline], room)


def draw_plot(axes: Any, plot: Plot, units: Units, ink: str, room: float) -> None:
    """One plot on axes that are already placed. Choosing fonts is left to the caller.

    room: the width for its title and its legend, in points.
    """
    sizes = units.size(plot.x_axis[1]), units.size(plot.y_axis[1])
    named = []
    for index, series in enumerate(plot.series):
        artist = _draw_series(axes, series, sizes, series.colour or CYCLE[index % len(CYCLE)], ink)
        if series.label and not series.inline:
            named.append(artist)
    if named:
        key = key_of(plot, room)
        add_legend(axes, named, key._replace(labels=list(map(literal, key.labels))), ink)
    for set_label, (title, unit) in (
        (axes.set_xlabel, plot.x_axis),
        (axes.set_ylabel, plot.y_axis),
    ):
        label = f"{title}, {units.label(unit)}" if unit else title
        set_label(literal(label), fontsize=8, color=ink, labelpad=2)
    if plot.title:
        title = "\n".join(title_lines(plot.title, room))
        axes.set_title(literal(title), fontsize=TITLE_SIZE, color=ink, pad=3)
    calm_axes(axes, room)
    if plot.to_scale:
        axes.set_aspect("equal", adjustable="datalim")
    if plot.x_range:
        axes.set_xlim(*np.divide(plot.x_range, sizes[0]))
    if plot.y_range:
        axes.set_ylim(*np.divide(plot.y_range, sizes[1]))
    axes.set_facecolor("none")
    axes.grid(color=GREY, alpha=0.25, linewidth=0.6)
    axes.set_axisbelow(True)
    axes.tick_params(labelsize=7.5, colors=ink)
    for side, spine in axes.spines.items():
        spine.set(color=GREY, visible=side in ("left", "bottom"))


def _draw_series(
    axes: Any, series: Series, sizes: tuple[float, float], colour: str, ink: str
) -> Any:
    x, y = np.asarray(series.x, float) / sizes[0], np.asarray(series.y, float) / sizes[1]
    if series.inline and len(x):
        axes.annotate(
            literal(series.label),
            xy=(x[-1], y[-1]),
            xytext=(4, 2),
            textcoords="offset points",
            fontsize=7.5,
            color=ink,
        )
    shading = {"color": colour, "alpha": 0.25, "linewidth": 0, "hatch": series.hatch}
    if series.style == "area":
        return axes.fill_between(x, np.divide(series.base, sizes[1]), y, **shading)
    if series.style == "shape":
        return _fill(axes, np.column_stack([x, y]), shading | {"alpha": 0.45})
    pattern, width = _STROKES[series.style]
    return axes.plot(x, y, pattern, color=colour, linewidth=width, markersize=5)[0]


def _fill(axes: Any, points: np.ndarray, shading: dict[str, Any]) -> Any:
    """As `axes.fill`, which is slow on a long outline: it finds its limits an edge at a time."""
    from matplotlib.patches import Polygon

    if not len(points):  # it is only for the legend
        return Polygon([(0, 0)], **shading)
    # Loose segments fill their outline if each gap returns to one point.
    points = np.where(np.isnan(points), points[:1], points)
    axes.update_datalim(points)
    axes.autoscale(enable=None)
    return axes.add_artist(Polygon(points, **shading))

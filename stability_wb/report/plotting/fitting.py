"""Legends, titles and axes that are fitted to the room of a plot. Lengths are in points."""

import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

LEGEND_SIZE, TITLE_SIZE = 7.5, 8.5
_LETTER = 0.56  # of the type's size, on average
_HANDLE, _GAP, _LINE = 1.6, 1.0, 1.35  # the same, in a legend
_UNDER_AXIS = 27  # for its ticks and its title
_NOISE = 1e-5  # a spread below this share of the values is only rounding
_NARROW, _TICK_GAP = 200, 12  # an axis on which the figures may touch, and the room between them


class LegendEntry(NamedTuple):
    """A legend's labels, broken into lines, and how it is laid out."""

    labels: list[str]
    columns: int
    height: float


def title_lines(title: str, room: float) -> list[str]:
    """One that would crowd out its plot loses its middle."""
    lines = _wrapped(title, room, TITLE_SIZE).splitlines()
    return lines if len(lines) <= 4 else [*lines[:2], "…", lines[-1]]


def _wrapped(text: str, room: float, size: float) -> str:
    """With more line breaks, where a line is wider than `room`."""
    lines = []
    for line in text.splitlines():
        letters = max(8, int(len(line) * room / max(_width(line, size), 1)))
        lines += textwrap.wrap(line, letters)
    return "\n".join(lines)


def key_for(labels: Sequence[str], room: float) -> LegendEntry:
    """In as few rows as fit."""
    if not labels:
        return LegendEntry([], 1, 0.0)
    beside = (_HANDLE + _GAP) * LEGEND_SIZE
    texts = [_wrapped(each, room - beside, LEGEND_SIZE) for each in labels]
    widths = np.array([_width(each, LEGEND_SIZE) + beside for each in texts])
    fitting = (
        count
        for count in range(1, len(texts) + 1)
        if sum(column.max() for column in np.array_split(widths, count)) <= room
    )
    columns = max(fitting, default=1)
    lines = np.array([each.count("\n") + 1 for each in texts])
    tallest = max(column.sum() for column in np.array_split(lines, columns))
    return LegendEntry(texts, columns, float(tallest) * _LINE * LEGEND_SIZE)


def add_legend(axes: Any, artists: Sequence[Any], key: LegendEntry, ink: str) -> None:
    """Under the axes, where it can cover nothing."""
    from matplotlib.transforms import ScaledTranslation  # slow to import

    lowered = ScaledTranslation(0, -_UNDER_AXIS / 72, axes.figure.dpi_scale_trans)
    axes.legend(
        artists,
        # A leading space keeps matplotlib from dropping a name that starts with an underscore.
        [f" {label}".replace("\n", "\n ") for label in key.labels],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=axes.transAxes + lowered,
        ncol=key.columns,
        fontsize=LEGEND_SIZE,
        frameon=False,
        labelcolor=ink,
        borderpad=0,
        borderaxespad=0,
        handlelength=_HANDLE,
        handletextpad=0.1,
        columnspacing=_GAP - 0.3,
        labelspacing=0.25,
    )


def calm_axes(axes: Any, room: float) -> None:
    """Plain figures that stand apart, and no magnifying of what is constant but for rounding."""
    from matplotlib.ticker import MaxNLocator

    spans = (axes.dataLim.intervalx, axes.set_xlim), (axes.dataLim.intervaly, axes.set_ylim)
    for (low, high), set_limits in spans:
        if np.isfinite([low, high]).all() and high - low <= max(_NOISE * abs(high), 1e-9):
            reach = 0.1 * abs(high) if abs(high) > 1e-6 else 1.0
            set_limits(high - reach, high + reach)
    axes.ticklabel_format(useOffset=False, style="plain")
    if room < _NARROW:
        figure = f"{np.abs(axes.get_xlim()).max():.0f}".ljust(3)
        count = int(room / (_width(figure, LEGEND_SIZE) + _TICK_GAP))
        axes.xaxis.set_major_locator(MaxNLocator(min(max(1, count), 5), steps=[1, 2, 5, 10]))


def _width(text: str, size: float) -> float:
    """An estimate for its longest line, which needs no font."""

    def letters(line: str) -> int:
        return len(line) + sum(unicodedata.east_asian_width(each) == "W" for each in line)

    return _LETTER * size * max(map(letters, text.splitlines()), default=0)

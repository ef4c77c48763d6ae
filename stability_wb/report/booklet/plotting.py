"""Plots as pictures: matplotlib lays them out, and its strokes and texts are recorded."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from stability_wb.report.booklet.picture import (
    INK,
    Anchor,
    Label,
    Outline,
    Picture,
    Shape,
    polylines,
    rectangle,
)
from stability_wb.report.booklet.typeface import shortened, width_of
from stability_wb.report.plotting.fitting import title_lines
from stability_wb.report.plotting.plot import Plot, draw_plot, key_of
from stability_wb.report.units import Units

_STEPS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE4: "C", Path.CLOSEPOLY: "Z"}
_ANCHORS: dict[str, tuple[Anchor, float]] = {"center": ("middle", 0.5), "right": ("end", 1.0)}
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 24, 10, 30  # points round the axes
_TITLE_LINE, _HATCH_GAP = 11, 4


def plot_picture(plot: Plot, units: Units, width: float, height: float) -> Picture:
    plot = plot.worded(units)
    room = width - _LEFT - _RIGHT
    titles = title_lines(plot.title, room)
    series = [replace(each, label=shortened(each.label, 0.6 * room, 7.5)) for each in plot.series]
    top = _TOP + _TITLE_LINE * len(titles)
    figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
    figure.set_layout_engine("none")
    shown = replace(plot, title="\n".join(titles), series=series)
    bottom = _BOTTOM + key_of(shown, room).height
    frame = _LEFT / width, bottom / height, room / width, (height - top - bottom) / height
    draw_plot(figure.add_axes(frame), shown, units, INK, room)
    picture = Picture(width, height, f"Plot of {plot.y_axis[0]} against {plot.x_axis[0]}")
    figure.draw(_Recorder(picture))
    return picture


class _Recorder(RendererBase):
    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self._picture = picture
        self._downwards = Affine2D().scale(1, -1).translate(0, picture.height)

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._picture.width, self._picture.height

    def get_text_width_height_descent(
        self, s: str, prop: Any, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return width_of(s, size), 0.97 * size, 0.21 * size

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        # Held at the end that it is aligned by, since a browser may set it in another font.
        anchor, share = _ANCHORS.get(mtext.get_ha() if mtext else "", ("start", 0.0))
        size = prop.get_size_in_points()
        shift = share * width_of(s, size)
        turn = math.radians(angle)
        at = x + shift * math.cos(turn), y - shift * math.sin(turn)
        self._picture.add(Label(*at, s, size, anchor, to_hex(gc.get_rgb()), angle=angle))

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        outline = self._outline(path, transform)
        if not outline:
            return
        clip = None
        if (box := gc.get_clip_rectangle()) is not None:
            clip = rectangle(box.x0, self._picture.height - box.y1, box.width, box.height)
        pen = gc.get_rgb()
        if rgbFace is not None:
            opacity = gc.get_alpha() if gc.get_forced_alpha() else (*rgbFace, 1.0)[3]
            if opacity:
                self._picture.add(Shape(outline, to_hex(rgbFace), opacity=opacity, clip=clip))
            if hatch := gc.get_hatch():
                lines = _hatching(outline, crossed="x" in hatch)
                hatching = Shape(lines, stroke=to_hex(rgbFace), clip=outline)
                if "." in hatch:
                    hatching = hatching._replace(width=1.0, dashes=(1.0, 3.0))
                self._picture.add(hatching)
        if gc.get_linewidth() > 0 and pen[3] > 0:
            _, dashes = gc.get_dashes()
            line = Shape(outline, None, to_hex(pen), gc.get_linewidth(), opacity=pen[3], clip=clip)
            self._picture.add(line if dashes is None else line._replace(dashes=tuple(dashes)))

    def _outline(self, path: Any, transform: Any) -> Outline:
        steps: list[tuple[str, Sequence[float]]] = []
        for points, code in path.iter_segments(transform + self._downwards, remove_nans=True):
            if code == Path.CURVE3:  # degree elevation of a Bézier curve, since PDF has only cubics
                start = np.array(steps[-1][1][-2:])
                control, end = points.reshape(2, 2)
                points = np.concatenate([(start + 2 * control) / 3, (end + 2 * control) / 3, end])
            steps.append((_STEPS.get(code, "C"), () if code == Path.CLOSEPOLY else points.tolist()))
        return steps


def _hatching(outline: Outline, crossed: bool) -> Outline:
    points = np.array([values[-2:] for _, values in outline if values]).clip(-1000, 2000)
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    starts = np.arange(left - (bottom - top), right, _HATCH_GAP)
    slopes = [(bottom, top), (top, bottom)] if crossed else [(bottom, top)]
    return polylines([(x, a), (x + bottom - top, b)] for a, b in slopes for x in starts)

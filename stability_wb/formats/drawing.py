"""A sheet of lines and text, and its forms as SVG, PDF and DXF."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.optional import require

Anchor = Literal["left", "center", "right"]
_CAPITALS = 0.73  # their height, as a share of the font's size
_POINTS_PER_MM = 72 / 25.4
_DASH, _GAP = 2.5, 1.2


class Layer(NamedTuple):
    """width: of the pen, in hundredths of a millimetre. number: the colour's, in DXF."""

    name: str
    colour: str
    number: int
    width: int
    dashed: bool = False


class Text(NamedTuple):
    """x, y: on the baseline. height: of capitals. angle: degrees anticlockwise."""

    layer: Layer
    x: float
    y: float
    words: str
    height: float
    anchor: Anchor
    angle: float


@dataclass(eq=False)
class Drawing:
    """Millimetres on paper, from the lower left corner.

    scale: 1 to this. origin: the place on paper that is (0, 0) at full size.
    """

    title: str
    size: tuple[float, float]
    scale: float
    origin: tuple[float, float] = (0.0, 0.0)
    strokes: dict[Layer, list[Floats]] = field(default_factory=dict)
    texts: list[Text] = field(default_factory=list)

    def line(self, layer: Layer, points: ArrayLike) -> None:
        self.strokes.setdefault(layer, []).append(np.asarray(points, float))

    def box(self, layer: Layer, left: float, low: float, right: float, high: float) -> None:
        self.line(layer, [(left, low), (right, low), (right, high), (left, high), (left, low)])

    def text(
        self,
        layer: Layer,
        at: ArrayLike,
        words: str,
        height: float = 2.5,
        anchor: Anchor = "left",
        angle: float = 0.0,
    ) -> None:
        x, y = np.asarray(at, float).tolist()
        self.texts.append(Text(layer, x, y, _printable(words), height, anchor, angle))


def _printable(words: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in words)


def as_svg(drawing: Drawing) -> bytes:
    width, height = drawing.size
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="{width:g}mm" '
        f'height="{height:g}mm" viewBox="0 0 {width:g} {height:g}">',
        f"<title>{escape(_printable(drawing.title))}</title>",
        f'<rect width="{width:g}" height="{height:g}" fill="#ffffff"/>',
    ]
    for layer, strokes in drawing.strokes.items():
        dashes = f' stroke-dasharray="{_DASH},{_GAP}"' if layer.dashed else ""
        parts.append(
            f'<g id="{layer.name}" fill="none" stroke="{layer.colour}" '
            f'stroke-width="{layer.width / 100}" stroke-linejoin="round"{dashes}>'
        )
        for points in strokes:
            listed = " ".join(f"{x:.3f},{height - y:.3f}" for x, y in points.tolist())
            parts.append(f'<polyline points="{listed}"/>')
        parts.append("</g>")
    parts.append('<g id="TEXT" font-family="DejaVu Sans, Arial, sans-serif">')
    for text in drawing.texts:
        anchor = {"left": "start", "center": "middle", "right": "end"}[text.anchor]
        size = 10 * text.height / _CAPITALS  # scaled down, because Qt spaces small letters badly
        parts.append(
            f'<text transform="translate({text.x:.3f},{height - text.y:.3f}) '
            f'rotate({-text.angle:z.1f}) scale(0.1)" font-size="{size:.0f}" '
            f'text-anchor="{anchor}" fill="{text.layer.colour}">{escape(text.words)}</text>'
        )
    return "\n".join([*parts, "</g>", "</svg>", ""]).encode()


def as_pdf(drawing: Drawing, typeset: Callable[[Any], None]) -> bytes:
    """typeset: gives each of matplotlib's texts the fonts that it needs."""
    from matplotlib.collections import LineCollection  # slow to import
    from matplotlib.figure import Figure

    width, height = drawing.size
    figure = Figure(figsize=(width / 25.4, height / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    for layer, strokes in drawing.strokes.items():
        pen = layer.width / 100
        style = (0, (_DASH / pen, _GAP / pen)) if layer.dashed else "solid"
        lines = LineCollection(
            strokes, colors=layer.colour, linewidths=pen * _POINTS_PER_MM, linestyles=[style]
        )
        lines.set_joinstyle("round")
        axes.add_collection(lines, autolim=False)
    for text in drawing.texts:
        written = axes.text(
            text.x,
            text.y,
            text.words,
            color=text.layer.colour,
            family="DejaVu Sans",
            size=text.height / _CAPITALS * _POINTS_PER_MM,
            ha=text.anchor,
            va="baseline",
            rotation=text.angle,
            rotation_mode="anchor",
            parse_math=False,
            usetex=False,
        )
        typeset(written)
    content = io.BytesIO()
    # The whole sheet whatever the user's settings, or it would not print to scale.
    whole = figure.bbox_inches
    figure.savefig(content, format="pdf", bbox_inches=whole, metadata={"Title": drawing.title})
    return content.getvalue()


def as_dxf(drawing: Drawing) -> bytes:
    """At full size in metres, with one polyline for each stroke."""
    ezdxf = require("ezdxf", "Writing DXF")
    document, metres = ezdxf.new("R2010", units=ezdxf.units.M), drawing.scale / 1000
    space = document.modelspace()
    document.linetypes.add("DASHED", [(_DASH + _GAP) * metres, _DASH * metres, -_GAP * metres])
    document.styles.get("Standard").dxf.font = "arial.ttf"
    for layer in dict.fromkeys([*drawing.strokes, *(text.layer for text in drawing.texts)]):
        pattern = "DASHED" if layer.dashed else "Continuous"
        document.layers.add(
            layer.name, color=layer.number, linetype=pattern, lineweight=layer.width
        )
    for layer, strokes in drawing.strokes.items():
        for stroke in strokes:
            points = np.round((stroke - drawing.origin) * metres, 7).tolist()
            points = [p for p, last in zip(points, [None, *points], strict=False) if p != last]
            closed = len(points) > 3 and points[0] == points[-1]
            if closed:
                points.pop()
            if len(points) > 1:
                space.add_lwpolyline(points, close=closed, dxfattribs={"layer": layer.name})
    for text in drawing.texts:
        entity = space.add_text(
            _literal(text.words),
            height=text.height * metres,
            rotation=text.angle,
            dxfattribs={"layer": text.layer.name},
        )
        at = (np.subtract((text.x, text.y), drawing.origin) * metres).tolist()
        entity.set_placement(at, align=ezdxf.enums.TextEntityAlignment[text.anchor.upper()])
    middle = (np.divide(drawing.size, 2) - drawing.origin) * metres
    document.set_modelspace_vport(1.05 * drawing.size[1] * metres, middle.tolist())
    content = io.StringIO()
    document.write(content)
    return document.encode(content.getvalue())


def _literal(words: str) -> str:
    """Text in which a CAD program finds none of its control codes."""
    words = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), words).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", words)

"""The lines plan laid out on an A1 sheet."""

import datetime
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.design.lines_plan import Line, LinesPlan, round_step
from stability_wb.formats.drawing import Drawing, Layer
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting.sampling import is_symmetric
from stability_wb.model.ship import Ship
from stability_wb.report.lines.views import Trace, views
from stability_wb.report.plotting.curve_labels import places_along
from stability_wb.solver.hydrostatics import hydrostatics

GRID = Layer("GRID", "#9a9a9a", 8, 13)
FRAME = Layer("FRAME", "#000000", 7, 35)
LABELS = Layer("LABELS", "#000000", 7, 18)
COMPARED = Layer("COMPARED", "#d9472b", 1, 18, dashed=True)
FAMILIES = {
    "stations": Layer("STATIONS", "#000000", 7, 25),
    "waterlines": Layer("WATERLINES", "#12558a", 5, 25),
    "buttocks": Layer("BUTTOCKS", "#00694d", 3, 25),
    "dwl": Layer("DESIGN_WATERLINE", "#12558a", 4, 50),
    "outline": Layer("OUTLINE", "#000000", 7, 40),
}

_AP, _FP = "AP 0", "FP 20"
# Millimetres on paper.
_SHEET = (841.0, 594.0)
_LEFT, _LOW, _RIGHT, _HIGH = 20.0, 10.0, 831.0, 584.0
_BLOCK = _RIGHT - 180  # where the title block begins
_SIDE, _GAP = 23.0, 42.0  # beside a view, and between two
_SMALL, _ROW = 2.2, 6.5


class _PlacedView(NamedTuple):
    """origin: of the ship's axes on paper. low, high: the corners of the grid, in metres."""

    origin: Floats
    scale: float
    low: Floats
    high: Floats

    def on_paper(self, points: ArrayLike) -> Floats:
        return self.origin + np.asarray(points) * 1000 / self.scale

    @classmethod
    def below(
        cls, top: float, middle: float, scale: float, low: Floats, high: Floats
    ) -> "_PlacedView":
        anchor = np.array([(low[0] + high[0]) / 2, high[1]])
        return cls((middle, top) - anchor * 1000 / scale, scale, low, high)


def lines_drawing(plan: LinesPlan, one_scale: bool = False) -> Drawing:
    """Sheer, half-breadth and body plans. The last is enlarged unless `one_scale`."""
    ship = plan.ship
    placed = _arranged(plan, one_scale)
    sheer, half_breadth, body = placed
    drawing = Drawing(f"{ship.name}: lines plan", _SHEET, sheer.scale, tuple(sheer.origin))
    stations = [line for line in plan.stations if line.label not in ("0", "20")]
    stations[:0] = [Line(ship.ends[0], _AP, ()), Line(ship.ends[1], _FP, ())]
    buttocks = [Line(0.0, "CL", ()), *(line for line in plan.buttocks if line.position)]
    both_sides = buttocks + [line._replace(position=-line.position) for line in buttocks[1:]]
    waterlines = sorted(plan.waterlines, key=lambda line: line.label != "DWL")
    if sheer.low[1] <= 0 <= sheer.high[1] and ship.design_draft != 0:
        waterlines = [Line(0.0, "BASE", ()), *(line for line in waterlines if line.position)]
    grids = [
        _grid(drawing, sheer, stations, waterlines),
        _grid(drawing, half_breadth, stations, buttocks, with_distances=True),
        _grid(drawing, body, both_sides, waterlines),
    ]
    others = views(plan.compared, ship.midships) if plan.compared else {}
    for (title, traces), view, grid in zip(
        views(plan, ship.midships).items(), placed, grids, strict=True
    ):
        for trace in others.get(title, ()):
            drawing.line(COMPARED, view.on_paper(trace.points))
        _curves(drawing, view, traces, grid)
        above = view.on_paper(((view.low[0] + view.high[0]) / 2, view.high[1]))
        heading = f"{title.upper()}  1:{view.scale:g}"
        drawing.text(LABELS, np.add(above, (0, 10)), heading, 4, "center")
    for words, y in (("AFT", body.low[0]), ("FORE", body.high[0])):
        at = np.add(body.on_paper((y / 2, body.high[1])), (0, 3))
        drawing.text(LABELS, at, words, 3, "center")
    _title_block(drawing, plan, body.scale)
    return drawing


def _scales(least: float) -> Iterator[float]:
    """The usual ones, from 1 to `least` down."""
    steps = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5)
    every = (float(step * 10**power) for power in itertools.count() for step in steps)
    return (scale for scale in every if scale >= least and scale % 1 == 0)


def _arranged(plan: LinesPlan, one_scale: bool) -> tuple[_PlacedView, _PlacedView, _PlacedView]:
    hulls = [each.ship.hull.mesh.bounds for each in (plan, plan.compared) if each]
    low = np.min(hulls, axis=(0, 1))
    high = np.max(hulls, axis=(0, 1))
    low[0] = min(low[0], plan.ship.ends[0])
    high[0] = max(high[0], plan.ship.ends[1])
    low[1] = 0.0
    if 0 < low[2] < 0.5 * (high[2] - low[2]):
        low[2] = 0.0  # the baseline is shown
    length, half, depth = 1000 * (high - low)
    width, height = _RIGHT - _LEFT - 2 * _SIDE, _HIGH - _LOW - 3 * _GAP - 10
    body_width = _BLOCK - _LEFT - 2 * _SIDE
    least = (length / width, (2 * depth + half) / height, (depth + half) / (height - 175))
    scale = next(_scales(max(*least, 2 * half / body_width)))
    left = height - (depth + half) / scale
    body_scale = next(_scales(max(depth / left, 2 * half / body_width, scale / 5)))
    body_scale = scale if one_scale else body_scale
    spare = (left - depth / body_scale) / 4
    middle, top = (_LEFT + _RIGHT) / 2, _HIGH - 0.7 * _GAP - min(spare, 15)
    sheer = _PlacedView.below(top, middle, scale, low[::2], high[::2])
    top -= depth / scale + _GAP + min(spare, 10)
    half_breadth = _PlacedView.below(top, middle, scale, low[:2], high[:2])
    top -= half / scale + _GAP + 10 + spare
    corner = np.array([-high[1], low[2]])
    body = _PlacedView.below(top, (_LEFT + _BLOCK) / 2, body_scale, corner, high[1:])
    return sheer, half_breadth, body


def _grid(
    drawing: Drawing,
    view: _PlacedView,
    upright: Iterable[Line],
    level: Iterable[Line],
    with_distances: bool = False,
) -> list[Floats]:
    """Rules the lines, and names those whose names have room, in the order given."""
    (left, low), (right, high) = view.on_paper([view.low, view.high])
    drawing.box(GRID, left, low, right, high)
    ruled, columns, rows = [], [(math.inf, 0.0)], [math.inf]
    for line in upright:
        x, half = view.on_paper((line.position, 0))[0], 0.45 * _SMALL * len(line.label)
        ruled.append(np.array([(x, low - 2), (x, high)]))
        drawing.line(LABELS if line.label in (_AP, _FP, "CL") else GRID, ruled[-1])
        if all(abs(x - other) > half + room + 0.5 for other, room in columns):
            columns.append((x, half))
            drawing.text(LABELS, (x, low - 5.5), line.label, _SMALL, "center")
            if with_distances:
                drawing.text(LABELS, (x + 1, low - 8), f"{line.position:z.3f}", 2, "right", 90)
    if with_distances:
        drawing.text(LABELS, (left - 8, low - 14), "x, m", _SMALL, "right")
    for line in level:
        y = view.on_paper((0, line.position))[1]
        ruled.append(np.array([(left - 2, y), (right + 2, y)]))
        pens = {"DWL": FAMILIES["dwl"], "BASE": LABELS, "CL": LABELS}
        drawing.line(pens.get(line.label, GRID), ruled[-1])
        if all(abs(y - other) > 1.25 * _SMALL for other in rows):
            rows.append(y)
            drawing.text(LABELS, (left - 3, y - _SMALL / 2), line.label, _SMALL, "right")
            drawing.text(LABELS, (right + 3, y - _SMALL / 2), line.label, _SMALL)
    return ruled


def _curves(drawing: Drawing, view: _PlacedView, traces: list[Trace], grid: list[Floats]) -> None:
    named = [(trace.label, view.on_paper(trace.points)) for trace in traces]
    for trace, (_, points) in zip(traces, named, strict=True):
        drawing.line(FAMILIES[trace.family], points)
    for name, at, angle in places_along(named, grid, 2.0) if named else ():
        drawing.text(LABELS, at, name, 2.0, "center", angle)


def particulars(ship: Ship) -> list[tuple[str, str]]:
    mesh = ship.hull.mesh
    lengths = [
        ("Length overall", mesh.extents[0]),
        ("Length between perpendiculars", ship.length),
        ("Breadth, moulded", ship.basis.breadth),
        ("Depth amidships, from the baseline", ship.basis.depth),
        ("Station spacing", ship.length / 20),
    ]
    rows = [(name, f"{value:z.3f} m") for name, value in lengths]
    if ship.design_draft is None:
        return [*rows, ("Design draught", "not given")]
    at = hydrostatics(ship, ship.design_draft)
    digits = max(0, 4 - math.floor(math.log10(max(at.volume[0], 1e-6))))
    coefficients = {"Block": at.cb, "Prismatic": at.cp, "Midship": at.cm, "Waterplane": at.cwp}
    return [
        *rows,
        ("Design draught (DWL)", f"{ship.design_draft:z.3f} m"),
        ("Displaced volume", f"{at.volume[0]:.{digits}f} m³"),
        (f"Displacement at {ship.density:g} t/m³", f"{at.displacement[0]:.{digits}f} t"),
        ("LCB forward of AP", f"{at.lcb[0] - ship.ends[0]:z.3f} m"),
        *((f"{name} coefficient", f"{c[0]:.3f}") for name, c in coefficients.items() if c[0] > 0),
    ]


def _title_block(drawing: Drawing, plan: LinesPlan, body_scale: float) -> None:
    drawing.box(FRAME, _LEFT, _LOW, _RIGHT, _HIGH)
    scales = f"1:{drawing.scale:g}"
    if body_scale != drawing.scale:
        scales += f", body 1:{body_scale:g}"
    cells = [("Scale on A1", scales, 58), ("Date", datetime.date.today().isoformat(), 32)]
    x, y = _BLOCK, _LOW + 14
    for name, value, width in (*cells, ("Drawn", "", 25), ("Checked", "", 25), ("Number", "", 40)):
        drawing.box(FRAME, x, _LOW, x + width, y)
        drawing.text(LABELS, (x + 2, y - 4), name, 2)
        if value:
            drawing.text(LABELS, (x + 2, _LOW + 3), value, 3)
        x += width
    name = _shortened(plan.ship.name, 60)
    drawing.box(FRAME, _BLOCK, y, _RIGHT, y + 26)
    drawing.text(LABELS, (_BLOCK + 4, y + 15), name, min(6, 172 / max(len(name), 1)))
    drawing.text(LABELS, (_BLOCK + 4, y + 4.5), "LINES PLAN", 5)
    y += 26
    rows = particulars(plan.ship)
    drawing.box(FRAME, _BLOCK, y, _RIGHT, y + _ROW * len(rows) + 10)
    for name, value in reversed(rows):
        drawing.text(LABELS, (_BLOCK + 4, y + 2), name, 2.5)
        drawing.text(LABELS, (_RIGHT - 4, y + 2), value, 2.5, "right")
        y += _ROW
        drawing.line(GRID, [(_BLOCK, y), (_RIGHT, y)])
    drawing.text(LABELS, (_BLOCK + 4, y + 3.2), "PRINCIPAL PARTICULARS", 3.2)
    y += 15
    if plan.compared:
        drawing.line(COMPARED, [(_BLOCK + 4, y + 1), (_BLOCK + 20, y + 1)])
        drawing.text(LABELS, (_BLOCK + 23, y), _shortened(plan.compared.ship.name, 60), 2.5)
        y += 5.5
    notes = [
        "Dimensions in metres, to the moulded surface. The port side is drawn.",
        "Waterlines (WL) are from the baseline, buttocks (B) from the centreline.",
    ]
    if not is_symmetric(plan.ship.hull.mesh):
        notes.append("THE STARBOARD SIDE DIFFERS.")
    for note in reversed(notes):
        drawing.text(LABELS, (_BLOCK + 4, y), note, 2.5)
        y += 5.5
    _scale_bar(drawing, _BLOCK + 4, y + 6)


def _scale_bar(drawing: Drawing, left: float, low: float) -> None:
    step = round_step(0.013 * drawing.scale)
    width = 1000 * step / drawing.scale
    for index in range(6):
        x = left + index * width
        if index < 5:
            drawing.box(LABELS, x, low, x + width, low + 2)
        drawing.text(LABELS, (x, low - 4), f"{index * step:g}", _SMALL, "center")
    drawing.text(LABELS, (x + 4, low), f"m at 1:{drawing.scale:g}", _SMALL)


def _shortened(name: str, most: int) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"

"""The three projections of a lines plan, which plots and drawings share."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stability_wb.design.lines_plan import LinesPlan
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lines import to_port, without_deck


class Trace(NamedTuple):
    """A curve (n, 2) in metres. family: stations, waterlines, buttocks, dwl or outline."""

    family: str
    label: str
    points: Floats


def body_view(plan: LinesPlan, midships: float) -> list[Trace]:
    """(y, z), with what is aft of `midships` on the left."""
    traces = []
    near = 1e-9 * plan.ship.length
    for side in (-1, 1):
        for line in plan.stations:
            if side * (line.position - midships) > -near:
                halves = _port(map(without_deck, line.curves))
                traces += [Trace("stations", line.label, c[:, 1:] * (side, 1)) for c in halves]
        # With x in the place of y, the part to port is the part on this side of midships.
        turned = [(c - (midships, 0, 0))[:, [1, 0, 2]] * (1, side, 1) for c in _port(plan.knuckles)]
        traces += [Trace("outline", "", c[:, ::2] * (side, 1)) for c in _port(turned)]
    return traces


def sheer_view(plan: LinesPlan) -> list[Trace]:
    """(x, z)."""
    traces = [Trace("buttocks", b.label, c[:, ::2]) for b in plan.buttocks for c in b.curves]
    edges = (*plan.profile, *_port(plan.knuckles))
    return traces + [Trace("outline", "", curve[:, ::2]) for curve in edges]


def half_breadth_view(plan: LinesPlan) -> list[Trace]:
    """(x, y)."""
    traces = [
        Trace("dwl" if line.label == "DWL" else "waterlines", line.label, curve[:, :2])
        for line in plan.waterlines
        for curve in _port(line.curves)
    ]
    return traces + [Trace("outline", "", curve[:, :2]) for curve in _port(plan.knuckles)]


def views(plan: LinesPlan, midships: float) -> dict[str, list[Trace]]:
    return {
        "Sheer plan": sheer_view(plan),
        "Half-breadth plan": half_breadth_view(plan),
        "Body plan": body_view(plan, midships),
    }


def _port(curves: Iterable[Floats]) -> list[Floats]:
    return [part for curve in curves for part in to_port(curve) if np.ptp(part, axis=0).any()]

"""The records in the text of a BREP, which FreeCAD's OpenCASCADE and OCP both write and read."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.nurbs import Spline, SplineBasis

Words = Iterator[str]
_SECTIONS = "Locations|Curve2ds|Curves|Polygon3D|PolygonOnTriangulations|Surfaces|Triangulations"
_SHAPE = re.compile(r"(?ms)^(Ve|Ed|Wi|Fa|Sh|So|CS|Co) *$(.*?)^([01]{7}) *$(.*?)\*")
# By the type of a record that is no spline: how many numbers it has.
_CURVE_SIZES = {1: 6, 2: 13, 3: 14, 4: 13, 5: 14, 8: 2, 9: 4}
_SURFACE_SIZES = {1: 12, 2: 13, 3: 14, 4: 13, 5: 14, 6: 3, 7: 6, 10: 4, 11: 1}


class ShapeUse(NamedTuple):
    """A shape within another: its orientation, its place in `shapes`, and its location."""

    sense: str
    shape: int
    location: int


class Record(NamedTuple):
    """kind: such as 'Ed' for an edge. lines: its geometry, as words."""

    kind: str
    lines: list[list[str]]
    flags: str
    uses: list[ShapeUse]


class BrepText:
    """`curves` and `surfaces` count from 1, as the text does, and are None unless splines."""

    def __init__(self, text: str) -> None:
        parts = re.split(rf"(?m)^({_SECTIONS}|TShapes) +(\d+) *$", text.replace("\r", ""))
        counts = dict(zip(parts[1::3], map(int, parts[2::3]), strict=True))
        bodies = dict(zip(parts[1::3], parts[3::3], strict=True))
        self.trim_count, self.trims = counts["Curve2ds"], bodies["Curve2ds"].strip("\n")
        self.locations = _locations(iter(bodies["Locations"].split()), counts["Locations"])
        curves, surfaces = iter(bodies["Curves"].split()), iter(bodies["Surfaces"].split())
        self.curves = [None, *(_curve(curves) for _ in range(counts["Curves"]))]
        self.surfaces = [None, *(_surface(surfaces) for _ in range(counts["Surfaces"]))]

        def uses(words: str) -> list[ShapeUse]:
            found = re.findall(r"([-+ie])(\d+)\s+(\d+)", words)
            return [ShapeUse(sense, counts["TShapes"] - int(n), int(at)) for sense, n, at in found]

        self.shapes = [
            Record(
                kind, [line.split() for line in own.split("\n") if line.strip()], flags, uses(of)
            )
            for kind, own, flags, of in _SHAPE.findall(bodies["TShapes"])
        ]
        self.root = uses(bodies["TShapes"].rpartition("*")[2])[0]


def is_all_splines(text: str) -> bool:
    """Such a shape is best not converted: that projects its trimming curves anew, and may fail."""
    brep = BrepText(text)
    return all(each is not None for each in (*brep.curves[1:], *brep.surfaces[1:]))


def _floats(words: Words, count: int) -> Floats:
    return np.array(list(islice(words, count)), float)


def _integers(words: Words, count: int) -> list[int]:
    return list(map(int, islice(words, count)))


def _locations(words: Words, count: int) -> list[Floats]:
    found: list[Floats] = [np.eye(4)]
    for _ in range(count):
        matrix = np.eye(4)
        if next(words) == "1":
            matrix[:3] = _floats(words, 12).reshape(3, 4)
        else:
            while factor := int(next(words)):
                matrix = np.linalg.matrix_power(found[factor], int(next(words))) @ matrix
        found.append(matrix)
    return found


def _curve(words: Words) -> Spline | None:
    kind = int(next(words))
    if kind in (6, 7):
        return _spline(words, 1, is_bezier=kind == 6)
    _floats(words, _CURVE_SIZES[kind])
    inner = _curve(words) if kind in (8, 9) else None
    return inner if kind == 8 else None


def _surface(words: Words) -> Spline | None:
    kind = int(next(words))
    if kind in (8, 9):
        return _spline(words, 2, is_bezier=kind == 8)
    _floats(words, _SURFACE_SIZES[kind])
    if kind in (6, 7):  # swept from a curve
        _curve(words)
    inner = _surface(words) if kind in (10, 11) else None
    return inner if kind == 10 else None


def _spline(words: Words, ways: int, is_bezier: bool) -> Spline:
    is_rational = any(_integers(words, ways))
    periodic = [0] * ways if is_bezier else _integers(words, ways)
    degrees = _integers(words, ways)
    counts = [degree + 1 for degree in degrees] if is_bezier else _integers(words, ways)
    knot_counts = [] if is_bezier else _integers(words, ways)
    values = _floats(words, int(np.prod(counts)) * (3 + is_rational)).reshape(*counts, -1)
    weights = values[..., 3:] if is_rational else np.ones((*counts, 1))
    poles = np.concatenate([values[..., :3] * weights, weights], axis=-1)
    bases = []
    for axis, degree in enumerate(degrees):
        if is_bezier:
            bases.append(SplineBasis(degree, np.repeat([0.0, 1.0], degree + 1)))
            continue
        breaks, repeats = _floats(words, 2 * knot_counts[axis]).reshape(-1, 2).T
        knots = np.repeat(breaks, repeats.astype(int))
        if periodic[axis]:
            more = degree + 1 - int(repeats[0])
            turns, at = np.divmod(np.arange(-more, len(knots) + more), counts[axis])
            knots = np.where(at < repeats[0], breaks[0], knots[at]) + turns * np.ptp(breaks)
            knots[more : len(knots) - more] = np.repeat(breaks, repeats.astype(int))
            poles = poles.take(np.arange(len(knots) - degree - 1), axis, mode="wrap")
        bases.append(SplineBasis(degree, knots))
    return Spline(tuple(bases), poles)


def spline_text(spline: Spline) -> str:
    """The record of a B-spline curve or surface with clamped knots."""
    weights = spline.poles[..., 3:]
    is_rational, ways = bool(np.ptp(weights) > 1e-10 * weights.max()), len(spline.bases)
    values = np.concatenate([spline.poles[..., :3] / weights, weights], axis=-1)
    knots = [np.unique(each.knots, return_counts=True) for each in spline.bases]
    head = [
        7 if ways == 1 else 9,
        *[int(is_rational)] * ways,
        *[0] * ways,
        *(each.degree for each in spline.bases),
        *(each.size for each in spline.bases),
        *(len(breaks) for breaks, _ in knots),
    ]
    numbers = head + values[..., : 3 + is_rational].ravel().tolist()
    for breaks, repeats in knots:
        numbers += [n for pair in zip(breaks.tolist(), repeats.tolist(), strict=True) for n in pair]
    return " ".join(map(repr, numbers))

"""A B-rep carried through a warp. Its topology and its trimming curves stay as they are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from stability_wb.design.reshaping.reshape import Reshaped
from stability_wb.errors import InputError
from stability_wb.formats.brep.text import BrepText, Record, ShapeUse, spline_text
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.easing import eased, greatest_stretch
from stability_wb.geometry.nurbs import Spline, mapped
from stability_wb.model.hull import Hull
from stability_wb.solver.hydrostatics import hydrostatics

USE_A_MESH = "Reshape a mesh of the hull instead, or repair the shape in FreeCAD."
_MISS = 1e-5  # of the hull's length
_WORST_MISS = 50  # times that
_MARGIN = 1.5  # on misses, which are only sampled
_LEAST_TOLERANCE = 1e-7
_AGREEMENT, _DISAGREEMENT = 1e-3, 1e-2
_OPPOSITE = {"+": "-", "-": "+"}


class SplineBody(NamedTuple):
    """text: a BREP whose geometry is all splines. matrix: (4, 4), to ship axes and metres."""

    text: str
    matrix: Floats


def warped_brep(bodies: Sequence[SplineBody], reshaped: Reshaped, per_metre: float) -> str:
    """The text of the reshaped bodies in ship axes, in a unit of which `per_metre` make a metre."""
    writer = _WarpedText(reshaped, per_metre)
    roots = [writer.add(BrepText(body.text), body.matrix) for body in bodies]
    return writer.text(roots)


def checked(reshaped: Reshaped, hull: Hull) -> Reshaped:
    """On `hull`, made from its B-rep or file, if that has the form that met the targets."""
    meant, made = (hydrostatics(each, reshaped.draft) for each in (reshaped.hull, hull))
    volume, cvp = made.volume[0] / meant.volume[0] - 1, made.cvp[0] - meant.cvp[0]
    lcb = (made.lcb[0] - meant.lcb[0]) / hull.mesh.extents[0]
    miss = np.abs([volume, cvp, 2 * lcb]).max()
    text = (
        f"The new surface misses the targets by {100 * volume:+.2f} % in volume, {cvp:+.4f} in CVP "
        f"and {100 * lcb:+.2f} % of the length in LCB."
    )
    if not miss <= _DISAGREEMENT:
        raise InputError(f"{text} {USE_A_MESH}")
    warnings = (*hull.warnings, text) if miss > _AGREEMENT else hull.warnings
    return reshaped.on(replace(hull, name=reshaped.hull.name, warnings=warnings))


@dataclass(eq=False)
class _Shape:
    """A record at one place. A record that is used at several becomes several shapes."""

    record: Record
    matrix: Floats
    children: list[tuple[str, "_Shape"]]
    lines: list[str] = field(default_factory=list)
    tolerance: float = 0.0


class _Fit(NamedTuple):
    matrix: Floats
    number: int
    miss: float


def _same(a: Floats, b: Floats) -> bool:
    return bool(np.abs(a - b).max() <= 1e-9 * np.abs(a[:3]).max())


class _WarpedText:
    def __init__(self, reshaped: Reshaped, per_metre: float) -> None:
        self._warp = eased(reshaped.warp, reshaped.hull.mesh, reshaped.draft)
        self._per_metre = per_metre
        self._gain = per_metre * greatest_stretch(self._warp)
        self._aim = _MISS * per_metre * float(reshaped.hull.mesh.extents.max())
        self._shapes: list[_Shape] = []
        self._curves: list[str] = []
        self._surfaces: list[str] = []
        self._trims: list[str] = []
        self._trim_count = 0

    def add(self, brep: BrepText, matrix: Floats) -> tuple[str, _Shape]:
        self._brep = brep
        first = len(self._shapes)
        self._placed: dict[int, list[_Shape]] = {}
        self._fits: dict[int, list[_Fit]] = {}
        root = self._place(brep.root, matrix)
        for kind, write in (("Fa", self._face), ("Ve", self._vertex), ("Ed", self._edge)):
            for shape in self._shapes[first:]:
                if shape.record.kind == kind:
                    write(shape)
        if brep.trim_count:
            self._trims.append(brep.trims)
        self._trim_count += brep.trim_count
        return root

    def _place(self, use: ShapeUse, outer: Floats) -> tuple[str, _Shape]:
        record, matrix = self._brep.shapes[use.shape], outer @ self._brep.locations[use.location]
        known = self._placed.setdefault(use.shape, [])
        shape = next((each for each in known if _same(each.matrix, matrix)), None)
        if shape is None:
            shape = _Shape(record, matrix, [self._place(each, matrix) for each in record.uses])
            known.append(shape)
            self._shapes.append(shape)
        is_mirrored = record.kind == "Fa" and np.linalg.det(matrix) < 0
        return _OPPOSITE.get(use.sense, use.sense) if is_mirrored else use.sense, shape

    def _moved(self, points: Floats, matrix: Floats) -> Floats:
        return self._per_metre * self._warp(points @ matrix[:3, :3].T + matrix[:3, 3])

    def _located(self, shape: _Shape, location: str) -> Floats:
        return shape.matrix @ self._brep.locations[int(location)]

    def _widened(self, shape: _Shape, tolerance: str) -> float:
        gain = self._gain * float(np.linalg.norm(shape.matrix[:3, :3], 2))
        return max(gain * float(tolerance), _LEAST_TOLERANCE)

    def _fit(self, spline: Spline | None, matrix: Floats, records: list[str]) -> _Fit:
        if spline is None:
            raise InputError(f"A face or edge of the hull cannot become a NURBS. {USE_A_MESH}")
        fit, miss = mapped(spline, lambda points: self._moved(points, matrix), self._aim)
        if not miss <= _WORST_MISS * self._aim:
            raise InputError(
                f"A surface misses the new form by {miss / self._per_metre:.3g} m. Ask for a "
                "smaller change, or reshape a mesh of the hull."
            )
        records.append(spline_text(fit))
        return _Fit(matrix, len(records), miss)

    def _surface(self, shape: _Shape, number: str, location: str) -> _Fit | None:
        matrix = self._located(shape, location)
        return next((f for f in self._fits.get(int(number), ()) if _same(f.matrix, matrix)), None)

    def _face(self, face: _Shape) -> None:
        natural, _, number, location = face.record.lines[0]
        fit = self._surface(face, number, location)
        if fit is None:
            spline = self._brep.surfaces[int(number)]
            fit = self._fit(spline, self._located(face, location), self._surfaces)
            self._fits.setdefault(int(number), []).append(fit)
        face.lines = [f"{natural} {_LEAST_TOLERANCE} {fit.number} 0"]

    def _vertex(self, vertex: _Shape) -> None:
        (tolerance,), point = vertex.record.lines[:2]
        moved = self._moved(np.array(point, float), vertex.matrix)
        vertex.tolerance = self._widened(vertex, tolerance)
        vertex.lines = [" ".join(map(repr, moved.tolist())), "0 0"]

    def _edge(self, edge: _Shape) -> None:
        (tolerance, *flags), *forms = edge.record.lines
        lines, curve_miss, surface_miss = [], 0.0, 0.0
        for form in forms:
            # On a seam, the continuity follows the second trimming curve with no space between.
            kind, *words = re.sub(r"(\d)([CG][\dN])", r"\1 \2", " ".join(form)).split()
            if kind == "1":
                spline = self._brep.curves[int(words[0])]
                fit = self._fit(spline, self._located(edge, words[1]), self._curves)
                lines.append(f"1 {fit.number} 0 {words[2]} {words[3]}")
                curve_miss = fit.miss
            elif kind in ("2", "3") and (on := self._surface(edge, *words[-4:-2])):
                trims = [str(int(w) + self._trim_count) if w.isdigit() else w for w in words[:-4]]
                lines.append(" ".join([kind, *trims, str(on.number), "0", *words[-2:]]))
                surface_miss = max(surface_miss, on.miss)
            elif kind == "4":
                a, b = self._surface(edge, *words[1:3]), self._surface(edge, *words[3:5])
                if a and b:
                    lines.append(f"4 {words[0]} {a.number} 0 {b.number} 0")
        slack = _MARGIN * (curve_miss + surface_miss)
        edge.tolerance = self._widened(edge, tolerance) + slack
        edge.lines = [" ".join(flags), *lines, "0"]
        for _, vertex in edge.children:
            own = self._widened(vertex, vertex.record.lines[0][0])
            vertex.tolerance = max(vertex.tolerance, own + slack, edge.tolerance)

    def text(self, roots: list[tuple[str, _Shape]]) -> str:
        if len(roots) > 1:
            self._shapes.append(_Shape(Record("Co", [], "1100000", []), np.eye(4), roots))
            roots = [("+", self._shapes[-1])]
        numbers = {shape: len(self._shapes) - n for n, shape in enumerate(self._shapes)}

        def uses(children: list[tuple[str, _Shape]]) -> str:
            return "".join(f"{sense}{numbers[child]} 0 " for sense, child in children)

        lines = [
            "DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\nLocations 0",
            f"Curve2ds {self._trim_count}", *self._trims,
            f"Curves {len(self._curves)}", *self._curves,
            "Polygon3D 0\nPolygonOnTriangulations 0",
            f"Surfaces {len(self._surfaces)}", *self._surfaces,
            f"Triangulations 0\n\nTShapes {len(self._shapes)}",
        ]  # fmt: skip
        for shape in self._shapes:
            lines.append(shape.record.kind)
            if shape.tolerance:
                lines.append(repr(shape.tolerance))
            lines += [*shape.lines, "", shape.record.flags, f"{uses(shape.children)}*"]
        return "\n".join([*lines, "", uses(roots), ""])

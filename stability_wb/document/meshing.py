"""From live FreeCAD objects to a hull. The objects are only read, and copies are tessellated."""

import hashlib
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import FreeCAD
import numpy as np
import Part

from stability_wb.document.shape_mesh import tessellated, unplaced_mesh
from stability_wb.errors import InputError
from stability_wb.formats.freecad.fcstd_geometry import parse_bms
from stability_wb.formats.freecad.generated_form import generated_source, generated_values
from stability_wb.formats.freecad.object_tree import (
    MILLIMETRES_TO_METRES,
    chosen_elements,
    placed_parts,
    rigid_move,
)
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import SurfaceError
from stability_wb.model.arrangement.outlined import WIRE_DEFLECTION, joined_lines
from stability_wb.model.hull import Hull
from stability_wb.model.hull_builder import Source, build_hull, placed
from stability_wb.model.raw_geometry import build_surface, rough_mesh
from stability_wb.model.shifting import shifted
from stability_wb.store import Shelf

_Value = TypeVar("_Value")
# Bookkeeping in the text of a shape, which changes when the shape is merely drawn or checked.
_STATUS_FLAGS = re.compile(rb"\n[01]{7}(?=\r?\n)")


# Keys are digests of the geometry itself, so no entry can go out of date.
_tessellations: Shelf[Mesh] = Shelf(1024, size_of=len, most=3_000_000)
_hulls: Shelf[Hull] = Shelf(256, size_of=lambda hull: len(hull.mesh), most=2_000_000)


@dataclass(frozen=True)
class _Part:
    """A private copy of a shape, or the bytes of a mesh, with its way to the global frame.

    particulars: those of a generated hull.
    """

    label: str
    geometry: Any
    digest: bytes
    matrix: Floats
    particulars: dict[str, Any] | None = None


class Snapshot:
    """A copy of the shapes, bodies, links, containers and meshes given. Any thread may use it.

    An entry may also be an object with names of its parts, as (object, ("Face3", "Shell1")).
    """

    def __init__(self, objects: Iterable[Any]) -> None:
        self._parts = _parts(objects)
        self._digest = _digest_of(self._parts)

    @classmethod
    def of_shape(cls, shape: Any) -> "Snapshot":
        """Of a shape that no object holds."""
        made = cls(())
        copy = _unplaced_shape(shape)
        digest = hashlib.sha256(_shape_text(copy)).digest()
        matrix = MILLIMETRES_TO_METRES @ np.reshape(shape.Matrix.A, (4, 4))
        made._parts = [_Part("The shape", copy, digest, matrix)]
        made._digest = _digest_of(made._parts)
        return made

    def shapes(self) -> list[tuple[Any, Floats]]:
        """Each shape with its map to metres in the document's axes; none if any is a mesh."""
        if any(isinstance(part.geometry, bytes) for part in self._parts):
            return []
        return [(part.geometry, part.matrix) for part in _gathered(self._parts)]

    def hull(self, name: str, axes: Axes, half: str) -> Hull:
        """`axes` applies after FreeCAD's millimetres have become metres."""
        hull = _hulls.recall((self._digest, axes, half), lambda: self._built(name, axes, half))
        return hull if hull.name == name else replace(hull, name=name)

    def _built(self, name: str, axes: Axes, half: str) -> Hull:
        """One repair serves every origin on the same centreplane."""
        x, y, z = axes.origin
        if x or z:
            with suppress(SurfaceError):  # it comes again below, with its places in these axes
                return shifted(self.hull(name, replace(axes, origin=(0, y, 0)), half), -x, -z)
        return build_hull(_sources(self._parts), name, axes, half)

    def surface(self, axes: Axes) -> Mesh:
        key = self._digest, axes
        return _tessellations.recall(key, lambda: build_surface(_sources(self._parts), axes))

    def rough(self) -> Mesh:
        """Unrepaired, in the document's axes and in metres."""
        return _tessellations.recall(self._digest, lambda: rough_mesh(_sources(self._parts)))


class LiveMesher:
    """Copies each list of objects once. Make a new one when any of them may have changed."""

    def __init__(self) -> None:
        self._snapshots: dict[Hashable, Snapshot] = {}

    def hull(self, objects: Sequence[Any], name: str, axes: Axes, half: str) -> Callable[[], Hull]:
        return partial(self._snapshot(objects).hull, name, axes, half)

    def surface(self, objects: Sequence[Any], axes: Axes) -> Callable[[], Mesh]:
        return partial(self._snapshot(objects).surface, axes)

    def face_count(self, solid: Any) -> int:
        """0 for an object that has no shape of its own, such as a link."""
        return int(solid.Shape.countElement("Face")) if solid.isDerivedFrom("Part::Feature") else 0

    def lines(self, sketch: Any) -> list[Floats]:
        shape = sketch.Shape
        if shape.isNull() or not shape.Edges:
            return []
        deflection = WIRE_DEFLECTION * shape.BoundBox.DiagonalLength
        edges = (edge.discretize(Deflection=deflection) for edge in shape.Edges)
        return joined_lines([np.array([tuple(point) for point in edge]) for edge in edges])

    def _snapshot(self, objects: Sequence[Any]) -> Snapshot:
        key = tuple((o[0].FullName, o[1]) if isinstance(o, tuple) else o.FullName for o in objects)
        if key not in self._snapshots:
            self._snapshots[key] = Snapshot(objects)
        return self._snapshots[key]


def fingerprint(objects: Iterable[Any]) -> str:
    """A digest of the geometry and global placements. It needs no tessellation and never fails."""
    try:
        return _digest_of(_parts(objects))
    except InputError as error:
        return hashlib.sha256(str(error).encode()).hexdigest()


def _digest_of(parts: list[_Part]) -> str:
    content = b"".join(part.digest + (part.matrix + 0.0).tobytes() for part in parts)
    return hashlib.sha256(content).hexdigest()


def _is_mesh(item: Any) -> bool:
    return bool(item.TypeId.startswith("Mesh::"))


def _has_faces(item: Any) -> bool:
    if _is_mesh(item):
        return bool(item.Mesh.CountFacets)
    shape = getattr(item, "Shape", None)
    return isinstance(shape, Part.Shape) and not shape.isNull() and shape.countElement("Face") > 0


def _parts(objects: Iterable[Any]) -> list[_Part]:
    parts = []
    for part in placed_parts(objects, _has_faces):
        item, outer, elements = part
        # The placement is kept apart from the geometry, so that a move leaves the digest alone.
        if _is_mesh(item):
            own = item.Mesh.Placement.toMatrix()
            geometry = content = unplaced_mesh(item.Mesh)
        else:
            own = item.Shape.Matrix
            geometry = _unplaced_shape(item.Shape)
            if elements:
                geometry = Part.Compound(chosen_elements(part, partial(_elements, geometry)))
            content = _shape_text(geometry)
        matrix = MILLIMETRES_TO_METRES @ outer @ np.reshape(own.A, (4, 4))
        particulars = None if elements else generated_values(item)
        digest = hashlib.sha256(content).digest()
        parts.append(_Part(item.Label, geometry, digest, matrix, particulars))
    return parts


def _shape_text(shape: Any) -> bytes:
    return _STATUS_FLAGS.sub(b"", shape.exportBrepToString().encode())


def _elements(shape: Any, kind: str) -> list[Any]:
    return list(getattr(shape, f"{kind}s"))


def _unplaced_shape(shape: Any) -> Any:
    handle = Part.Shape(shape)
    handle.Placement = FreeCAD.Placement()
    return handle.copy()


def _sources(parts: list[_Part]) -> Iterator[Source]:
    return map(_source, _gathered(parts))


def _gathered(parts: list[_Part]) -> Iterator[_Part]:
    """Surfaces that are drawn at one scale become one part, so that they can be sewn."""
    loose = {}
    for part in parts:
        if isinstance(part.geometry, bytes) or part.geometry.Solids:
            yield part
        else:
            loose[part.digest, part.matrix.tobytes()] = part
    waiting = list(loose.values())
    while waiting:
        first = waiting[0]
        moves = [(part, rigid_move(first.matrix, part.matrix)) for part in waiting[1:]]
        waiting = [part for part, move in moves if move is None]
        yield _joined(first, [(part, move) for part, move in moves if move is not None])


def _joined(first: _Part, others: list[tuple[_Part, Floats]]) -> _Part:
    """others: each with its move into the frame of `first`."""
    if not others:
        return first
    shapes, digest = [first.geometry], hashlib.sha256(first.digest)
    for part, move in others:
        shapes.append(part.geometry.copy())
        shapes[-1].Placement = FreeCAD.Placement(FreeCAD.Matrix(*move.ravel().tolist()))
        digest.update(part.digest + (move.round(9) + 0.0).tobytes())
    label = f"{first.label} with {len(others)} more surfaces"
    return _Part(label, Part.Compound(shapes), digest.digest(), first.matrix)


def _source(part: _Part) -> Source:
    if isinstance(part.geometry, bytes):
        try:
            return parse_bms(part.geometry).transformed(part.matrix)
        except InputError as error:
            raise InputError(f"The mesh {part.label} cannot be used: {error}") from None
    if part.particulars:
        text = part.geometry.exportBrepToString().encode()
        if generated := generated_source(part.particulars, text):
            return placed(generated, part.matrix)

    def tessellate(deflection: float) -> Mesh:
        key = (part.digest, f"{deflection:.6g}")
        return _tessellations.recall(
            key, lambda: tessellated(part.geometry, part.label, deflection)
        )

    return placed(tessellate, part.matrix)

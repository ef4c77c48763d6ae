"""The shapes and meshes that are stored in a FreeCAD document."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.brep.reader import brep_has_faces, brep_shape, kernel_errors
from stability_wb.formats.brep.shapes import compound, edge_points, moved, subshapes, tessellator
from stability_wb.formats.freecad.fcstd import SAVE_AGAIN, Member, StoredDocument, StoredObject
from stability_wb.formats.freecad.generated_form import generated_source, generated_values
from stability_wb.formats.freecad.object_tree import (
    MILLIMETRES_TO_METRES,
    PlacedPart,
    chosen_elements,
    final_objects,
    placed_parts,
    placement_matrix,
    rigid_move,
)
from stability_wb.formats.hull.mesh_file import checked_mesh
from stability_wb.formats.reading import UnreadableError, reading
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.geometry.refinement import ROUGH
from stability_wb.geometry.repair.topology import face_areas
from stability_wb.model.arrangement.outlined import WIRE_DEFLECTION, joined_lines
from stability_wb.model.hull_builder import Source, placed

_BMS_MAGIC = bytes.fromhex("d0c0b0a000000100")
_BMS_COUNTS_AT = 264


def stored_sources(objects: Iterable[StoredObject | tuple[StoredObject, Any]]) -> list[Source]:
    """The geometry of `objects` for `build_hull`: in metres and in the global frame.

    An entry may name faces, as for `placed_parts`.
    """
    sources: list[Source] = []
    loose: dict[tuple[Any, ...], tuple[PlacedPart, Any]] = {}
    for part in placed_parts(objects, _has_faces):
        content = _content(part.item)
        with reading(part.item.Document.path):
            source = _source_without_kernel(part, content)
            if source is None:
                with kernel_errors("BREP"):
                    shape = _shape(part, content)
                    if not subshapes(shape, "SOLID"):
                        loose[content, part.elements, part.matrix.tobytes()] = part, shape
                        continue
                    source = tessellator(shape)
        sources.append(placed(source, MILLIMETRES_TO_METRES @ part.matrix))
    return sources + _sewn_together(list(loose.values()))


def stored_shapes(objects: Iterable[Any]) -> list[tuple[Any, np.ndarray]]:
    """Each shape with its map to metres in the global frame; none if any object is a mesh."""
    parts, shapes = placed_parts(objects, _has_faces), []
    if any(_is_mesh(part.item) for part in parts):
        return []
    for part in parts:
        content = _content(part.item)
        with reading(part.item.Document.path), kernel_errors("BREP"):
            shapes.append((_shape(part, content), MILLIMETRES_TO_METRES @ part.matrix))
    return shapes


def stored_lines(sketch: StoredObject) -> list[np.ndarray]:
    """Points along each wire of a sketch, in millimetres and under its own placement."""
    if b"\nEd\n" not in (content := _content(sketch)).replace(b"\r", b""):
        return []
    with reading(sketch.Document.path), kernel_errors("BREP"):
        return joined_lines(edge_points(brep_shape(content), WIRE_DEFLECTION))


def default_hull_object(document: StoredDocument) -> StoredObject:
    """The only finished body of the document; copies in the same place count as one."""
    candidates = final_objects(document.objects.values(), _has_faces)
    if not candidates:
        raise InputError(f"{document.path} holds no solid or mesh. Save it with the hull in it.")
    if len(candidates) > 1:
        first = _signature(candidates[0])
        slack = 1e-6 * np.abs(first).max()
        if any(np.abs(_signature(other) - first).max() > slack for other in candidates[1:]):
            names = ", ".join(
                item.Name if item.Label == item.Name else f"{item.Name} ({item.Label})"
                for item in candidates
            )
            raise InputError(
                f"{document.path} holds several bodies: {names}. "
                'Say which is the hull with the option "object".'
            )
    return candidates[0]


def parse_bms(content: bytes) -> Mesh:
    """FreeCAD's own binary mesh format."""
    try:
        if not content.startswith(_BMS_MAGIC):
            raise ValueError("not a mesh")
        points, facets = np.frombuffer(content, "<u4", 2, _BMS_COUNTS_AT).tolist()
        vertices = np.frombuffer(content, "<f4", 3 * points, _BMS_COUNTS_AT + 8)
        records = np.frombuffer(content, "<u4", 6 * facets, _BMS_COUNTS_AT + 8 + 12 * points)
    except ValueError:
        raise UnreadableError(f"a mesh in it is damaged. {SAVE_AGAIN}") from None
    return checked_mesh(vertices.reshape(-1, 3), records.reshape(-1, 6)[:, :3])


def _signature(item: StoredObject) -> np.ndarray:
    """Lengths that two copies of a body share."""
    mesh = Mesh.joined(s if isinstance(s, Mesh) else s(ROUGH) for s in stored_sources([item]))
    size = [np.sqrt(face_areas(mesh).sum()), np.cbrt(abs(mesh.volume))]
    return np.concatenate([*mesh.bounds, mesh.centroid, size])


def _is_mesh(item: StoredObject) -> bool:
    return item.TypeId.startswith("Mesh::")


def _content(item: StoredObject) -> bytes:
    member = getattr(item, "Mesh" if _is_mesh(item) else "Shape", None)
    if not isinstance(member, Member):
        return b""
    with reading(item.Document.path):
        if member.name.endswith(".bin"):
            raise UnreadableError(
                "its shapes are in binary form. Set FreeCAD's parameter "
                "Preferences/Document/SaveBinaryBrep to false, and save it again."
            )
        return member.read()


def _has_faces(item: StoredObject) -> bool:
    content = _content(item)
    if _is_mesh(item):
        return any(content[_BMS_COUNTS_AT + 4 : _BMS_COUNTS_AT + 8])
    return brep_has_faces(content)


def _source_without_kernel(part: PlacedPart, content: bytes) -> Source | None:
    """A mesh, box or generated hull, in millimetres and under the object's own placement."""
    item = part.item
    if _is_mesh(item):
        return parse_bms(content).transformed(placement_matrix(item.Placement))
    if item.TypeId == "Part::Box" and not part.elements:
        box = box_mesh((0, 0, 0), (item.Length, item.Width, item.Height))
        return box.transformed(placement_matrix(item.Placement))
    generated = None if part.elements else generated_source(generated_values(item), content)
    return generated and placed(generated, placement_matrix(item.Placement))


def _shape(part: PlacedPart, content: bytes) -> Any:
    """In millimetres, under the object's own placement, which a shape has stored with it."""
    shape = brep_shape(content)
    if not part.elements:
        return shape
    return compound(chosen_elements(part, lambda kind: subshapes(shape, kind.upper())))


def _sewn_together(loose: list[tuple[PlacedPart, Any]]) -> list[Source]:
    """One source for all the surfaces that are drawn at one scale."""
    sources = []
    while loose:
        first, together, others = loose[0][0], [], []
        with reading(first.item.Document.path), kernel_errors("BREP"):
            for part, shape in loose:
                move = np.eye(4) if part is first else rigid_move(first.matrix, part.matrix)
                if move is None:
                    others.append((part, shape))
                else:
                    together.append(shape if part is first else moved(shape, move))
            source = tessellator(compound(together))
        sources.append(placed(source, MILLIMETRES_TO_METRES @ first.matrix))
        loose = others
    return sources

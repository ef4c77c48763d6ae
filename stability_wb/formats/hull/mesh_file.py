"""Mesh files, plain or gzipped. Only geometry is read: no other file is ever opened."""

import io
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from stability_wb.formats.reading import (
    EXPORT_AGAIN,
    UnreadableError,
    file_content,
    format_suffix,
    reading,
)
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.polygons import triangulate_polygon
from stability_wb.geometry.repair.welding import distinct_points
from stability_wb.optional import require
from stability_wb.progress import checkpoint

MAX_TRIANGLES = 10_000_000

_STL_HEADER_BYTES = 84
STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_STL_VERTEX = re.compile(rb"vertex[ \t]+(\S+[ \t]+\S+[ \t]+\S+)")
_STL_SOLID_LINE = re.compile(rb"solid[^\r\n]*")
_TEXT_BLOCK_BYTES = 1 << 22


def read_mesh(path: Path) -> Mesh:
    """The triangles of a file whose extension is in MESH_READERS, in the file's own unit."""
    with reading(path):
        vertices, faces = MESH_READERS[format_suffix(path)](file_content(path))
        return checked_mesh(vertices, faces)


def checked_mesh(vertices: Floats, faces: Integers) -> Mesh:
    """A mesh from what a file holds, or an UnreadableError."""
    if not len(faces):
        raise UnreadableError("it holds no faces. Export the hull as a surface mesh.")
    _limit_triangles(len(faces))
    if not np.isfinite(vertices).all():
        raise UnreadableError(f"a coordinate is not a finite number. {EXPORT_AGAIN}")
    if faces.min() < 0 or faces.max() >= len(vertices):
        raise UnreadableError(f"a face refers to a vertex that is not there. {EXPORT_AGAIN}")
    return Mesh(vertices, faces)


def _limit_triangles(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise UnreadableError(
            f"it has {count:,} triangles and the limit is {MAX_TRIANGLES:,}. "
            "Export it more coarsely."
        )


def _parse_stl(content: bytes) -> tuple[Floats, Integers]:
    # Binary files may start with "solid" too, but only they hold zero bytes.
    is_binary = b"\0" in content[:1024]
    corners = _binary_stl_corners(content) if is_binary else _text_stl_corners(content)
    if not len(corners):
        return corners, np.empty((0, 3), np.int64)
    with np.errstate(invalid="ignore"):
        vertices, index = distinct_points(corners)
    return vertices, index.reshape(-1, 3)


def _binary_stl_corners(content: bytes) -> Floats:
    declared = int.from_bytes(content[80:_STL_HEADER_BYTES], "little")
    present = (len(content) - _STL_HEADER_BYTES) // STL_RECORD.itemsize
    if declared != present:
        raise UnreadableError(
            f"it is cut short or is not an STL file: it announces {declared:,} triangles and has "
            f"room for {max(present, 0):,}. {EXPORT_AGAIN}"
        )
    _limit_triangles(declared)
    records = np.frombuffer(content, STL_RECORD, declared, _STL_HEADER_BYTES)
    return records["corners"].reshape(-1, 3)


def _text_stl_corners(content: bytes) -> Floats:
    if b"solid" not in content[:1024].lower():
        raise UnreadableError("it is not an STL file. Give it the extension of its real format.")
    if not re.search(rb"end ?solid[^\r\n]*[\s\0\x1a]*\Z", content[-4096:].lower()):
        raise UnreadableError(f'it is cut short: it does not end with "endsolid". {EXPORT_AGAIN}')
    _limit_triangles(content.count(b"endfacet"))
    blocks, facets, start = [], 0, 0
    while start < len(content):
        checkpoint(start / len(content), "Reading the mesh")
        end = content.find(b"\n", start + _TEXT_BLOCK_BYTES) + 1 or len(content)
        text = _STL_SOLID_LINE.sub(b"", content[start:end].lower())
        facets += text.count(b"endfacet")
        blocks.append(_numbers(b" ".join(_STL_VERTEX.findall(text)).split()))
        start = end
    coordinates = np.concatenate(blocks)
    if len(coordinates) != 9 * facets:
        raise UnreadableError(f"a facet does not have three vertices. {EXPORT_AGAIN}")
    return coordinates.reshape(-1, 3)


def _numbers(words: list[bytes]) -> Floats:
    try:
        return np.fromiter(map(float, words), np.float64, len(words))
    except ValueError:
        raise UnreadableError(f"a coordinate is not a number. {EXPORT_AGAIN}") from None


def _parse_obj(content: bytes) -> tuple[Floats, Integers]:
    _limit_triangles(content.count(b"\nf "))
    coordinates: list[float] = []
    polygons: list[list[int]] = []
    text = re.sub(rb"\\\r?\n", b" ", content.removeprefix(b"\xef\xbb\xbf"))
    for number, line in enumerate(text.splitlines(), 1):
        if not number % 100_000:
            checkpoint(text="Reading the mesh")
        keyword, *words = line.partition(b"#")[0].split() or [b""]
        try:
            if keyword == b"v":
                x, y, z = words[:3]
                coordinates += float(x), float(y), float(z)
            elif keyword == b"f":
                polygons.append(_obj_polygon(words, len(coordinates) // 3))
        except ValueError:
            raise UnreadableError(
                f"line {number} is cut short or is not OBJ. {EXPORT_AGAIN}"
            ) from None
        if keyword == b"surf":
            raise UnreadableError("it holds free-form surfaces. Export polygons, or use STEP.")
    if not polygons:
        raise UnreadableError("it holds no OBJ faces. Export the hull as a polygon mesh.")
    vertices = np.reshape(coordinates, (-1, 3))
    if not all(0 <= index < len(vertices) for polygon in polygons for index in polygon):
        raise UnreadableError(f"a face refers to a vertex that is not there. {EXPORT_AGAIN}")
    points = vertices.tolist()
    faces = [face for polygon in polygons for face in triangulate_polygon(points, polygon)]
    return vertices, np.array(faces)


def _obj_polygon(words: list[bytes], vertices_so_far: int) -> list[int]:
    numbers = [int(word.partition(b"/")[0]) for word in words]
    if len(numbers) < 3:
        raise ValueError("a face needs three corners")
    return [number + vertices_so_far if number < 0 else number - 1 for number in numbers]


def _parse_ply(content: bytes) -> tuple[Floats, Integers]:
    if declared := re.search(rb"element face (\d{1,18})", content[:4096]):
        _limit_triangles(int(declared[1]))
    ply = require("trimesh.exchange.ply", "Reading PLY")
    geometry = require("trimesh.geometry", "Reading PLY")
    try:
        loaded = ply.load_ply(io.BytesIO(content), fix_texture=False, skip_materials=True)
        faces = geometry.triangulate_quads(loaded.get("faces", []))
        return np.array(loaded["vertices"], np.float64), np.reshape(faces, (-1, 3))
    except Exception as error:  # trimesh reports bad content with any exception at all.
        raise UnreadableError(
            f"it is cut short or is not a PLY file ({error}). {EXPORT_AGAIN}"
        ) from None


MESH_READERS: dict[str, Callable[[bytes], tuple[Floats, Integers]]] = {
    ".stl": _parse_stl,
    ".obj": _parse_obj,
    ".ply": _parse_ply,
}

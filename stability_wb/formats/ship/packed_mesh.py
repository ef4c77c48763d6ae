"""A mesh as one line of text, so that a ship file can hold its own geometry exactly.

Base64 of zlib of: two uint32 counts, float64 vertices, uint32 faces, a byte of skin a face.
All are little-endian.
"""

import base64
import zlib

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.mesh import Mesh

_MAX_BYTES = 1 << 29


def pack(mesh: Mesh) -> str:
    counts = np.array([len(mesh.vertices), len(mesh)], "<u4")
    parts = counts, mesh.vertices.astype("<f8"), mesh.faces.astype("<u4"), mesh.skin.astype("u1")
    return base64.b64encode(zlib.compress(b"".join(part.tobytes() for part in parts))).decode()


def unpack(text: str) -> Mesh:
    try:
        stream = zlib.decompressobj()
        content = stream.decompress(base64.b64decode(text), _MAX_BYTES)
        points, faces = np.frombuffer(content, "<u4", 2).tolist()
        if not stream.eof or len(content) != 8 + 24 * points + 13 * faces:
            raise ValueError("wrong length")
    except (ValueError, TypeError, zlib.error):
        raise InputError("a mesh under [meshes] is damaged. Export the ship again.") from None
    return Mesh(
        np.frombuffer(content, "<f8", 3 * points, 8).reshape(-1, 3),
        np.frombuffer(content, "<u4", 3 * faces, 8 + 24 * points).reshape(-1, 3),
        np.frombuffer(content, "u1", faces, len(content) - faces),
    )

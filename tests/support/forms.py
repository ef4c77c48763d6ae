"""Hulls that are put together from plain bodies, with decks, houses and wings."""

import tempfile
from pathlib import Path

import numpy as np

from stability_wb import load_hull
from stability_wb.geometry.mesh import box_mesh
from support.hulls import prism


def block(x, half_breadth, z, y=0.0):
    return box_mesh((x[0], y - half_breadth, z[0]), (x[1], y + half_breadth, z[1]))


def cambered(length, breadth, depth, camber, bilge=0.0):
    """A prism with a parabolic deck, and a chamfer of `bilge` metres."""
    half = breadth / 2
    deck = [(y, depth + camber * (1 - (y / half) ** 2)) for y in np.linspace(half, -half, 9)]
    turn = [(half - bilge, 0), (half, bilge)] if bilge else [(half, 0)]
    return prism([(0, 0), *turn, *deck, *((-y, z) for y, z in reversed(turn))], length).mesh


def united(*meshes):
    """The hull that a file of these overlapping bodies loads as."""
    lines, count = [], 1
    for mesh in meshes:
        lines += ["v {!r} {!r} {!r}".format(*point) for point in mesh.vertices.tolist()]
        lines += ["f {} {} {}".format(*face + count) for face in mesh.faces]
        count += len(mesh.vertices)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hull.obj")
        path.write_text("\n".join(lines))
        return load_hull(path)

"""Telling a half hull from a whole one, and mirroring it in its centreplane."""

from dataclasses import replace

import numpy as np

from stability_wb.geometry.arrays import Booleans, weighted_quantile
from stability_wb.geometry.repair.findings import Repaired, SurfaceError
from stability_wb.geometry.repair.patchwork import HOLE, Patchwork, free_rim, lengths
from stability_wb.geometry.repair.sheets import open_lines
from stability_wb.geometry.repair.topology import face_areas, with_faces
from stability_wb.geometry.repair.welding import moved_to

HALF_CHOICES = ("auto", "yes", "no")
# All of the breadth of the half.
_ON_PLANE = 1e-3
_STRAY = 0.01
_HALF_SIDING = 0.025


def open_centreplane(work: Patchwork, is_half: bool) -> float | None:
    """The y of the plane that the surface lies against and is open on, if there is one.

    is_half: the user says so. If not, a box that lacks a side is not taken for half a ship.
    """
    lines, onward = open_lines(work)
    (_, low, _), (_, high, _) = work.mesh.bounds
    length, breadth, _ = work.mesh.extents
    if not is_half and breadth > 1.5 * length:
        return None
    for side, far_side in sorted([(low, high), (high, low)], key=lambda pair: abs(pair[0])):
        is_near = (np.abs(lines[:, :, 1] - side) <= _HALF_SIDING * breadth).all(axis=1)
        profile = lines[is_near & (onward[:, 2] < 0.5)]  # Not the sheer line of a whole hull.
        if not len(profile):
            continue
        weights = lengths(profile[:, 1] - profile[:, 0]).clip(0, 0.01 * length)
        plane = weighted_quantile(profile[:, :, 1].mean(axis=1), weights, 0.5)
        span = np.ptp(profile[:, :, 0]) / (length or 1)
        side_view = np.abs(work.area_vectors[:, 1])
        wall = side_view[_faces_on(work, plane)].sum()
        if abs(plane - side) > _STRAY * breadth or wall > 0.25 * (side_view.sum() - wall):
            continue
        # A rim that stops just short of y = 0 leaves room for a stem bar and a keel plate.
        clearance = plane * np.sign(far_side - side)
        if -_ON_PLANE * breadth <= clearance <= _HALF_SIDING * breadth:
            if span >= 0.2:
                return 0.0
        elif span >= 0.9 and (is_half or _looks_like_half(work, far_side)):
            return plane
    return None


def _faces_on(work: Patchwork, plane: float) -> Booleans:
    on_plane = np.abs(work.vertices[:, 1] - plane) <= _ON_PLANE * work.mesh.extents[1]
    return np.asarray(on_plane[work.faces].all(axis=1))


def _looks_like_half(work: Patchwork, far_side: float) -> bool:
    """False for a box that lacks a side, and for a whole hull that lies on its side or across."""
    length, breadth, depth = work.mesh.extents
    flat = work.triangles(_faces_on(work, far_side))[:, :, 0]
    if breadth > 0.75 * length or (flat.size and np.ptp(flat) > 0.9 * length):
        return False
    height = work.areas @ work.vertices[work.faces, 2].mean(axis=1) / work.areas.sum()
    return bool(abs(height - work.mesh.bounds[:, 2].mean()) > 0.002 * depth)


def mirrored(work: Patchwork, plane: float) -> Patchwork:
    """Both halves, joined on y = `plane`, without any wall between them."""
    low, high = work.mesh.bounds[:, 1]
    if min(plane - low, high - plane) > _STRAY * (high - low):
        raise SurfaceError(
            f"It cannot be mirrored, because it lies on both sides of the centreplane "
            f'(y = {low:.4f} to {high:.4f} m). Set half to "no", or correct the origin.'
        )
    offset = (work.vertices[:, 1] - plane) * np.sign(low + high - 2 * plane)
    is_near = offset <= _ON_PLANE * (high - low)
    # Only the rim is drawn to the plane, so that a thin skeg keeps its thickness.
    on_plane = offset <= 1e-6 * (high - low)
    on_plane[work.edges.ends[work.edges.uses != 2]] = True
    faces_across = np.abs(work.area_vectors[:, 1]) > 0.99 * work.areas
    is_wall = faces_across & is_near[work.faces].all(axis=1)
    on_plane[work.faces[is_wall]] = True
    on_plane &= is_near
    vertices = work.vertices.copy()
    vertices[on_plane, 1] = plane
    half = moved_to(work, vertices, work.faces).only(~on_plane[work.faces].all(axis=1))
    if not len(half):
        return half
    if work.edges.unpaired.any() and not on_plane[work.edges.ends[work.edges.unpaired]].any():
        half = _extended_to(half, plane)
    vertices = half.vertices
    on_plane = np.pad(on_plane, (0, len(vertices) - len(on_plane)), constant_values=True)
    images = np.arange(len(vertices)) + len(vertices) * ~on_plane
    reflected = vertices * (1, -1, 1) + (0, 2 * plane, 0)
    both = np.vstack([vertices, reflected])
    patch = half.patch + half.patch.max() + 1
    return half.plus(replace(half, vertices=both, faces=images[half.faces[:, ::-1]], patch=patch))


def _extended_to(half: Patchwork, plane: float) -> Patchwork:
    """With flat strips from a rim that stops just short of the centreplane."""
    rim = free_rim(half)
    offsets = np.abs(half.vertices[rim.ends, 1] - plane).max(axis=1)
    ends = rim.ends[(offsets <= _HALF_SIDING * half.mesh.extents[1]) & (rim.onward[:, 2] < 0.5)]
    patch = np.zeros(len(half.vertices), np.int64)
    patch[rim.ends] = half.patch[rim.face, None]
    corners = np.unique(ends)
    feet = half.vertices[corners] * (1, 0, 1) + (0, plane, 0)
    (a, b), (foot_a, foot_b) = ends.T, len(half.vertices) + np.searchsorted(corners, ends.T)
    faces = np.vstack([np.column_stack([b, a, foot_a]), np.column_stack([b, foot_a, foot_b])])
    half = replace(half, vertices=np.vstack([half.vertices, feet]))
    return half.with_added(faces, patch[faces[:, 0]], HOLE)


def question_closed_half(surface: Repaired) -> Repaired:
    """Refuse to guess about a closed body that may be a half with a wall on the centreplane."""
    mesh = surface.mesh
    low, high = mesh.bounds[:, 1]
    breadth, inner_side = high - low, min(low, high, key=abs)
    if abs(inner_side) > 0.01 * breadth:
        return surface
    on_side = np.abs(mesh.vertices[:, 1] - inner_side) <= 0.001 * breadth
    wall_area = face_areas(with_faces(mesh, on_side[mesh.faces].all(axis=1))).sum()
    if wall_area < 0.01 * mesh.volume / breadth:
        return surface
    # A whole barge that was drawn from its corner is symmetric about its own middle.
    if abs(mesh.centroid[1] - (low + high) / 2) > 2e-4 * breadth:
        raise SurfaceError(
            "It lies to one side of the centreplane with a flat face on it, so it may be half a "
            'hull. Set half to "yes" to mirror it, or to "no" to take it as it is.'
        )
    return surface.warned(
        f"The hull lies to one side of the centreplane (y = {low:.3f} to {high:.3f} m) and was "
        'taken as whole. If it is a half, set half to "yes".'
    )

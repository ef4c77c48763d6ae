"""Deciding what each opening is, and closing those that can be closed with confidence."""

from dataclasses import dataclass, field

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.repair.caps import patch_over, rule_across
from stability_wb.geometry.repair.findings import SurfaceError, describe_region
from stability_wb.geometry.repair.patchwork import (
    DECK,
    HOLE,
    JOINT,
    TRANSOM,
    Patchwork,
    area_vectors,
    cone_volumes,
    dots,
    lengths,
    unit,
)
from stability_wb.geometry.repair.proximity import widest_gap
from stability_wb.geometry.repair.rims import Loop, open_loops
from stability_wb.progress import checkpoint

_SMALL_HOLE = 0.005  # of the area of the body
_SPECK = 1e-5  # Of the area of the surface: a hole this small is small in any body.
_ALL_HOLES = 0.05  # of the area of the surface
_SMALL_END = 0.2  # Of a small hole: a little opening at an end may be a long tip cut off.
_END_ZONE = 0.12  # of the length
_NARROW = 0.03  # of the breadth
_LOWEST_DECK = 0.4  # of the mean height of the deck
_LOPSIDED = 0.002  # of the volume
_MAX_OPENINGS = 20_000

_LARGE = (
    "That is too large to patch, and is neither a deck nor a transom. Close it in the model, or "
    'set half to "yes" if this is half a hull.'
)
_BELOW = 'It opens downward. Close it in the model, or correct "up" if the hull is upside down.'
_BOW = (
    'The bow seems to be missing. Close it in the model, or correct "bow" if that end is the stern.'
)
_UNEVEN = "Part of a side seems to be missing, so the deck cannot be drawn. Close it in the model."


@dataclass
class _Cap:
    """Faces that would close `loop`. fault: why they cannot be trusted, if they cannot.

    ends: -1 if they close the aft end of their body, +1 if the forward end.
    """

    loop: Loop
    faces: Integers
    role: Integers
    fault: str = ""
    ends: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class _SheetSize:
    """The size of the sheet that an opening is in."""

    def __init__(self, work: Patchwork, faces: Integers, speck: float):
        self.triangles = work.vertices[work.faces[faces]]
        corners = self.triangles.reshape(-1, 3)
        self.low, self.high = corners.min(axis=0), corners.max(axis=0)
        self.length, self.breadth, self.depth = self.high - self.low
        self.small = max(_SMALL_HOLE * float(work.areas[faces].sum()), speck)

    def from_end(self, x: Floats, end: int) -> Floats:
        """How far each `x` is from the aft (-1) or forward (+1) end, over the length."""
        return np.asarray((self.high[0] - x if end > 0 else x - self.low[0]) / (self.length or 1))

    def breadth_at(self, end: int) -> float:
        """The greatest breadth in the last hundredth of the length."""
        y = self.triangles[:, :, 1][self.from_end(self.triangles[:, :, 0], end) <= 0.01]
        return float(np.ptp(y))


def close_openings(work: Patchwork) -> tuple[Patchwork, list[str]]:
    """The closed surface and any doubts about it, or a SurfaceError. Faces must point outward."""
    loops = open_loops(work)
    if not loops:
        return work, []
    if len(loops) > _MAX_OPENINGS:
        raise _refusal(loops, "That is too many holes to patch. Export the hull again.")
    members = np.split(np.argsort(work.patch), np.cumsum(np.bincount(work.patch)))
    speck = _SPECK * float(work.areas.sum())
    bodies = {
        patch: _SheetSize(work, members[patch], speck) for patch in {loop.patch for loop in loops}
    }
    caps = [_cap(work, loop, bodies[loop.patch]) for loop in _with_wells(loops, bodies)]
    _question_forward_ends(caps)
    closed = _capped(work, [cap for cap in caps if not cap.fault])
    doubtful = sorted((cap for cap in caps if cap.fault), key=lambda cap: -cap.loop.perimeter)
    for number, cap in enumerate(doubtful):
        if not _is_buried(cap.loop, closed):
            raise _refusal([one.loop for one in doubtful[number:]], cap.fault)
        cap.role[:] = JOINT
    closed = _capped(closed, doubtful)
    if closed.areas[closed.role == HOLE].sum() > _ALL_HOLES * work.areas.sum():
        holes = [cap.loop for cap in caps if (cap.role == HOLE).any()]
        raise _refusal(holes, "Together these holes are too large to patch. Export the hull again.")
    warnings = (text for cap in caps if not cap.fault for text in cap.warnings)
    return closed, list(dict.fromkeys(warnings))


def _capped(work: Patchwork, caps: list[_Cap]) -> Patchwork:
    if not caps:
        return work
    patch = np.repeat([cap.loop.patch for cap in caps], [len(cap.faces) for cap in caps])
    role = np.concatenate([cap.role for cap in caps])
    return work.with_added(np.vstack([cap.faces for cap in caps]), patch, role)


def _with_wells(loops: list[Loop], bodies: dict[int, _SheetSize]) -> list[Loop]:
    """Make the top of a moonpool part of the deck's rim, so that the deck goes round it."""
    plan_areas = [loop.area_vector[2] for loop in loops]
    decks = [i for i, loop in enumerate(loops) if plan_areas[i] > bodies[loop.patch].small]
    joined = dict(enumerate(loops))
    for index, well in enumerate(loops):
        rise = np.cross(well.normals, well.runs)[:, 2].sum()
        if plan_areas[index] >= 0 or rise < well.perimeter / 2:
            continue
        for deck in decks:
            level = loops[deck].points[:, 2].min() - 0.05 * bodies[loops[deck].patch].depth
            if well.points[:, 2].min() >= level and loops[deck].surrounds(well.points[0]):
                joined[deck] = joined[deck].with_island(joined.pop(index))
                break
    return list(joined.values())


def _cap(work: Patchwork, loop: Loop, body: _SheetSize) -> _Cap:
    checkpoint(text="Closing the hull surface")
    outward = loop.area_vector
    size = float(np.linalg.norm(outward))
    x = loop.points[:, 0]
    at_end = min(body.from_end(x, end).min() for end in (-1, 1)) < 0.01
    small = body.small * (_SMALL_END if at_end and abs(outward[0]) > 0.5 * size else 1)
    slit = widest_gap(body.high - body.low) * loop.perimeter / 2
    if size <= max(small, slit):
        faces = patch_over(loop)
        if lengths(area_vectors(work.vertices[faces])).sum() <= max(small, slit):
            return _Cap(loop, faces, np.full(len(faces), HOLE))
    faces, is_notch = rule_across(loop, body.small)
    cap = _Cap(loop, faces, np.where(is_notch, HOLE, DECK))
    _judge(cap, work.vertices[faces], body)
    return cap


def _judge(cap: _Cap, triangles: Floats, body: _SheetSize) -> None:
    """Sort ruled faces into deck, transom and narrow strips, and find fault with any others."""
    vectors = area_vectors(triangles)
    areas, normals = lengths(vectors), unit(vectors)
    x, height = triangles[:, :, 0].mean(axis=1), triangles[:, :, 2] - body.low[2]
    widths = np.ptp(triangles[:, :, 1], axis=1)
    plan = vectors[:, 2].clip(0)
    deck_height = plan @ height.mean(axis=1) / plan.sum() if plan.sum() > body.small else body.depth
    is_low = height.min(axis=1) < 0.75 * deck_height
    # The strip that a stem bar or a keel plate would fill.
    is_strip = (widths <= _NARROW * body.breadth) & (np.abs(normals[:, 1]) < 0.5)
    cap.role[is_strip & (normals[:, 2] < 0.5) & (is_low | (normals[:, 2] < -0.1))] = HOLE
    for end in (-1, 1):
        faces_the_end = end * normals[:, 0] > np.where(is_low, 0.3, 0.7)
        at_end = faces_the_end & (body.from_end(x, end) < _END_ZONE)
        if areas[at_end & (cap.role == DECK)].sum() > _SMALL_END * body.small:
            cap.role[at_end] = TRANSOM
            if is_low[at_end].any():
                _judge_end(cap, triangles[at_end], body, end)
    is_deck = cap.role == DECK
    is_sunk = height.min(axis=1) < _LOWEST_DECK * deck_height
    is_wrong = is_deck & (is_sunk | (normals[:, 2] < -0.5) | (np.abs(normals[:, 1]) > 0.7))
    doubtful_area = areas[is_wrong | (cap.role == HOLE) & ~is_strip].sum()
    if doubtful_area > body.small or areas[is_wrong].sum() > 0.5 * areas.sum():
        upward = unit(vectors.sum(axis=0)[None])[0, 2]
        if upward < -0.7:
            cap.fault = _BELOW
        else:
            cap.fault = _UNEVEN if upward > 0.7 else _LARGE
    elif not cap.fault:
        _judge_tilt(cap, triangles, cap.role != HOLE, body)


def _judge_end(cap: _Cap, triangles: Floats, body: _SheetSize, end: int) -> None:
    """A transom is clear of the keel or nearly as broad as the ship. A cut through a bow is not."""
    corners = triangles.reshape(-1, 3)
    breadth, rise = np.ptp(corners[:, 1]), corners[:, 2].min() - body.low[2]
    is_usual = rise > 0.1 * body.depth or breadth > 0.75 * body.breadth
    cap.ends.append(end)
    if end > 0 and not (is_usual and body.breadth_at(-1) < 0.6 * breadth):
        cap.fault = _BOW
    elif end > 0:
        cap.warnings.append(
            "The open end that was closed as a transom is the forward one. If it is the stern, "
            'correct "bow"; if not, the bow is missing.'
        )
    elif rise <= 0.1 * body.depth:
        cap.warnings.append(
            f"The aft end is open down to the keel at {describe_region(corners)}, and was closed "
            "as a transom. Check that no part of the hull is missing there."
        )


def _judge_tilt(cap: _Cap, triangles: Floats, chosen: Booleans, body: _SheetSize) -> None:
    """Where one side's edge is lower than the other's, the deck cuts a wedge off the hull."""
    ruled = triangles[chosen]
    wedges = area_vectors(ruled)[:, 1] * np.ptp(ruled[:, :, 1], axis=1) / 2
    station = (body.from_end(ruled[:, :, 0].mean(axis=1), -1) * 20).astype(int).clip(0)
    lost = np.abs(np.bincount(station, wedges)).sum()
    apex = cap.loop.points.mean(axis=0)
    if lost <= _LOPSIDED * sum(cone_volumes(t, apex).sum() for t in (body.triangles, triangles)):
        return
    is_flat = np.linalg.norm(cap.loop.area_vector) > 0.999 * lengths(area_vectors(triangles)).sum()
    if body.low[1] < 0 < body.high[1] and not (is_flat and (cap.role == DECK).all()):
        cap.fault = _UNEVEN
    else:
        cap.warnings.append(
            f"The open edge at {describe_region(cap.loop.points)} is higher on one side than on "
            "the other, so the deck slopes across. Check that no part of a side is missing."
        )


def _question_forward_ends(caps: list[_Cap]) -> None:
    """A ship has its transoms at one end. Open at both, it lacks its bow or its middle."""
    if any(-1 in cap.ends for cap in caps):
        for cap in caps:
            if 1 in cap.ends:
                cap.fault = _BOW


def _is_buried(loop: Loop, work: Patchwork) -> bool:
    """Whether the opening lies on or in another body, as the root of a rudder does."""
    others = work.triangles(work.patch != loop.patch)
    probes = loop.lines.mean(axis=1)[:: 1 + len(loop.points) // 12]
    probes += 0.02 * (loop.points.mean(axis=0) - probes)
    probes += widest_gap(work.mesh.extents) * unit(loop.area_vector[None])
    return all(_winding_number(others, probe) > 0.75 for probe in probes)


def _winding_number(triangles: Floats, point: Floats) -> float:
    """The solid angle of the triangles, over that of a sphere (Van Oosterom and Strackee)."""
    checkpoint(text="Closing the hull surface")
    a, b, c = (unit(triangles[:, corner] - point) for corner in range(3))
    halves = np.arctan2(dots(a, np.cross(b, c)), 1 + dots(a, b) + dots(b, c) + dots(c, a))
    return float(halves.sum() / (2 * np.pi))


def _refusal(loops: list[Loop], fault: str) -> SurfaceError:
    region = describe_region(max(loops, key=lambda loop: loop.perimeter).points)
    places = "" if len(loops) == 1 else f"in {len(loops)} places, the largest "
    return SurfaceError(
        f"The surface is not closed: it is open {places}at {region}. {fault}",
        np.concatenate([loop.lines for loop in loops]),
    )

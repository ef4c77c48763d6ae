"""The classical method: trimmed waterlines that touch the margin line."""

import numpy as np

from stability_wb.design.edge_search import find_edges
from stability_wb.design.floodable.strips import STRIPS, edges_of, part
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting import cut, forest_of
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.ship import Ship
from stability_wb.solver.attitude import frames_of
from stability_wb.store import per_mesh

MARGIN = 0.076  # m below the deck at side: SOLAS before 2009, and 46 CFR 171.015
_LEVEL = 72  # waterlines on either side of the level one, and thus its index


class MarginLine:
    """The upright ship, which keeps its displaced `volume` and the x of its centre, `lcb`."""

    def __init__(self, ship: Ship, volume: float, lcb: float, permeabilities: Floats) -> None:
        hull = ship.hull.mesh
        self._volume, self._edges = volume, edges_of(hull) - lcb
        self._lcb, self._width = lcb, hull.extents[0] / STRIPS
        volumes, tapers = _below_tangents(hull, ship.basis.bulkhead_deck_edge.tobytes())
        moments = volumes * (self._edges[:-1, None] + self._width / 2) + tapers * self._width / 6
        self._whole = np.array([volumes.sum(axis=0), moments.sum(axis=0)])
        # By strip and waterline: the flood water aft of it and its moment, then its own terms.
        self._water = np.stack([volumes, moments, volumes, tapers], axis=1)
        self._water *= permeabilities[:, None, None]
        self._water[:, :2] = self._water[:, :2].cumsum(axis=0) - self._water[:, :2]
        self._intact = float(self.reserve(np.zeros(1), np.zeros(1))[0])
        self.cause = "" if self._intact > 0 else "margin line immersed"

    def lengths(self, x: Floats, most: Floats) -> tuple[Floats, list[str]]:
        def margin(rows: Integers, length: Floats) -> Floats:
            return self.reserve(x[rows] - length / 2, x[rows] + length / 2)

        size = STRIPS * self._width
        # It climbs from no length, because a much longer flooding may pass again, with less trim.
        margins = self._intact, -np.inf
        found, _ = find_edges(
            margin, 0, np.inf, 1e-6 * size, margins, stride=size / 5, highest=most
        )
        return found, ["margin line"] * len(x)

    def reserve(self, aft: Floats, forward: Floats) -> Floats:
        """The share by which the volume could grow, about the same centre, with these flooded."""
        water = self._aft_of(np.concatenate([aft, forward]))
        volume, moment = (self._whole + water[: len(aft)] - water[len(aft) :]).transpose(1, 0, 2)
        # From the level waterline, trim towards the end that lacks buoyancy until B is in place.
        by_bow, rows = moment[:, _LEVEL] < 0, np.arange(len(aft))
        noise = 1e-12 * self._volume * self._width
        beyond = np.where(
            by_bow[:, None], moment[:, _LEVEL + 1 :] > noise, moment[:, _LEVEL - 1 :: -1] < -noise
        )
        steps, way = beyond.argmax(axis=1), np.where(by_bow, 1, -1)
        near, found = _LEVEL + way * steps, beyond[rows, steps]
        before, after = moment[rows, near], moment[rows, near + way]
        share = before / np.where(found, before - after, np.inf)
        carried = (1 - share) * volume[rows, near] + share * volume[rows, near + way]
        return np.where(found, carried, 0.0) / self._volume - 1

    def _aft_of(self, x: Floats) -> Floats:
        """Flood water aft of each x, (n, 2, waterlines). Areas are linear within a strip."""
        place = np.clip((x - self._lcb - self._edges[0]) / self._width, 0, STRIPS)
        strip = np.minimum(place.astype(int), STRIPS - 1)
        t, start = place - strip, self._edges[strip]
        terms = np.zeros((len(x), 2, 4))
        terms[:, 0, 0] = terms[:, 1, 1] = 1
        terms[:, 0, 2], terms[:, 0, 3] = t, t * (t - 1)
        terms[:, 1, 2] = t * (start + self._width * t / 2)
        terms[:, 1, 3] = start * t * (t - 1) + self._width * t * t * (2 * t / 3 - 0.5)
        return terms @ self._water[strip]


@per_mesh(2)
def _below_tangents(hull: Mesh, deck: bytes) -> tuple[Floats, Floats]:
    """Volume and taper, each (strips, waterlines). Neither depends on loading or bulkheads.

    The section at the share t of a strip is its volume + taper·(2t - 1), over its width.
    """
    x, _, z = np.frombuffer(deck).reshape(-1, 3).T
    slopes = _slopes(x, z, hull.extents[2] / hull.extents[0])
    pitch = np.arctan(slopes)
    levels = (z - MARGIN - slopes[:, None] * x).min(axis=1) * np.cos(pitch)
    strips = [part(hull, STRIPS, index) for index in range(STRIPS)]
    frames = np.tile(frames_of(0 * pitch, pitch), (STRIPS, 1, 1))
    bodies = np.arange(STRIPS).repeat(len(pitch))
    cuts = cut(forest_of(strips), frames, np.tile(levels, STRIPS), bodies, np.zeros(3))
    volumes = cuts.volume.reshape(STRIPS, -1)
    moments = (cuts.moment * frames[:, :, 0]).sum(axis=1).reshape(STRIPS, -1)
    edges = edges_of(hull)
    middles = (edges[:-1] + edges[1:])[:, None] / 2
    return volumes, 6 * (moments - middles * volumes) / (edges[1] - edges[0])


def _slopes(x: Floats, z: Floats, scale: float) -> Floats:
    """Closest near level. Between each two is the slope at which the point of contact jumps."""
    spread = np.linspace(-1, 1, _LEVEL + 1)
    slopes = scale * np.tan(1.5 * spread * np.sqrt(np.abs(spread)))
    contact = (z - slopes[:, None] * x).argmin(axis=1)
    run, gap = np.diff(x[contact]), np.diff(slopes)
    jumps = np.diff(z[contact]) / np.where(run > 0, run, np.nan)
    inside = np.abs(jumps - slopes[:-1] - gap / 2) < 0.499 * gap
    return np.sort(np.append(slopes, np.where(inside, jumps, slopes[:-1] + gap / 2)))

"""The places in one section that could be the deck at side."""

from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats

# As shares of the hull's overall breadth.
_HAIR = 1e-6
_LOOK_UP = 0.02  # how far above a ledge the side is looked for again
_THICKEST_BULWARK = 0.035
_NARROWEST_WALKWAY = 0.02
_WIDEST_FITTING = 0.06  # a fender or a bilge keel
_BILGE_HEIGHT = 0.15
_TALLEST_FENDER = 0.15
_GUNWALE = 0.05
# A floor lower than this share of the wall round it is that of a well or an open boat.
_LOWEST_BULWARK_FOOT = 0.4


class Ledge(NamedTuple):
    """Where the side stops rising and a surface that faces the sky begins.

    out: from the middle of the hull. set_in: how far inboard the side goes on above, or infinity.
    width: of the surface. rim: `out` and z of the top of the side there, with any bulwark.
    """

    out: float
    z: float
    set_in: float
    width: float
    rim: tuple[float, float]


class HalfSection:
    """A section as seen from one side. Its points are (out, z), with that side positive.

    segments: (k, 2, 3), as `station` gives them. middle: y of the middle of the hull.
    side: +1 for port, -1 for starboard. breadth: the hull's overall, which sets the tolerances.
    """

    def __init__(self, segments: Floats, middle: float, side: int, breadth: float) -> None:
        points = (segments[:, ::side, 1:] - (middle, 0)) * (side, 1)
        runs = points[:, 1] - points[:, 0]
        kept = np.abs(runs).sum(axis=1) > 1e-9 * breadth
        self.starts, self.ends, self._runs = points[kept, 0], points[kept, 1], runs[kept]
        self._breadth, self._hair = breadth, _HAIR * breadth

    def __len__(self) -> int:
        return len(self.starts)

    def reach(self, z: float) -> float:
        """How far out the section goes at a height; minus infinity if it is not there."""
        return float(self._crossings(z).max(initial=-np.inf))

    def _crossings(self, z: float) -> Floats:
        crossing = (self.starts[:, 1] <= z) != (self.ends[:, 1] <= z)
        (out, low), (across, rise) = self.starts[crossing].T, self._runs[crossing].T
        return out + across * (z - low) / rise

    def _is_within(self, out: float, z: float) -> bool:
        return bool((self._crossings(z) > out).sum() % 2)

    def side_at(self, z: float) -> float:
        """As `reach`, but just below, so that a deck at that height is found."""
        return self.reach(z - self._hair)

    def ledges(self) -> list[Ledge]:
        """From the lowest up, without fenders and bilge keels. A ridge stands for a deck."""
        if not len(self):
            return []
        upward = -self._runs[:, 0] > np.abs(self._runs[:, 1]) + 1e-9
        grid = 0.1 * self._hair
        outer, inner = ((p[upward] / grid).round() @ (1, 1j) for p in (self.starts, self.ends))
        first = np.flatnonzero(upward)[~np.isin(outer, inner)]
        found = [ledge for index in first if (ledge := self._ledge(int(index), upward))]
        if not found:
            out, z = self.starts[self.starts[:, 1].argmax()].tolist()
            return [Ledge(out, z, np.inf, 0.0, (out, z))]
        return sorted(found, key=lambda ledge: ledge.z)

    def under_wings(self, low: float, high: float) -> float:
        """How far out the side goes below the first overhang between two heights."""
        out, z = self.ends.T
        is_underside = (self._runs[:, 0] > 2 * np.abs(self._runs[:, 1])) & (z > low) & (z < high)
        for index in np.flatnonzero(is_underside)[z[is_underside].argsort()]:
            inner, foot = self.starts[index]
            if out[index] > self.side_at(foot) + self._hair and inner > 0.275 * self._breadth:
                high = foot
                break
        return max(float(out[z < high - self._hair].max(initial=-np.inf)), self.side_at(high))

    def _ledge(self, index: int, upward: Floats) -> Ledge | None:
        breadth = self._breadth
        (out, z) = self.starts[index].tolist()
        heights, keel = self.starts[:, 1], float(self.starts[:, 1].min())
        near = upward & (heights >= z - self._hair) & (heights <= z + _GUNWALE * breadth)
        width = float((self.starts[near, 0].clip(0) - self.ends[near, 0].clip(0)).sum())
        side = self.reach(z + self._hair)
        if side > out + self._hair:  # something rises outboard of it
            wall = self.starts[self.starts[:, 0] >= out - 0.01 * breadth]
            rim_out, rim_z = wall[wall[:, 1].argmax()].tolist()
            is_bulwark = (
                side - out <= _THICKEST_BULWARK * breadth
                and z - keel >= _LOWEST_BULWARK_FOOT * (rim_z - keel)
                # The deck is open beside it, which a crease in the side is not.
                and not self._is_within(out - _NARROWEST_WALKWAY * breadth, (z + rim_z) / 2)
            )
            return Ledge(side, z, np.inf, width, (rim_out, rim_z)) if is_bulwark else None
        set_in = out - self.reach(z + _LOOK_UP * breadth)
        if set_in <= _WIDEST_FITTING * breadth and self._is_fitting(out, z, set_in):
            return None
        return Ledge(*self._moulded_corner(index, near), set_in, width, (out, z))

    def _is_fitting(self, out: float, z: float, set_in: float) -> bool:
        """Whether a narrow ledge is the top of a bilge keel, or of a fender on the side."""
        keel, top = self.starts[:, 1].min(), self.starts[:, 1].max()
        if z - keel < min(_BILGE_HEIGHT * self._breadth, (top - keel) / 2):
            return True
        foot = z - min(_TALLEST_FENDER * self._breadth, 0.3 * (z - keel))
        underside = self._runs[:, 0] > 0.9 * np.abs(self._runs[:, 1])
        underside &= (self.ends[:, 0] > out - set_in / 2) & (self.ends[:, 1] > foot)
        return bool(
            (underside & (self.ends[:, 1] <= z)).any() and self.reach(foot) < out - set_in / 2
        )

    def _moulded_corner(self, index: int, near: Floats) -> tuple[float, float]:
        """At a rounded gunwale, where deck and side would meet: ICLL 3(5)(b)."""
        out, z = self.starts[index].tolist()
        slopes = np.abs(self._runs[:, 1]) / np.abs(self._runs).sum(axis=1)
        flat = near & (slopes < 0.1) & (self.starts[:, 0] >= out - _GUNWALE * self._breadth)
        if slopes[index] < 0.2 or not flat.any():
            return out, z
        top = float(self.starts[flat, 1][self.starts[flat, 0].argmax()])
        return max(out, self.reach(z - 3 * (top - z))), top

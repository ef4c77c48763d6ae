"""Moves waterplanes up or down to a vertical prismatic coefficient, at constant volume.

After J. Mar. Sci. Eng. 2021, 9, 1416.
"""

from collections.abc import Sequence

import numpy as np

from stability_wb.design.reshaping.laws import reach, shapes
from stability_wb.errors import InputError, NoSolutionError
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.warp import LocalStretch, Shift, Stretch
from stability_wb.model.compartment import Cell
from stability_wb.progress import checkpoint

_ENDS = 0.05  # of the draught, next to the baseline and the waterline, keep their spacing
_BLEND = 0.1  # of the length, over which a protected zone's column joins the rest
_BENDS = 10
_SPARE = 5e-4  # of CVP, so that a rounded limit can still be reached
_ACCURACY = 2e-5


class VerticalShift:
    """A zone that spans the ship's length is a band of waterplanes that keep their spacing.

    A shorter one stays where it is, with all that is under it; the hull over it makes up the
    change of depth.
    """

    def __init__(self, hull: Mesh, draft: float, law: str, zones: Sequence[Cell]) -> None:
        self.hull, self.draft = hull, draft
        aft, forward = hull.bounds[:, 0]
        self._local = [each for each in zones if each.x[0] > aft or each.x[1] < forward]
        kept = [each.z for each in zones if each not in self._local]
        if law == "linear":
            kept += [(0, _ENDS * draft), ((1 - _ENDS) * draft, draft)]
        self._shapes = places, ramp, bump, corners = shapes(0, draft, kept, law)
        bends = np.linspace(0, draft, _BENDS + 1).tolist() if law == "smooth" else corners
        self._planes = tuple((2, z) for z in bends if z > 0)
        cuts = cut_level(hull, places)
        self.volume, self._area = float(cuts.volume[-1]), float(cuts.area[-1])
        self.cvp = self.volume / (self._area * draft)
        areas = np.diff(cuts.volume) / np.diff(places)
        self._by_ramp, self._by_bump = float(areas @ np.diff(ramp)), float(areas @ np.diff(bump))
        self._is_walled = self._by_bump < 1e-4 * self.volume

    def to(self, cvp: float) -> tuple[Shift, Mesh, float]:
        """The shift, the hull that it makes, and the new draught."""
        low, high = self._limits(-self._by_ramp / max(self._by_bump, 1e-300))
        if not low <= cvp <= high:
            raise FoldError(cvp, low, high)
        rise, bump, by_bump = self.draft * (self.cvp / cvp - 1), 0.0, self._by_bump
        excess, area = rise * self._by_ramp, self._area
        for _ in range(25):
            checkpoint()
            wanted = self.volume / (area * cvp) - self.draft
            bump -= (excess + (wanted - rise) * self._by_ramp) / by_bump
            shift = self._shift(rise := wanted, bump)
            mesh = shift.mesh(self.hull)
            cuts = cut_level(mesh, self.draft + rise)
            excess, area = float(cuts.volume[0]) - self.volume, float(cuts.area[0])
            found = self.volume / (area * (self.draft + rise))
            if max(abs(excess) / self.volume, abs(found - cvp)) < _ACCURACY:
                break
        else:
            raise NoSolutionError(f"The shift to a CVP of {cvp:g} did not converge. Protect less.")
        stretches = shift.stretch, *(each.stretch for each in shift.columns)
        if min(reach(each.slopes) for each in stretches) < 0.99:
            raise FoldError(cvp, *self._limits(bump / rise))
        return shift, mesh, self.draft + rise

    def _limits(self, bump_a_rise: float) -> tuple[float, float]:
        if self._is_walled:
            return self.cvp, self.cvp
        places, ramp, bump, _ = self._shapes
        strain = np.diff(ramp + bump_a_rise * bump) / np.diff(places)
        deeper, shallower = reach(1 + strain), reach(1 - strain)
        for zone in self._local:
            shallower = min(shallower, 0.9 * (self.hull.bounds[1, 2] - self._top(zone)))
        least, most = (self.cvp * self.draft / (self.draft + d) for d in (deeper, -shallower))
        return least, min(most, 1.0)

    def _top(self, zone: Cell) -> float:
        return float(np.clip(zone.z[1], 0, self.hull.bounds[1, 2] - 0.05 * self.draft))

    def _shift(self, rise: float, size: float) -> Shift:
        places, ramp, bump, _ = self._shapes
        # A step beyond each end, so that keel and topside keep their shape.
        old = np.concatenate([[-1], places, [self.draft + 1]])
        stretch = Stretch(old, old + np.pad(rise * ramp + size * bump, 1, "edge"))
        columns, planes = [], list(self._planes)
        blend, deck = _BLEND * self.hull.extents[0], self.hull.bounds[1, 2]
        for zone in sorted(self._local, key=self._top):
            top = self._top(zone)
            end = min(max(self.draft, top + 0.4 * self.draft), deck)
            share = np.linspace(0, 1, 41)
            heights = np.concatenate([[top - 1], top + (end - top) * share, [end + 1]])
            eased = np.pad(share * share * (3 - 2 * share), 1, "edge")
            columns.append(LocalStretch(*zone.x, blend, Stretch(heights, heights + rise * eased)))
            planes += [(2, z) for z in np.linspace(top, end, 4).tolist()]
            for edge, outwards in zip(zone.x, (-blend, blend), strict=True):
                planes += [(0, edge + n * outwards / 4) for n in range(5) if np.isfinite(edge)]
        return Shift(2, stretch, tuple(planes), tuple(columns))


class FoldError(InputError):
    """The CVP is out of reach. `reachable`: about the least and the greatest that are not."""

    def __init__(self, cvp: float, low: float, high: float) -> None:
        if high - low <= 2 * _SPARE:
            self.reachable = low, low
            text = f"The CVP of this hull stays at {low:.3f}: its free waterplanes have one area."
        else:
            self.reachable = low + _SPARE, high - _SPARE
            text = "A CVP of {:g} would fold the hull. Choose one from about {:.3f} to {:.3f}."
            text = text.format(cvp, *self.reachable)
        super().__init__(text)

"""Lackenby's shift of sections to a prismatic coefficient and a centre of buoyancy."""

from collections.abc import Sequence

import numpy as np

from stability_wb.design.reshaping.laws import reach, shapes
from stability_wb.errors import InputError, NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip
from stability_wb.geometry.cutting import cut, cut_level, tree_of
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import area_below, station
from stability_wb.geometry.warp import Shift, Stretch
from stability_wb.model.compartment import Cell
from stability_wb.progress import checkpoint

_PARALLEL = 0.998  # of the midship area
_BENDS = 12
_ACCURACY = 2e-5
_FORWARD = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])


class LongitudinalShift:
    """The perpendiculars and the midship section stay. In each half, the parallel body grows by
    half of `parallel_body` metres and the sections beyond it move by a parabola.
    """

    def __init__(
        self, hull: Mesh, draft: float, ends: tuple[float, float], zones: Sequence[Cell]
    ) -> None:
        self.hull, self.draft, self.ends = hull, draft, ends
        self.length, self.midships = ends[1] - ends[0], (ends[0] + ends[1]) / 2
        self._wet = clip(hull, (0, 0, 1), draft)
        self._midship_area = float(area_below(station(hull, self.midships), draft)[0])
        self.cp, self.lcb = self._form_of(hull)
        aft, forward = hull.bounds[:, 0]
        self._kept = [each.x for each in zones if each.x[0] > aft or each.x[1] < forward]
        x = np.linspace(*ends, 201)
        fuller = self._areas(x) >= _PARALLEL * self._midship_area
        reaches = (int(half.cumprod().sum()) for half in (fuller[99:19:-1], fuller[100:180]))
        self.parallel = x[100 - next(reaches)], x[100 + next(reaches)]

    def _form_of(self, hull: Mesh) -> Floats:
        cuts = cut_level(hull, self.draft)
        volume = cuts.volume[0]
        return np.array([volume / (self._midship_area * self.length), cuts.moment[0, 0] / volume])

    def _areas(self, x: Floats) -> Floats:
        """The mean immersed area between each two stations."""
        frames = np.tile(_FORWARD, (len(x), 1, 1))
        return np.diff(cut(tree_of(self._wet), frames, x, origin=np.zeros(3)).volume) / np.diff(x)

    def to(self, cp: float, lcb: float, parallel_body: float) -> tuple[Shift, Mesh]:
        old, fixed, bumps, planes = self._parts(parallel_body / 2)
        # How volume and moment answer each bump, from the curve of areas.
        areas, middles = self._areas(old), (old[1:] + old[:-1]) / 2
        volume = self.cp * self._midship_area * self.length
        strains, moves = np.diff(bumps), (bumps[:, 1:] + bumps[:, :-1]) / 2
        moments = (strains * (middles - self.lcb) + moves * np.diff(old)) @ areas
        answers = np.array([self.cp * strains @ areas, moments]) / volume
        if abs(np.linalg.det(answers)) < 1e-9 * self.length:
            raise InputError(f"The CP of this hull stays at {self.cp:.3f}: an end has no taper.")
        sizes, wanted = np.zeros(2), np.array([cp, lcb])
        miss = (self.cp, self.lcb) - wanted
        for _ in range(25):
            checkpoint()
            sizes -= np.linalg.solve(answers, miss)
            shift = Shift(0, Stretch(old, old + fixed + sizes @ bumps), planes)
            if (share := reach(shift.stretch.slopes)) < 0.3:
                break
            miss = self._form_of(mesh := shift.mesh(self.hull)) - wanted
            if np.abs(miss / (1, self.length)).max() < _ACCURACY:
                break
        else:
            raise NoSolutionError(f"The shift to a CP of {cp:g} did not converge. Ask for less.")
        if share < 1:
            most = (self.cp, self.lcb) + 0.97 * share * (wanted - (self.cp, self.lcb))
            body = (
                f", with {share * parallel_body:+.3g} m of parallel body" if parallel_body else ""
            )
            raise InputError(
                f"That would fold the hull. From CP {self.cp:.3f} and LCB {self.lcb:.2f} m it can "
                f"go this way to about CP {most[0]:.3f} and LCB {most[1]:.2f} m{body}."
            )
        return shift, mesh

    def _parts(self, growth: float) -> tuple[Floats, Floats, Floats, tuple[tuple[int, float], ...]]:
        """Stations; their shift for the parallel body; that for each half's bump; the bends."""
        run = shapes(self.ends[0], self.parallel[0], self._kept, "quadratic")
        entrance = shapes(self.parallel[1], self.ends[1], self._kept, "quadratic")
        if growth and min(self.midships - self.parallel[0], self.parallel[1] - self.midships) <= 0:
            # With none to stretch, a sliver at midships becomes the parallel body.
            sliver = self.length / 2000
            run = shapes(self.ends[0], self.midships - sliver, self._kept, "quadratic")
            entrance = shapes(self.midships + sliver, self.ends[1], self._kept, "quadratic")
        stations = np.concatenate([run.places, [self.midships], entrance.places])
        old = np.unique(stations.round(9))
        ramps = np.concatenate([-run.ramp, [0], 1 - entrance.ramp])
        fixed = growth * np.interp(old, stations, ramps)
        bumps = np.array([np.interp(old, half.places, half.bump) for half in (run, entrance)])
        bends = {
            x
            for half in (run, entrance)
            for x in (*half.corners, *np.linspace(half.places[0], half.places[-1], _BENDS).tolist())
        }
        return old, fixed, bumps, tuple((0, x) for x in sorted(bends))

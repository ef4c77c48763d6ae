"""The generated surface, and the volume it displaces."""

from dataclasses import dataclass

import numpy as np

from stability_wb.geometry.hull_form.splines import Patch

_AROUND = np.linspace(0, 1, 141)
_FINELY_AROUND = np.linspace(0, 1, 501)


@dataclass(frozen=True, eq=False)
class HullSurface:
    """The port side, as patches that share their end sections.

    Straight lines across the ship close it: at the transom, along the deck, and along the lower
    edge, which is on the baseline everywhere but on `stern`.
    """

    stern: Patch
    run: Patch
    parallel: Patch | None
    entrance: Patch

    @property
    def patches(self) -> tuple[Patch, ...]:
        """From aft to forward."""
        return tuple(p for p in (self.stern, self.run, self.parallel, self.entrance) if p)

    @property
    def parallel_length(self) -> float:
        """Length over which the section does not change."""
        return float(self.entrance.poles[0, 0, 0] - self.run.poles[-1, 0, 0])

    def waterplane_inertia(self, draft: float) -> float:
        """Second moment of a level waterplane about the centreline: 2/3 ∫ y³ dx, by trapezoids."""
        inertia = 0.0
        for patch in self.patches:
            columns = patch.points(np.linspace(0, 1, 12 * len(patch.poles)), _FINELY_AROUND)
            x, y = np.array(
                [[np.interp(draft, line[:, 2], line[:, k]) for line in columns] for k in (0, 1)]
            )
            cubes = np.where(columns[:, 0, 2] < draft, y, 0) ** 3
            inertia += float((cubes[1:] + cubes[:-1]) @ np.diff(x)) / 3
        return inertia

    def displacement(self, draft: float) -> tuple[float, float]:
        """Volume below a level waterline, and the x of its centre."""
        volume = moment = 0.0
        for patch in self.patches:
            # Simpson's rule along the ship, two panels to a pole; thin trapezoids up the girth.
            along = np.linspace(0, 1, 4 * len(patch.poles) + 1)
            x, y, z = np.moveaxis(patch.points(along, _AROUND), 2, 0)
            rise = np.diff(z)
            wet = np.diff(np.minimum(z, draft))
            centre = wet / np.where(wet > 0, rise, 1) / 2
            x, y = (values[:, :-1] + centre * np.diff(values) for values in (x, y))
            area = 2 * y * wet
            aft, middle, fore = x[:-1:2], x[1::2], x[2::2]
            pieces = (
                area[:-1:2] * (4 * middle - 3 * aft - fore) / 6,
                area[1::2] * (fore - aft) * 2 / 3,
                area[2::2] * (3 * fore + aft - 4 * middle) / 6,
            )
            volume += float(np.sum(pieces))
            moment += float(np.sum(np.multiply(pieces, (aft, middle, fore))))
        return volume, moment / volume

"""The particulars of a generated hull: their limits and their defaults."""

import math
from dataclasses import dataclass, field
from numbers import Real

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.hull_form.fitting import HullFamily, fit
from stability_wb.geometry.hull_form.meshing import surface_mesh
from stability_wb.geometry.hull_form.midship import Midship
from stability_wb.geometry.hull_form.surface import HullSurface
from stability_wb.geometry.mesh import Mesh


@dataclass(frozen=True)
class HullForm:
    """A single-screw merchant hull with a flat deck, generated from its main particulars.

    The aft perpendicular is at x = 0, the forward one at x = `length`, the keel at z = 0.
    A control that is left as None follows from the block coefficient.

    Parameters
    ----------
    length : float
        Between perpendiculars, m.
    breadth : float
        Moulded, m, from 1/20 to 1/2 of the length.
    depth : float
        Moulded, m, from 1.05 to 6 draughts.
    draft : float
        At which `block_coefficient` and `lcb` hold, m, from 1/12 of the breadth to all of it.
    block_coefficient : float
        CB, with the bulb and the overhang.
    lcb : float
        The centre of buoyancy, in per cent of the length forward of midships.
    bulb : bool
        Whether it has a bulbous bow.
    bilge_radius : float, optional
        Amidships, m.
    parallel_body : float, optional
        The parallel middle body as a share of the length, from 0 to 0.7.
    flare : float, optional
        From 0 for a wall-sided bow to 1 for a strongly flared and raked one.
    transom : float, optional
        Its breadth at the deck over the ship's, from 0.3 to 1.

    Attributes
    ----------
    surface : HullSurface
        The B-spline patches of the port side, m.
    controls : dict of str to float
        `bilge_radius`, `parallel_body`, `flare` and `transom` as built, defaults included.

    Raises
    ------
    InputError
        If the particulars cannot be met. The message gives the range that can.
    """

    length: float
    breadth: float
    depth: float
    draft: float
    block_coefficient: float
    lcb: float = 0.0
    bulb: bool = False
    bilge_radius: float | None = None
    parallel_body: float | None = None
    flare: float | None = None
    transom: float | None = None
    surface: HullSurface = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        self._check()
        object.__setattr__(self, "surface", fit(self._family(), self.block_coefficient, self.lcb))

    @property
    def controls(self) -> dict[str, float]:
        """The four optional controls as built, defaults included."""
        family = self._family()
        return {
            "bilge_radius": family.midship.bilge_radius,
            "parallel_body": self.surface.parallel_length / self.length,
            "flare": family.flare,
            "transom": family.transom,
        }

    def mesh(self, refinement: float = 1.0) -> Mesh:
        """Tessellate the hull.

        Parameters
        ----------
        refinement : float
            From 0.25 to 16. At 2 there are four times the triangles and a quarter of the error.

        Returns
        -------
        Mesh
            Closed; by default within 0.05 % in volume and waterplane inertia at the draught.

        Raises
        ------
        InputError
            If `refinement` is out of range.
        """
        _require("refinement", refinement, 0.25, 16)
        return surface_mesh(self.surface, self.draft, refinement)

    @property
    def _bilge_radius_limits(self) -> tuple[float, float]:
        most = min(0.7 * self.draft, 0.35 * self.breadth)
        return most / 20, most

    def _check(self) -> None:
        for name in "length", "breadth", "depth", "draft":
            _require(name, getattr(self, name), 0.001, 10_000, " m")
        _require("breadth", self.breadth, self.length / 20, self.length / 2, " m for this length")
        _require("draft", self.draft, self.breadth / 12, self.breadth, " m for this breadth")
        _require("depth", self.depth, 1.05 * self.draft, 6 * self.draft, " m for this draft")
        for name in "block_coefficient", "lcb":
            _require_number(name, getattr(self, name))
        for name, low, high, unit in (
            ("bilge_radius", *self._bilge_radius_limits, " m for this breadth and draft"),
            ("parallel_body", 0, 0.7, " of the length"),
            ("flare", 0, 1, ""),
            ("transom", 0.3, 1, " of the breadth"),
        ):
            if getattr(self, name) is not None:
                _require(name, getattr(self, name), low, high, unit)

    def _family(self) -> HullFamily:
        def chosen(given: float | None, fine: float, full: float) -> float:
            usual = np.interp(self.block_coefficient, (0.62, 0.82), (fine, full))
            return float(usual if given is None else given)

        radius = self._usual_bilge_radius() if self.bilge_radius is None else self.bilge_radius
        # A sliver of parallel body would be a face too narrow for a CAD kernel.
        parallel = None if self.parallel_body is None else round(self.parallel_body, 4)
        return HullFamily(
            Midship(self.breadth, self.depth, self.draft, radius),
            self.length,
            bool(self.bulb),
            flare=chosen(self.flare, 0.9, 0.35),
            transom=chosen(self.transom, 0.96, 0.68),
            parallel_body=parallel,
        )

    def _usual_bilge_radius(self) -> float:
        """From the midship coefficient usual for the block coefficient, 1 / (1 + (1 - CB)^3.5)."""
        slenderness = (1 - min(max(self.block_coefficient, 0.55), 0.78)) ** 3.5
        lost_area = slenderness / (1 + slenderness) * self.breadth * self.draft
        # Two quarter circles of radius r take (2 - π/2) r² from the rectangle.
        return float(np.clip(math.sqrt(lost_area / (2 - math.pi / 2)), *self._bilge_radius_limits))


def _require_number(name: str, value: object) -> None:
    if not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")


def _require(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    _require_number(name, value)
    # The slack admits the limits as they are printed.
    if not low * (1 - 1e-5) <= value <= high * (1 + 1e-5):
        raise InputError(f"{name} is {value:g}. It can be {low:g} to {high:g}{unit}.")

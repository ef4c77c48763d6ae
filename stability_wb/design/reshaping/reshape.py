"""A new hull from an old one: scaled, then shifted lengthwise, then shifted vertically."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from stability_wb.design.reshaping.carrying import WEIGHT_RULES, carried
from stability_wb.design.reshaping.longitudinal import LongitudinalShift
from stability_wb.design.reshaping.vertical import VerticalShift
from stability_wb.errors import InputError
from stability_wb.geometry.repair import Repair
from stability_wb.geometry.warp import Shift, Stretch, Warp
from stability_wb.model import checks
from stability_wb.model.basis import has_invented_deck
from stability_wb.model.compartment import Cell
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.solver.hydrostatics import hydrostatics

LAWS = ("linear", "smooth")
_SAME = 1e-7
_PARENT_DECK = Repair("deck", "Closed the deck of the parent hull.")
_NUMBERS = ("draft", "length", "breadth", "new_draft", "cp", "cvp", "lcb", "parallel_body")


@dataclass(frozen=True, kw_only=True)
class Reshaping:
    """What to make of a hull. What is None stays as it is.

    Parameters
    ----------
    draft : float, optional
        At which the targets hold, in m; by default the design draught.
    length, breadth, new_draft : float, optional
        Scale to these, in m.
    cp : float, optional
        The prismatic coefficient.
    lcb : float, optional
        The x of the centre of buoyancy after scaling, in m.
    parallel_body : float
        The length to add to it, in m.
    cvp : float, optional
        The vertical prismatic coefficient.
    law : str
        How waterplanes move to it: "linear" or "smooth".
    protected : tuple of Cell
        Boxes that keep their shape in the shifts.
    weights : mapping of str to str
        By the name of a weight, what its height follows: "depth" (the default), "deck", "fixed" or
        "hull".

    Raises
    ------
    InputError
        If a number is out of range, or a law or rule is unknown.
    """

    draft: float | None = None
    length: float | None = None
    breadth: float | None = None
    new_draft: float | None = None
    cp: float | None = None
    lcb: float | None = None
    parallel_body: float = 0.0
    cvp: float | None = None
    law: str = "linear"
    protected: tuple[Cell, ...] = ()
    weights: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for name in _NUMBERS:
            check = checks.finite if name in ("lcb", "parallel_body") else checks.positive
            if getattr(self, name) is not None:
                checks.store(self, name, check(getattr(self, name), f"'{name}'"))
        checks.store(self, "law", checks.one_of(LAWS, self.law, "shift law"))
        checks.store(self, "protected", tuple(self.protected))
        rules = {k: checks.one_of(WEIGHT_RULES, v, "weight rule") for k, v in self.weights.items()}
        checks.store(self, "weights", rules)


@dataclass(frozen=True, eq=False)
class Reshaped:
    """A new hull, and how it was made.

    Attributes
    ----------
    parent : Ship
        The ship as it was.
    parent_draft : float
        At which the parent was measured, in m.
    reshaping : Reshaping
        What was asked for.
    warp : Warp
        Takes a point of the parent to the new hull.
    hull : Hull
        The new hull.
    draft : float
        At which it floats as the parent did at `parent_draft`, in m.
    ship : Ship
        On the new hull, with its arrangement and loading carried over.
    """

    parent: Ship
    parent_draft: float
    reshaping: Reshaping
    warp: Warp
    hull: Hull
    draft: float

    @cached_property
    def ship(self) -> Ship:
        """With its arrangement and loading carried over."""
        return carried(self.parent, self.hull, self.warp, self.reshaping.weights)

    def on(self, hull: Hull) -> "Reshaped":
        """Take the same hull from another source, such as its B-rep.

        Parameters
        ----------
        hull : Hull
            In place of the warped mesh.

        Returns
        -------
        Reshaped
            A copy with that hull.
        """
        return replace(self, hull=hull)


def reshape(model: Hull | Ship, reshaping: Reshaping) -> Reshaped:
    """Scale a hull, then shift its sections by Lackenby's method, then its waterplanes.

    Parameters
    ----------
    model : Hull or Ship
        The hull, or the ship with its particulars.
    reshaping : Reshaping
        The targets.

    Returns
    -------
    Reshaped
        The new hull, and the ship on it.

    Raises
    ------
    InputError
        If there is no draught to reshape at, or a target would fold the hull. The message then
        gives the range that can be reached.
    NoSolutionError
        If a shift does not converge.
    """
    ship, asked = as_ship(model), reshaping
    parent_draft = asked.draft or ship.design_draft
    if parent_draft is None:
        raise InputError(f"Give the draught at which to reshape {ship.name}: it has no design one.")
    if not hydrostatics(ship, parent_draft).waterplane_area[0] > 0:
        raise InputError(
            f"{ship.name} has no waterplane at {parent_draft:g} m. Change the draught."
        )
    weights = [*(each for c in ship.conditions for each in c.weights), *ship.lightship]
    names = {each.name: each for each in weights}
    rules = {checks.named(names, name, "weight").name: rule for name, rule in asked.weights.items()}
    ends = ship.ends if ship.perpendiculars else replace(ship, design_draft=parent_draft).ends
    shifts = _scalings(asked, ends, ship.breadth, parent_draft)
    mesh, draft = Warp(shifts).mesh(ship.hull.mesh), asked.new_draft or parent_draft

    def zones() -> list[Cell]:
        warp = Warp(shifts)
        return [
            Cell(
                x=(warp.along(0, x[0]), warp.along(0, x[1])),
                z=(warp.along(2, z[0]), warp.along(2, z[1])),
            )
            for x, z in ((each.x, each.z) for each in asked.protected)
        ]

    if asked.cp is not None or asked.lcb is not None or asked.parallel_body:
        along = LongitudinalShift(mesh, draft, (ends[0], Warp(shifts).along(0, ends[1])), zones())
        cp = asked.cp or along.cp
        lcb = along.lcb if asked.lcb is None else asked.lcb
        if max(abs(cp - along.cp), abs(lcb - along.lcb), abs(asked.parallel_body)) > _SAME:
            shift, mesh = along.to(cp, lcb, asked.parallel_body)
            shifts.append(shift)
    if asked.cvp is not None:
        upward = VerticalShift(mesh, draft, asked.law, zones())
        if abs(asked.cvp - upward.cvp) > _SAME:
            shift, mesh, draft = upward.to(asked.cvp)
            shifts.append(shift)
    hull = ship.hull
    if shifts:
        # The places that repairs name have moved, but an added deck is still not known to be there.
        repairs = (_PARENT_DECK,) if has_invented_deck(hull) else ()
        hull = replace(hull, mesh=mesh, form=None, repairs=repairs)
    return Reshaped(ship, parent_draft, replace(asked, weights=rules), Warp(shifts), hull, draft)


def _scalings(
    asked: Reshaping, ends: tuple[float, float], breadth: float, draft: float
) -> list[Shift]:
    """About the aft perpendicular, the centreplane and the baseline."""
    sizes = (asked.length, ends[1] - ends[0]), (asked.breadth, breadth), (asked.new_draft, draft)
    return [
        Shift(axis, Stretch(np.array([0, old]) + origin, np.array([0, new]) + origin))
        for axis, ((new, old), origin) in enumerate(zip(sizes, (ends[0], 0, 0), strict=True))
        if new is not None and abs(new - old) > _SAME
    ]

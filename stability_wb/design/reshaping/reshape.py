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


@dataclass(frozen=True, kw_only=True)
class Reshaping:
    """What to make of a hull. What is None stays as it is.

    draft: at which the targets hold; by default the design draught.
    length, breadth, new_draft: scale to these. cp, lcb: the prismatic coefficient, and x of the
    centre of buoyancy after scaling. parallel_body: metres to add to it. cvp, law: the vertical
    prismatic coefficient, and how waterplanes move to it. protected: boxes that keep their shape
    in the shifts. weights: 'depth', 'deck', 'fixed' or 'hull' by the name of a weight.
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
        for name in (
            "draft",
            "length",
            "breadth",
            "new_draft",
            "cp",
            "cvp",
            "lcb",
            "parallel_body",
        ):
            check = checks.finite if name in ("lcb", "parallel_body") else checks.positive
            if getattr(self, name) is not None:
                checks.store(self, name, check(getattr(self, name), f"'{name}'"))
        checks.store(self, "law", checks.one_of(LAWS, self.law, "shift law"))
        checks.store(self, "protected", tuple(self.protected))
        rules = {k: checks.one_of(WEIGHT_RULES, v, "weight rule") for k, v in self.weights.items()}
        checks.store(self, "weights", rules)


@dataclass(frozen=True, eq=False)
class Reshaped:
    """The new `hull`, which floats at `draft` as the `parent` did at `parent_draft`."""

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
        """With the same hull from another source, such as its B-rep."""
        return replace(self, hull=hull)


def reshape(model: Hull | Ship, reshaping: Reshaping) -> Reshaped:
    """Raises an InputError, with the range that can be reached, if a target would fold the hull."""
    ship, asked = as_ship(model), reshaping
    parent_draft = asked.draft or ship.design_draft
    if parent_draft is None:
        raise InputError(f"Give the draught at which to reshape {ship.name}: it has no design one.")
    if not hydrostatics(ship, parent_draft).waterplane_area[0] > 0:
        raise InputError(
            f"{ship.name} has no waterplane at {parent_draft:g} m. Change the draught."
        )
    names = {w.name: w for c in ship.conditions for w in c.weights} | {
        w.name: w for w in ship.lightship
    }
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
        cp, lcb = asked.cp or along.cp, along.lcb if asked.lcb is None else asked.lcb
        if max(abs(cp - along.cp), abs(lcb - along.lcb), abs(asked.parallel_body)) > _SAME:
            shift, mesh = along.to(cp, lcb, asked.parallel_body)
            shifts.append(shift)
    if asked.cvp is not None:
        upward = VerticalShift(mesh, draft, asked.law, zones())
        if abs(asked.cvp - upward.cvp) > _SAME:
            shift, mesh, draft = upward.to(asked.cvp)
            shifts.append(shift)
    # The places that repairs name have moved, but an added deck is still not known to be there.
    added = [Repair("deck", "Closed the deck of the parent hull.")] * has_invented_deck(ship.hull)
    hull = replace(ship.hull, mesh=mesh, form=None, repairs=tuple(added)) if shifts else ship.hull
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

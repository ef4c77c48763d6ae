"""Makes the variants of a parent: Lackenby's shifts, then scaling."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from stability_wb.design.reshaping.carrying import carried
from stability_wb.design.reshaping.longitudinal import LongitudinalShift
from stability_wb.design.reshaping.vertical import FoldError, VerticalShift
from stability_wb.errors import InputError, NoSolutionError
from stability_wb.geometry.arrays import as_point
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.warp import Shift, Stretch, Warp
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship

_SAME = 1e-7
_CVP_ACCURACY = 2e-4


def parameters_of(ship: Ship) -> dict[str, float]:
    """All but KG/T, measured on the mesh at the design draught."""
    draft = ship.design_draft
    assert draft is not None
    wet = cut_level(ship.hull.mesh, draft)
    volume = float(wet.volume[0])
    return {
        "cb": volume / (ship.length * ship.basis.breadth * draft),
        "lcb": 100 * (float(wet.moment[0, 0]) / volume - ship.midships) / ship.length,
        "l_b": ship.length / ship.basis.breadth,
        "b_t": ship.basis.breadth / draft,
        "d_t": ship.basis.depth / draft,
        "length": ship.length,
        "cvp": _cvp(ship.hull.mesh, draft),
    }


def _cvp(mesh: Mesh, draft: float) -> float:
    wet = cut_level(mesh, draft)
    return float(wet.volume[0] / (wet.area[0] * draft))


class Family:
    """The variants of one parent. generate: make each hull anew from the parent's form."""

    def __init__(self, parent: Ship, generate: bool = False) -> None:
        assert parent.design_draft is not None
        self._draft, self._depth = parent.design_draft, parent.basis.depth
        if self._depth <= self._draft * (1 + _SAME):
            raise InputError(f"{parent.name} has no freeboard. Lower its design draught.")
        self._parent = replace(parent, perpendiculars=parent.ends, depth=self._depth)
        self._generate = generate
        self.own = parameters_of(parent)

    def member(self, values: Mapping[str, float]) -> Ship:
        """With these parameters, and otherwise the parent's. Its one condition floats it upright
        at the design draught on even keel.
        """
        wanted = self.own | dict(values)
        length = wanted["length"]
        breadth = length / wanted["l_b"]
        draft = breadth / wanted["b_t"]
        depth = draft * wanted["d_t"]
        if self._generate:
            hull = self._generated(length, breadth, depth, draft, wanted)
            shifts = self._scaling(Warp(), length, breadth, draft, depth)
        else:
            shifts, mesh = self._shifted(wanted["cb"], wanted["lcb"], values.get("cvp"))
            scaling = self._scaling(Warp(shifts), length, breadth, draft, depth)
            shifts, mesh = shifts + scaling, Warp(scaling).mesh(mesh)
            hull = replace(self._parent.hull, mesh=mesh, form=None, repairs=())
        ship = carried(self._parent, hull, Warp(shifts), {})
        wet = cut_level(hull.mesh, draft)
        x, y, _ = wet.moment[0] / wet.volume[0]
        cog = as_point((x, y, wanted["kg_t"] * draft))
        weight = Weight("Ship", wet.volume[0] * ship.density, cog)
        return replace(ship, conditions=(Condition("Design draught", (weight,)),))

    @cached_property
    def _lengthwise(self) -> LongitudinalShift:
        return LongitudinalShift(self._parent.hull.mesh, self._draft, self._parent.ends, ())

    def _shifted(self, cb: float, lcb: float, cvp: float | None) -> tuple[list[Shift], Mesh]:
        """Scaling changes no coefficient, so the shifts come first, on the one parent mesh."""
        parent, x = self._parent, self._parent.midships + lcb / 100 * self._parent.length
        if cvp is None:
            if max(abs(cb - self.own["cb"]), abs(lcb - self.own["lcb"])) < _SAME:
                return [], parent.hull.mesh
            shift, mesh = self._lengthwise.to(self._lengthwise.cp * cb / self.own["cb"], x, 0.0)
            return [shift], mesh
        # Each shift disturbs the other's coefficient, so the vertical one is aimed off.
        upward, aim, tried = VerticalShift(parent.hull.mesh, self._draft, "linear", ()), cvp, None
        for _ in range(12):
            try:
                first, mesh, draft = upward.to(aim)
            except FoldError:
                break
            along = LongitudinalShift(mesh, draft, parent.ends, ())
            volume = cb * parent.length * mesh.extents[1] * draft
            second, mesh = along.to(along.cp * volume / cut_level(mesh, draft).volume[0], x, 0.0)
            miss = _cvp(mesh, draft) - cvp
            if abs(miss) < _CVP_ACCURACY:
                return [first, second], mesh
            slope = (miss - tried[1]) / (aim - tried[0]) if tried else 1.0
            tried, aim = (aim, miss), aim - miss / max(slope, 0.2)
        raise NoSolutionError(
            f"No shift was found that gives both CB {cb:g} and CVP {cvp:g}. The parent has "
            f"{self.own['cb']:.3f} and {self.own['cvp']:.3f}; ask for a CVP that follows CB closer."
        )

    def _scaling(
        self, shifted: Warp, length: float, breadth: float, draft: float, depth: float
    ) -> list[Shift]:
        """The topsides are stretched apart from the body below the waterline."""
        parent, old = self._parent, [shifted.along(2, z) for z in (self._draft, self._depth)]
        heights = Stretch(np.array([0, *old]), np.array([0, draft, depth]))
        return [
            Shift(0, Stretch(np.array(parent.ends), parent.ends[0] + np.array([0, length]))),
            Shift(1, Stretch(np.array([0, parent.breadth]), np.array([0, breadth]))),
            Shift(2, heights, ((2, old[0]),)),
        ]

    def _generated(
        self, length: float, breadth: float, depth: float, draft: float, wanted: Mapping[str, float]
    ) -> Hull:
        old = self._parent.hull.form
        assert old is not None
        form = replace(
            old,
            length=length,
            breadth=breadth,
            depth=depth,
            draft=draft,
            block_coefficient=wanted["cb"],
            lcb=wanted["lcb"],
            bilge_radius=old.bilge_radius and old.bilge_radius * draft / old.draft,
        )
        return Hull(form.mesh(), self._parent.hull.name, form=form)

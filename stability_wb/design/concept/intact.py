"""The IS Code applied to an estimated GZ curve."""

import math
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.design.concept.assumptions import Assumptions
from stability_wb.design.concept.metamodel import GzByAngle, GzPolynomial
from stability_wb.design.concept.parameters import Design
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import SEA_WATER, Ship
from stability_wb.rules import is_code, weather
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.righting import RightingCurve

_REQUIREMENTS = (
    is_code.AREA_0_30, is_code.AREA_0_40, is_code.AREA_30_40, is_code.GZ_30, is_code.PEAK_ANGLE,
    is_code.GM, weather.STEADY_HEEL, weather.AREAS,
)  # fmt: skip


def righting_curve(gz: GzByAngle | GzPolynomial, coded: Floats, design: Design) -> RightingCurve:
    """To both sides. Levers by angle are joined by a cubic spline."""
    values = design.scale(gz.scale) * np.array([surface(coded) for surface in gz.surfaces])
    if isinstance(gz, GzByAngle):
        from scipy.interpolate import CubicSpline  # slow to import

        heel, levers = _both_sides(np.array([0, *gz.heels]), -1), _both_sides([0, *values], -1)
        return RightingCurve(
            heel, levers, CubicSpline(np.radians(heel), levers)(np.radians(heel), 1)
        )
    polynomial, heel = np.polynomial.Polynomial([0, *values]), np.linspace(0, gz.last_heel, 101)
    slope = np.degrees(polynomial.deriv()(heel))
    return RightingCurve(
        _both_sides(heel, -1), _both_sides(polynomial(heel), -1), _both_sides(slope, 1)
    )


def _both_sides(values: Floats | list[float], sign: int) -> Floats:
    return np.append(sign * np.asarray(values)[:0:-1], values)


@dataclass(frozen=True, eq=False)
class EstimatedHeeling(Heeling):
    """What the rules see of a concept: the estimates, on a box of its main dimensions.

    The box gives only the waterline's length and the windage.
    """

    design: Design
    assumptions: Assumptions
    estimated_curve: RightingCurve
    estimated_gm: float

    @classmethod
    def of(
        cls, design: Design, assumptions: Assumptions, curve: RightingCurve, gm: float
    ) -> "EstimatedHeeling":
        length, half = design.length, design.breadth / 2
        box = Hull(box_mesh((0, -half, 0), (length, half, design.depth)), "The concept")
        weight = Weight("Box", SEA_WATER * design.volume / design.cb, (length / 2, 0, 0))
        afloat = Condition("Design draught", (weight,), inputs=wind_inputs(assumptions))
        ship = Ship(box, inputs={"bilge": "round", "moulded_breadth": design.breadth})
        return cls(LoadedShip(ship, afloat), 1, design, assumptions, curve, gm)

    @property
    def curve(self) -> RightingCurve:
        return self.estimated_curve

    @property
    def gm(self) -> float:
        return self.estimated_gm

    @property
    def mass(self) -> float:
        return SEA_WATER * self.design.volume

    @property
    def kg(self) -> float:
        return self.design.kg

    @property
    def deck_edge_angle(self) -> float:
        """Of a wall-sided section."""
        design = self.design
        return math.degrees(math.atan2(design.depth - design.draft, design.breadth / 2))

    @property
    def _flooding(self) -> tuple[float, str] | None:
        angle = self.assumptions.flooding_angle
        return None if angle is None else (angle, "The assumed opening")

    def cut_short(self, heel: float) -> str:
        return f"The model's GZ ends at {self.curve.last:g}°." if self.curve.last < heel else ""

    @property
    def peak_note(self) -> str:
        return self.flooding_note(self.curve.last) or self.cut_short(self.peak[0] + 1e-6)


def wind_inputs(assumptions: Assumptions) -> dict[str, float | None]:
    return {"wind_area": assumptions.wind_area, "wind_lever": assumptions.wind_lever}


def intact_criteria(heeling: EstimatedHeeling | None) -> tuple[Criterion, ...]:
    """The general and the weather criteria. One that needs more of GZ is not evaluated."""
    if heeling is None:
        return tuple(each.not_evaluated("a model with GZ") for each in _REQUIREMENTS)
    found = [*is_code.general(heeling), *weather.weather(heeling)]
    stop, last = heeling.until_flooding(40), heeling.curve.last
    needed = 30, stop, stop, 30, 25, 0, 16, heeling.until_flooding(50)
    criteria = []
    for requirement, criterion, heel in zip(_REQUIREMENTS, found, needed, strict=True):
        if heel > last:
            criterion = requirement.not_evaluated(f"a model with GZ up to {heel:g}°")
        elif _beyond_the_curve(heeling, criterion):
            criterion = requirement.not_evaluated(f"a model with GZ beyond {last:g}°")
        criteria.append(replace(criterion, recalled=requirement.recalled))
    return tuple(criteria)


def _beyond_the_curve(heeling: EstimatedHeeling, criterion: Criterion) -> bool:
    """Whether a failure comes only from where the model's curve ends."""
    if criterion.verdict != Verdict.FAIL:
        return False
    if criterion.id == is_code.GZ_30.id:
        return heeling.peak[0] >= heeling.curve.last
    windward = criterion.details.get("from", 0.0)
    return criterion.id == weather.AREAS.id and windward < heeling.curve.first

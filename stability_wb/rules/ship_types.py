"""2008 IS Code: the criteria for particular types of ship, in parts A 3 and B 2."""

import math
from dataclasses import replace

import numpy as np

from stability_wb.geometry.mesh import Mesh
from stability_wb.model.basis import Source
from stability_wb.model.hull import Hull
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.rules import is_code, weather
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.store import per_mesh

_PERSON = 0.075  # t: IS Code A 3.1.1
_LEVER = "Lever {:.3f m}."


def heel_criterion(
    requirement: Requirement, heel: float | None, limit: float, note: str = ""
) -> Criterion:
    if heel is None:
        return requirement.failed(limit, "The heeling moment capsizes it.")
    return requirement.judge(heel, limit, note)


CROWDING = Requirement(
    "passenger/crowding", "IS Code A 3.1", "Heel from crowding", "°", at_most=True
)
TURNING = Requirement(
    "passenger/turning", "IS Code A 3.1", "Heel in a turn", "°", at_most=True, recalled=True
)


def passenger(heeling: Heeling) -> list[Criterion]:
    persons, shift = heeling.given("passengers"), heeling.given("crowd_lever")
    crowding = CROWDING.not_evaluated("the condition's passengers and crowd_lever")
    if persons is not None and (shift is not None or persons == 0):
        lever = _PERSON * persons * (shift or 0.0) / heeling.mass
        crowding = heel_criterion(CROWDING, heeling.heel_under(lever), 10, Measured(_LEVER, lever))
    turning = TURNING.not_evaluated("the ship's service speed")
    if heeling.ship.service_speed_kn is not None:
        speed = heeling.ship.service_speed_kn * weather.KNOT
        arm = abs(heeling.kg - heeling.draft / 2)
        # IS Code A 3.1.2: the moment in a turn, over the weight.
        lever = 0.2 * speed**2 / weather.waterline_length(heeling) * arm / weather.GRAVITY
        turning = heel_criterion(TURNING, heeling.heel_under(lever), 10, Measured(_LEVER, lever))
    return [crowding, turning]


def if_passenger_ship(heeling: Heeling) -> list[Criterion]:
    """Part A 3.1 is as much a part of the Code as A 2, for a ship that carries passengers."""
    applies = heeling.basis.carries_passengers(heeling.stability.condition)
    return passenger(heeling) if applies else []


def timber(heeling: Heeling) -> list[Criterion]:
    area = Requirement(
        "timber/area-0-40", "IS Code A 3.3", "Area 0° to 40°", "m·rad", from_levers=True
    )
    peak = Requirement("timber/max-gz", "IS Code A 3.3", "Largest GZ", "m")
    gm = Requirement(
        "timber/gm", "IS Code A 3.3", "Initial GM", "m", recalled=True, from_levers=True
    )
    return [
        area.judge(heeling.area(0, heeling.until_flooding(40)), 0.08, heeling.flooding_note(40)),
        peak.judge(heeling.peak[1], 0.25, heeling.peak_note),
        gm.judge(heeling.gm, 0.10),
        *(replace(each, recalled=True) for each in weather.weather(heeling, deck_edge=False)),
    ]


def container_factor(
    length: float, draft: float, depth: float, breadth: float, kg: float, cb: float, cw: float
) -> float:
    """C of IS Code B 2.3.2. depth: with the coamings. breadth: at half the draught."""
    slender = draft * depth / breadth**2 * math.sqrt(draft / max(kg, draft))
    return slender * (cb / cw) ** 2 * math.sqrt(100 / length)


def container(heeling: Heeling) -> list[Criterion]:
    """Ships of 100 m or less keep the general criteria."""
    ship = heeling.ship
    draft = heeling.draft
    stop = heeling.until_flooding(40)
    if heeling.length <= 100 or draft <= 0:
        return is_code.general(heeling)
    basis = ship.basis
    depth = basis.depth - basis.keel
    length, width, height = (
        heeling.given(f"coaming_{k}") or 0.0 for k in ("length", "breadth", "height")
    )
    depth += height * (2 * width - basis.breadth) / basis.breadth * 2 * length / heeling.length
    breadth, cb, cw = _form(ship.hull.mesh, ship.ends, basis.keel, draft)
    factor = container_factor(heeling.length, draft, depth, breadth, heeling.kg, cb, cw)
    note = f"C = {factor:.4f}. {heeling.flooding_note(90)}".strip()

    def judged(key: str, title: str, unit: str, value: float, limit: float) -> Criterion:
        asked = Requirement(f"container/{key}", "IS Code B 2.3.2", title, unit, recalled=True)
        return asked.judge(value, limit / factor, note)

    from_levers = [
        judged("area-0-30", "Area 0° to 30°", "m·rad", heeling.area(0, 30), 0.009),
        judged("area-0-40", "Area 0° to 40°", "m·rad", heeling.area(0, stop), 0.016),
        judged("area-30-40", "Area 30° to 40°", "m·rad", heeling.area(30, stop), 0.006),
        judged("gz-30", "GZ at 30° or more", "m", heeling.largest_gz_from(30), 0.033),
    ]
    return [
        *(replace(each, from_levers=True) for each in from_levers),
        judged("max-gz", "Largest GZ", "m", heeling.peak[1], 0.042),
        judged(
            "area-to-flooding", "Area to flooding", "m·rad", heeling.area(0, heeling.end), 0.029
        ),
    ]


@per_mesh(64)
def _form(
    hull: Mesh, ends: tuple[float, float], keel: float, draft: float
) -> tuple[float, float, float]:
    """The breadth at half the draught, and CB and CW on even keel."""
    table = hydrostatics(Ship(Hull(hull), perpendiculars=ends), [keel + draft / 2, keel + draft])
    block = table.volume[1] / ((ends[1] - ends[0]) * table.waterline_breadth[1] * draft)
    return float(table.waterline_breadth[0]), float(block), float(table.cwp[1])


def offshore(heeling: Heeling) -> list[Criterion]:
    """Ships over 100 m keep the general criteria."""
    if heeling.length > 100:
        return is_code.general(heeling)

    def asks(key: str, title: str, unit: str, from_levers: bool = False) -> Requirement:
        return Requirement(
            f"offshore/{key}", "IS Code B 2.4", title, unit, recalled=True, from_levers=from_levers
        )

    angle = min(max(heeling.peak[0], 15), 30)
    edge = heeling.basis.deck_edge
    stern = edge[edge[:, 0] <= edge[:, 0].min() + 0.02 * heeling.length]
    freeboard = (heeling.stability.equilibrium or heeling.stability.upright).heights(stern).min()
    area = asks("area-to-max-gz", "Area to the largest GZ", "m·rad")
    late_area = asks("area-30-40", "Area 30° to 40°", "m·rad", from_levers=True)
    gz_30 = asks("gz-30", "GZ at 30° or more", "m", from_levers=True)
    peak_angle = asks("angle-of-max-gz", "Angle of largest GZ", "°")
    stern_freeboard = asks("stern-freeboard", "Freeboard at the stern", "m")
    return [
        area.judge(heeling.area(0, angle), 0.055 + 0.001 * (30 - angle), f"To {angle:.1f}°."),
        late_area.judge(
            heeling.area(30, heeling.until_flooding(40)), 0.03, heeling.flooding_note(40)
        ),
        gz_30.judge(heeling.largest_gz_from(30), 0.20, heeling.peak_note),
        peak_angle.judge(heeling.peak[0], 15, heeling.peak_note),
        asks("gm", "Initial GM", "m").judge(heeling.gm, 0.15),
        stern_freeboard.judge(freeboard, 0.005 * heeling.length),
    ]


# IS Code B 2.1.4: the wind in Pa, by the height of the windage's centre above the water in m.
_FISHING_PRESSURE = (1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504)


def fishing(heeling: Heeling) -> list[Criterion]:
    gm = Requirement("fishing/gm", "IS Code B 2.1", "Initial GM", "m", from_levers=True)
    criteria = is_code.borrowed(is_code.curve_criteria(heeling), "fishing", "IS Code B 2.1")
    criteria.append(gm.judge(heeling.gm, max(0.15, heeling.given("fishing_gm") or 0.35)))
    if heeling.length < 24:
        reason = "The vessel is under 24 m long."
        return criteria + [
            each.not_applicable(reason) for each in (weather.STEADY_HEEL, weather.AREAS)
        ]
    pressure = None
    if heeling.length < 45:
        pressure = float(np.interp(heeling.windage.height, *_FISHING_PRESSURE))
    return criteria + [replace(each, recalled=True) for each in weather.weather(heeling, pressure)]


def pontoon(heeling: Heeling) -> list[Criterion]:
    area = Requirement("pontoon/area-to-max-gz", "IS Code B 2.2", "Area to the largest GZ", "m·rad")
    wind = Requirement(
        "pontoon/wind-heel", "IS Code B 2.2", "Heel in steady wind", "°", at_most=True
    )
    span = Requirement("pontoon/range", "IS Code B 2.2", "Range of stability", "°", recalled=True)
    windage, stability, edge = heeling.windage, heeling.stability, heeling.basis.deck_edge
    arm = windage.lever if windage.source == Source.TYPED else windage.height + heeling.draft / 2
    lever = weather.wind_lever(heeling, 540, windage.area, arm)
    half_freeboard = max(0.0, float(stability.upright.heights(edge).min())) / 2
    limit = stability.sweep.immersion(edge - (0, 0, half_freeboard), heeling.side)
    equilibrium = heeling.heel_under(0)
    stable_range = 0.0 if equilibrium is None else max(0.0, heeling.end - max(equilibrium, 0))
    return [
        area.judge(heeling.area(0, heeling.peak[0]), 0.08, heeling.peak_note),
        heel_criterion(
            wind, heeling.heel_under(lever), limit[0] if limit else 90, "Half the freeboard."
        ),
        span.judge(stable_range, np.interp(heeling.length, (100, 150), (20, 15))),
    ]

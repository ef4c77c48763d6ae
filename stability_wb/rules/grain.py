"""The Grain Code, A 7, from a given volumetric heeling moment."""

from dataclasses import replace

from stability_wb.model.measured import Measured
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.ship_types import heel_criterion

# The straight heeling lever and the limit at the deck edge are recalled.
HEEL = Requirement(
    "grain/heel", "Grain Code A 7", "Heel from grain shift", "°", at_most=True, recalled=True
)
AREA = Requirement("grain/area", "Grain Code A 7", "Residual area", "m·rad", recalled=True)
GM = Requirement("grain/gm", "Grain Code A 7", "Initial GM", "m", from_levers=True)


def grain(heeling: Heeling) -> list[Criterion]:
    moment, stowage = heeling.given("grain_moment"), heeling.given("stowage_factor")
    gm = GM.judge(heeling.gm, 0.30)
    if moment == 0:
        return [each.not_applicable("No grain is carried.") for each in (HEEL, AREA, GM)]
    if moment is None or stowage is None:
        missing = "the condition's grain_moment and stowage_factor"
        return [HEEL.not_evaluated(missing), AREA.not_evaluated(missing), gm]
    # Grain Code A 7: the lever falls in a straight line to 80 % at 40°.
    lever = moment / stowage / heeling.mass
    slope = -0.2 * lever / 40
    heel = heeling.heel_under(lever, slope)
    limit = 12.0 if heeling.deck_edge_angle is None else min(12.0, heeling.deck_edge_angle)
    judged = heel_criterion(HEEL, heel, limit, Measured("Lever {:.3f m} upright.", lever))
    if heel is None:
        return [judged, AREA.failed(0.075, judged.note), gm]
    residual = heeling.curve.less(lever, slope)
    stop = heeling.until_flooding(min(40.0, residual.peak(heel, heeling.end)[0]))
    details = {"side": heeling.side, "lever": lever, "lever_slope": slope, "from": heel, "to": stop}
    area = AREA.judge(residual.area(heel, stop), 0.075, f"From {heel:.1f}° to {stop:.1f}°.")
    return [judged, replace(area, details=details), gm]

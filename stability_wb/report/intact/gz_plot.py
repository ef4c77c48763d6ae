"""The GZ curve with what the criteria measure on it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stability_wb.report.plotting.plot import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    Plot,
    Series,
)
from stability_wb.rules import grain, weather
from stability_wb.rules.check import ConditionCheck
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.righting import RightingCurve

HEEL_AXIS, GZ_AXIS = ("Heel to starboard", "°"), ("GZ", "m")


def gz_plot(result: ConditionCheck, side: int | None = None) -> Plot:
    """Towards one side: by default that of the weather criterion, or else the low one."""
    drawn = {each.id: each.details for each in result.criteria if "to" in each.details}
    wind, shift = drawn.get(weather.AREAS.id), drawn.get(grain.AREA.id)
    worse = int((wind or shift or {}).get("side", 0))
    heeling = Heeling(result.stability, side or worse or result.stability.side)
    curve = heeling.curve
    peak_heel, peak = heeling.peak
    first = 0.0
    if wind and wind["side"] == heeling.side:
        first = max(curve.first, min(0, wind["from"]) - 3)
        shading = _weather(curve, wind)
    elif shift and shift["side"] == heeling.side:
        shading = _grain(curve, shift)
    else:
        stop = heeling.until_flooding(40)
        shading = [_area(curve, 0, 30, "Area to 30°", SKY)]
        if stop > 30:
            shading.append(_area(curve, 30, stop, f"Area 30° to {stop:.3g}°", GREEN))
    heel = np.linspace(first, curve.last, 361)
    gz = curve(heel)
    size = max(gz.max(), 0.1 * np.abs(gz).max(), 1e-6)
    # The plunge after the ship has capsized would squash the part that matters.
    bottom, top = min(max(gz.min(), -0.6 * size), gz[heel <= 40].min()) - 0.08 * size, 1.25 * size
    reach = min(1.0, 0.9 * size / max(abs(heeling.gm), 1e-9))
    tangent = curve(0) + np.array([0, reach * heeling.gm])
    series = [
        Series([first, 90], [0, 0], style="thin", colour=GREY),
        *shading,
        Series([0, np.degrees(reach)], tangent, "Slope GM", style="dashed", colour=GREY),
        Series(heel, gz, "GZ", colour=BLUE),
        Series([peak_heel], [peak], f"{peak_heel:.1f}°", style="points", colour=BLUE, inline=True),
    ]
    angles = (
        ("Deck edge", heeling.deck_edge_angle, PURPLE),
        ("Flooding", heeling.flooding_angle, RED),
    )
    series += [
        Series([angle] * 2, [bottom, top], f"{name} {angle:.1f}°", style="thin", colour=colour)
        for name, angle, colour in angles
        if angle is not None
    ]
    axis = HEEL_AXIS if heeling.side > 0 else ("Heel to port", "°")
    heels, levers = (first, 90.0), (bottom, top)
    return Plot("", axis, GZ_AXIS, series, x_range=heels, y_range=levers, heel_side=heeling.side)


def _area(
    curve: RightingCurve, start: float, stop: float, label: str, colour: str, lever: float = 0.0
) -> Series:
    heel = np.linspace(start, stop, 61)
    return Series(heel, curve(heel), label, style="area", colour=colour, base=lever)


def _weather(curve: RightingCurve, steps: Mapping[str, float]) -> list[Series]:
    gust = steps["lw2"]
    area_a = _area(curve, steps["from"], steps["gust_heel"], "Area a", ORANGE, gust)
    area_b = _area(curve, steps["gust_heel"], steps["to"], "Area b", GREEN, gust)
    ends = steps["from"], steps["to"]
    lever = Series(ends, [gust, gust], "Gust lever", style="dashed", colour=ORANGE)
    return [replace(area_a, hatch="////"), area_b, lever]


def _grain(curve: RightingCurve, steps: Mapping[str, float]) -> list[Series]:
    heel = np.linspace(steps["from"], steps["to"], 61)
    ends = np.array([0, 40])
    lever, slope = steps["lever"], steps["lever_slope"]
    residual = Series(heel, curve(heel), "Residual area", style="area", colour=GREEN)
    return [
        replace(residual, base=lever + slope * heel),
        Series(ends, lever + slope * ends, "Grain lever", style="dashed", colour=ORANGE),
    ]

"""Pictures of why a failure mode passes or fails."""

from collections.abc import Sequence

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.report.intact.gz_plot import GZ_AXIS, HEEL_AXIS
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
    Style,
)
from stability_wb.rules.sgisc import acceleration, choices, parametric_roll, pure_loss, surf_riding
from stability_wb.rules.sgisc.results import Level, Mode
from stability_wb.rules.sgisc.sea import grim_steepnesses
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.rules.weather import KNOT
from stability_wb.solver.wave_levers import wave_gms
from stability_wb.solver.waves import Wave

_HEELS = np.linspace(0, 70, 141)
_CELLS: tuple[tuple[int, str, Style, str], ...] = (
    (0, "Under 1 %", "specks", GREY),
    (1, "1 to 50 %", "points", ORANGE),
    (2, "Over 50 %", "crosses", RED),
)
_PASS_OR_FAIL = {0: "Passes", 2: "Fails"}
_CELL_TITLES = {"pure_loss": "sea states", "parametric_roll": "share of speeds that fail"}


def evidence_plots(vessel: Vessel, mode: Mode, number: int) -> tuple[Plot, ...]:
    """Of Level 2 if it is asked for and has a result, else of Level 1."""
    level = mode.level2
    if number == 1 or level is None or not level.evidence:
        return _FIRST[mode.key](vessel, mode.level1)
    cells = _cells(vessel, mode, level.evidence["cells"])
    return (_SECOND[mode.key](vessel, level), cells) if mode.key in _SECOND else (cells,)


def _limit(x: Sequence[float] | Floats, value: float, label: str) -> Series:
    return Series([min(x), max(x)], [value, value], label, style="dashed", colour=RED)


def _cells(vessel: Vessel, mode: Mode, chance: Floats) -> Plot:
    scatter = vessel.form.scatter
    kinds = np.digitize(chance, (0.01, 0.5))
    names = _PASS_OR_FAIL if mode.key == "pure_loss" else {}
    series = []
    for kind, label, style, colour in _CELLS:
        if kind in kinds:
            tz, hs = scatter.tz[kinds == kind], scatter.hs[kinds == kind]
            series.append(Series(tz, hs, names.get(kind, label), style=style, colour=colour))
    shown = _CELL_TITLES.get(mode.key, "chance of failure by sea state")
    return Plot(f"{mode.title}: {shown}", ("Period Tz", "s"), ("Height Hs", "m"), series)


def _wind(vessel: Vessel, level: Level) -> tuple[Plot, ...]:
    steps = level.criteria[1].details
    curve = vessel.heeling(int(steps.get("side", 1))).curve
    heels = np.linspace(min(steps.get("from", 0), 0) - 5, steps.get("to", 50) + 5, 150)
    series = [Series(heels, curve(heels), "GZ", colour=BLUE)]
    if "lw2" in steps:
        gust = steps["lw2"]
        series.append(_limit(heels, gust, "Gust"))
        areas = ("Area a", "from", "gust_heel", ORANGE), ("Area b", "gust_heel", "to", GREEN)
        for label, start, stop, colour in areas:
            part = np.linspace(steps[start], steps[stop])
            series.append(Series(part, curve(part), label, style="area", colour=colour, base=gust))
    return (Plot("Dead ship: wind and roll", HEEL_AXIS, GZ_AXIS, series),)


def _accelerations(vessel: Vessel, level: Level) -> tuple[Plot, ...]:
    if not level.evidence:
        return ()
    series = [
        Series(level.evidence["places"][:, 0], level.evidence["accelerations"], "Crew", "points"),
        _limit(vessel.form.ends, acceleration.GREATEST, "Standard"),
    ]
    top = 1.15 * max(acceleration.GREATEST, level.evidence["accelerations"].max())
    axes = ("Position x", "m"), ("Lateral acceleration", "m/s²")
    return (Plot("Acceleration of the crew", *axes, series, y_range=(0, top)),)


def _gm(vessel: Vessel, steepness: float) -> tuple[Plot, ...]:
    """By the place of the crest, over one wave length about midships."""
    stability, length = vessel.stability, vessel.form.length
    crests = vessel.form.midships + length * np.linspace(-0.5, 0.5, 21)
    gm = wave_gms(stability, [Wave(length, steepness * length, x) for x in crests])
    series = [
        Series(crests, gm, "On the wave", colour=BLUE),
        Series(crests[[0, -1]], [stability.gm] * 2, "Calm water", style="dashed", colour=GREY),
    ]
    title = f"GM on a wave of steepness {steepness:.3g}"
    return (Plot(title, ("Crest at x", "m"), ("GM", "m"), series),)


def _speed(vessel: Vessel, _: Level) -> tuple[Plot, ...]:
    top = max(0.5, 1.2 * (vessel.froude or 0))
    long, slow = surf_riding.LONG, surf_riding.SLOW
    length = vessel.form.length
    series = [
        Series([0, long], [top] * 2, "Vulnerable", style="area", colour=RED, base=slow),
        Series([length], [vessel.froude or np.nan], "This ship", style="points", colour=BLUE),
    ]
    axes = ("Length", "m"), ("Froude number", "")
    reach = 0, 1.2 * max(long, length)
    return (Plot("Surf-riding", *axes, series, x_range=reach, y_range=(0, top)),)


def _lever_family(vessel: Vessel, _: Level) -> Plot:
    """In the wave that is exceeded as often as the standard allows."""
    form = vessel.form
    met = grim_steepnesses(form.scatter, form.length, choices.GRIM_HIGHEST_3_PERCENT)
    order = np.argsort(-met)
    deciding = met[order][form.scatter.weight[order].cumsum().searchsorted(pure_loss.STANDARD)]
    row = max(1, int(np.abs(choices.STEEPNESSES - deciding).argmin()))
    side = form.stability.side
    gz = side * form.levers.raised(vessel.rise).at(side * _HEELS)
    worst = int(np.nan_to_num(gz[row]).max(axis=1).argmin())
    series = [
        Series(_HEELS, each, "" if number else "Other crests", "thin", SKY)
        for number, each in enumerate(gz[row])
    ]
    series += [
        Series(_HEELS, gz[0, 0], "Calm water", style="dashed", colour=GREY),
        Series(
            _HEELS, gz[row, worst], f"Crest {choices.CRESTS[worst]:+g} L from midships", colour=BLUE
        ),
        _limit(_HEELS, float(pure_loss.speed_levers(vessel)[row]), "Heeling lever"),
    ]
    title = f"GZ by crest position, steepness {choices.STEEPNESSES[row]:g}"
    top = 1.1 * max(np.nanmax(gz[row]), np.nanmax(gz[0]), pure_loss.speed_levers(vessel)[row], 0.1)
    return Plot(title, HEEL_AXIS, GZ_AXIS, series, y_range=(-top, top))


def _rolls(_: Vessel, level: Level) -> Plot:
    knots, rolls = level.evidence["speeds"] / KNOT, level.evidence["rolls"]
    rows = np.unique(np.geomspace(1, max(1, rolls.shape[1] - 1), 4).round().astype(int))
    series = [
        Series(knots, rolls[:, row], f"Steepness {choices.STEEPNESSES[row]:g}", colour=colour)
        for row, colour in zip(rows, (GREEN, BLUE, ORANGE, PURPLE), strict=False)
        if row < rolls.shape[1]
    ]
    series.append(_limit(knots, choices.GREATEST_ROLL, "Standard"))
    capsizes = f"; {choices.CAPSIZED:g}° is a capsize" if rolls.max() >= choices.CAPSIZED else ""
    return Plot(
        f"Roll amplitude{capsizes}", ("Speed, negative in head seas", "kn"), ("Roll", "°"), series
    )


def _thresholds(vessel: Vessel, level: Level) -> Plot:
    critical, ratios = level.evidence["critical_froude"], surf_riding.RATIOS[:, 0]
    series = [
        Series(
            ratios, critical[:, at], f"Steepness {surf_riding.STEEPNESSES[at]:.2f}", colour=colour
        )
        for at, colour in ((0, GREEN), (25, BLUE), (50, ORANGE), (100, PURPLE))
    ]
    series.append(_limit(ratios, vessel.froude or 0, "In service"))
    return Plot("Speed from which it surf-rides", ("Wave length over L", ""), ("Fn", ""), series)


_FIRST = {
    "dead_ship": _wind,
    "excessive_acceleration": _accelerations,
    "pure_loss": lambda vessel, _: _gm(vessel, pure_loss.STEEPNESS),
    "parametric_roll": lambda vessel, _: _gm(vessel, parametric_roll.STEEPNESS),
    "surf_riding": _speed,
}
_SECOND = {"pure_loss": _lever_family, "parametric_roll": _rolls, "surf_riding": _thresholds}

"""The floating position, GZ curves and criteria as sheets."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from stability_wb.geometry.sections import station
from stability_wb.model.arrangement.audit import overlaps
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.report.grounds import DIGITS
from stability_wb.report.intact.gz_plot import GZ_AXIS, HEEL_AXIS, gz_plot
from stability_wb.report.intact.loading import load_table
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, RED, SKY, Plot, Series, separated
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Amount, Column, Table, footnoted
from stability_wb.rules.check import Check, ConditionCheck
from stability_wb.rules.criterion import Criterion
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.gz import GZCurve
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.position import FloatingPosition

NOT_CHECKED = "Not checked against the official text."
RECALLED = f"† {NOT_CHECKED}"


def gz_sheet(ship: Ship, curve: GZCurve) -> Sheet:
    table = Table.of_columns(
        "Righting levers",
        [
            (Column("heel_deg", "Heel", "°", 1), curve.heel),
            (Column("gz_m", "GZ", "m", 4), curve.gz),
            (Column("trim_m", "Trim", "m"), curve.trim),
            (Column("evaluations", "Cuts", detail=True), curve.evaluations),
            (Column("volume_residual", "Volume residual", "", None), curve.volume_residual),
            (Column("lever_residual_m", "LCB − LCG", "m", 5), curve.lever_residual),
        ],
    )
    order = np.argsort(curve.heel)
    heel, gz = curve.heel[order], curve.gz[order]
    series = [Series(heel, gz, style=style, colour=BLUE) for style in ("line", "points")]
    text = "Mass {:.6g t}, G at ({:z.3f m}, {:z.3f m}, {:z.3f m}). Method: {}."
    note: str = Measured(text, curve.mass, *curve.cog, curve.method)
    about = {"condition": curve.condition, "mass_t": curve.mass, "cog_m": curve.cog}
    if curve.wave_gm is not None:
        note = joined(note, Measured("GM on the wave is {:.3f m}.", curve.wave_gm))
        about["wave_gm_m"] = curve.wave_gm
    plot = Plot("", HEEL_AXIS, GZ_AXIS, series)
    data = {**table.lists(), **about, "method": curve.method}
    return Sheet(
        ship, f"GZ curve, {curve.condition}", (table,), plots=(plot,), notes=(note,), data=data
    )


def position_sheet(stability: LoadedShip) -> Sheet:
    position, gm = stability.position, stability.gm
    facts = {
        "mass_t": ("Displacement", Amount(position.mass, "t", 1)),
        "draft_aft_m": ("Draught aft", Amount(position.draft_aft, "m")),
        "draft_m": ("Draught amidships", Amount(position.draft_mid, "m")),
        "draft_forward_m": ("Draught forward", Amount(position.draft_forward, "m")),
        "trim_m": ("Trim by the stern", Amount(position.trim, "m")),
        "heel_deg": ("Heel to starboard", Amount(position.heel, "°", 2)),
        "gm_m": ("GM, upright", Amount(gm, "m")),
        "free_surface_correction_m": (
            "Free-surface correction",
            Amount(stability.load.free_surface_correction, "m"),
        ),
        "gm_at_rest_m": ("GM at this heel", Amount(position.gm, "m")),
        "gml_m": ("GM, longitudinal", Amount(position.gm_longitudinal, "m", 2)),
    }
    for names, point in (
        (("LCG", "TCG", "KG"), position.cog),
        (("LCB", "TCB", "KB"), position.cob),
    ):
        for name, value in zip(names, point, strict=True):
            facts[f"{name.lower()}_m"] = (name, Amount(value, "m"))
    data = {
        "condition": position.condition,
        **{key: amount.value for key, (_, amount) in facts.items()},
        "volume_residual": position.volume_residual,
        "lever_residual_m": position.lever_residual,
        "gz_residual_m": position.gz,
        "free_surface": stability.load.free_surface,
        "on_board": load_table(stability.load).records(),
    }
    note = Measured(
        "Residuals: {:.0e} of the volume, {:.0e m} fore and aft, {:.0e m} across.",
        *map(abs, (position.volume_residual, position.lever_residual, position.gz)),
    )
    return Sheet(
        stability.ship,
        f"Floating position, {position.condition}",
        (Table.of_facts("Floating position", facts.values()), load_table(stability.load)),
        plots=(section_plot(stability.ship, position),),
        notes=(note, *_methods([stability])),
        cautions=_cautions(stability),
        data=data,
    )


def check_sheet(ship: Ship, result: Check) -> Sheet:
    several = len(result.conditions) > 1
    tables = tuple(
        criteria_table(each.condition if several else "Criteria", each.criteria)
        for each in result.conditions
    )
    notes = [f"Rules: {', '.join(result.rules)}. Free trim; the worse side is judged."]
    notes += _methods(each.stability for each in result.conditions)
    if any(criterion.recalled for criterion in result.criteria):
        notes.append(RECALLED)
    data = {
        "passed": result.passed,
        "verdict": result.verdict,
        "rules": result.rules,
        "conditions": [_angles(each) for each in result.conditions],
        "criteria": [
            {**criterion_record(criterion), "condition": each.condition}
            for each in result.conditions
            for criterion in each.criteria
        ],
    }
    return Sheet(
        ship,
        "Criteria" if several else f"Criteria, {result.conditions[0].condition}",
        tables,
        plots=(_all_curves(result.conditions) if several else gz_plot(result.conditions[0]),),
        notes=tuple(notes),
        cautions=tuple(
            dict.fromkeys(t for each in result.conditions for t in _cautions(each.stability))
        ),
        verdict=result.verdict,
        data=data,
        grounds=result.grounds,
    )


def verdicts_table(result: Check) -> Table:
    """A row for each condition, with its worst criterion."""
    columns = [Column("condition", "Condition"), Column("verdict", "Verdict")]
    columns += [Column("gm_m", "GM", "m", 2), Column("draft_m", "Draught", "m", 2)]
    columns += [Column("title", "Least margin"), Column("margin", "Margin")]
    rows = []
    for each in result.conditions:
        worst = min(each.criteria, key=lambda criterion: criterion.severity)
        floating = each.stability.gm, each.stability.upright.draft_mid
        margin = criterion_amount(worst, worst.margin)
        rows.append((each.condition, each.verdict, *floating, worst.title, margin))
    return Table.of_rows("Conditions", columns, rows)


def criteria_table(title: str, criteria: Iterable[Criterion]) -> Table:
    columns = [
        Column("title", "Criterion"),
        Column("value", "Value"),
        Column("limit", "Limit"),
        Column("margin", "Margin"),
        Column("verdict", "Verdict"),
        Column("clause", "Clause", detail=True),
        Column("note", "Note", detail=True),
    ]
    rows = []
    for each in criteria:
        name = footnoted(each.title, each.recalled)
        value = criterion_amount(each, each.value)
        limit = criterion_amount(each, each.limit, limit=True)._replace(bare=True)
        sign = "+" if (each.margin or 0) > 0 else ""
        margin = criterion_amount(each, each.margin)._replace(prefix=sign, bare=True)
        rows.append((name, value, limit, margin, each.verdict, each.clause, each.note))
    return Table.of_rows(title, columns, rows)


def criterion_amount(criterion: Criterion, value: float | None, limit: bool = False) -> Amount:
    sign = "≤ " if criterion.at_most else "≥ "
    return Amount(value, criterion.unit, DIGITS.get(criterion.unit, 3), sign if limit else "")


def criterion_record(criterion: Criterion) -> dict[str, Any]:
    record = {key: value for key, value in vars(criterion).items() if key != "from_levers"}
    return {**record, "margin": criterion.margin, "passed": criterion.passed}


def section_plot(ship: Ship, position: FloatingPosition) -> Plot:
    """The midship section seen from astern, with the sea level."""

    def seen(points: Any) -> tuple[Any, Any]:
        moved = np.array(points, float)
        moved[..., 0] = ship.midships
        return -(moved @ position.frame[1]), position.heights(moved)

    across, height = seen(separated(station(ship.hull.mesh, ship.midships)))
    reach = 0.8 * max(ship.breadth, ship.hull.mesh.extents[2])
    sea = seen(position.cob)[0] + np.array([-reach, reach])
    depth = 1.25 * np.nanmin(height, initial=0)
    series = [
        Series(sea, [0, 0], style="area", colour=SKY, base=depth),
        Series(across, height, colour=GREY),
    ]
    marks = ("B", position.cob, BLUE), ("G", position.cog, RED), ("M", position.metacentre, GREEN)
    series += [
        Series(*seen([p]), name, style="points", colour=c, inline=True) for name, p, c in marks
    ]
    return Plot("", ("To starboard", "m"), ("Above the sea", "m"), series, to_scale=True)


def _all_curves(conditions: Sequence[ConditionCheck]) -> Plot:
    heel = np.linspace(0, 90, 181)
    named = len(conditions) <= 7
    series = []
    for each in conditions:
        gz = Heeling(each.stability, each.stability.side).curve(heel)
        series.append(Series(heel, gz, each.condition if named else "", style="thin"))
    return Plot("", ("Heel to the low side", "°"), GZ_AXIS, series, x_range=(0, 90))


def _angles(result: ConditionCheck) -> dict[str, Any]:
    sides = [Heeling(result.stability, side) for side in (1, -1)]
    record: dict[str, Any] = {"condition": result.condition, "verdict": result.verdict}
    for name in ("flooding_angle", "deck_edge_angle"):
        angles = [angle for side in sides if (angle := getattr(side, name)) is not None]
        record[f"{name}_deg"] = min(angles, default=None)
    return record | {"free_surface": result.stability.load.free_surface}


def _methods(stabilities: Iterable[LoadedShip]) -> list[str]:
    methods = dict.fromkeys(each.load.free_surface for each in stabilities)
    return [f"Liquids: {method}." for method in methods if method]


def _cautions(stability: LoadedShip) -> tuple[str, ...]:
    cautions = [each.text for each in overlaps(tank.room for tank in stability.load.tanks)]
    cautions += stability.ship.layout.warnings
    marks, draft = stability.ship.design_draft, stability.upright.draft_mid
    if marks and draft and draft > 1.01 * marks and not stability.load.floods:
        text = "{} floats at {:.3f m}, deeper than its design draught of {:.3f m}."
        cautions.append(Measured(text, stability.title, draft, marks))
    if stability.equilibrium is None:
        cautions.append(f"{stability.title} capsizes.")
    elif stability.upright.gm < 0:
        angle = abs(stability.equilibrium.heel)
        cautions.append(f"{stability.title} has a negative GM and lolls to {angle:.1f}°.")
    reach = min(-stability.curve.first, stability.curve.last)
    if reach < 90:
        cautions.append(
            f"{stability.title} founders by the head or stern beyond {reach:.1f}° of heel."
        )
    return tuple(cautions)

"""The floating position, GZ curves and criteria as sheets."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.geometry.sections import station
from stability_wb.model.arrangement.audit import overlaps
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.report.grounds import DIGITS, failing_text, least_margin
from stability_wb.report.intact.gz_plot import GZ_AXIS, HEEL_AXIS, gz_plot
from stability_wb.report.intact.loading import load_table
from stability_wb.report.plotting.plot import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SKY,
    Plot,
    Series,
    separated,
)
from stability_wb.report.sheet import Mark, Sheet
from stability_wb.report.table import Amount, Column, Place, Table, footnoted
from stability_wb.rules.check import Check, ConditionCheck
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.gz import GZCurve
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.position import FloatingPosition

NOT_CHECKED = "Not checked against the official text."
RECALLED = f"† {NOT_CHECKED}"
_CUTS = Column("evaluations", "Cuts", detail=True, place=Place.DETAILS)
_VOLUME_RESIDUAL = Column("volume_residual", "Volume residual", "", None, place=Place.DETAILS)
_LEVER_RESIDUAL = Column("lever_residual_m", "LCB − LCG", "m", 5, place=Place.DETAILS)
_NAMED_CURVES = 7  # as many as there are colours


def gz_sheet(ship: Ship, curve: GZCurve) -> Sheet:
    table = Table.of_columns(
        "Righting levers",
        [
            (Column("heel_deg", "Heel", "°", 1), curve.heel),
            (Column("gz_m", "GZ", "m", 4), curve.gz),
            (Column("trim_m", "Trim", "m"), curve.trim),
            (_CUTS, curve.evaluations),
            (_VOLUME_RESIDUAL, curve.volume_residual),
            (_LEVER_RESIDUAL, curve.lever_residual),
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
        ship,
        f"GZ curve, {curve.condition}",
        (table,),
        plots=(plot,),
        notes=(note,),
        data=data,
        of_solver=(note,),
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
        headline=_floating(stability),
        of_solver=(note,),
    )


def _floating(stability: LoadedShip) -> tuple[str, ...]:
    position = stability.position
    draft = (
        () if position.draft_mid is None else (Measured("Draught {:.2f m}", position.draft_mid),)
    )
    return *draft, Measured("Trim {:z.2f m}", position.trim), *_stiffness(stability)


def _stiffness(stability: LoadedShip) -> tuple[str, ...]:
    """GM, and any list."""
    position = stability.equilibrium
    gm = Measured(
        "GM {:z.2f m}", position.gm if position and stability.load.floods else stability.gm
    )
    if position is None or abs(position.heel) < 0.05:
        return (gm,)
    return gm, f"List {abs(position.heel):.1f}° {'S' if position.heel > 0 else 'P'}"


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
    if several:
        headline: tuple[str, ...] = (
            failing_text([each.verdict for each in result.conditions], "condition"),
        )
    else:
        headline = _stiffness(result.conditions[0].stability)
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
        headline=(*headline, *least_margin(result.grounds)),
    )


def verdicts_sheet(ship: Ship, result: Check, shown: str) -> Sheet:
    """With a row for each condition. shown: the one whose row and curve stand out."""
    sheet, conditions = check_sheet(ship, result), result.conditions
    return replace(
        sheet,
        tables=(verdicts_table(result),),
        plots=(_all_curves(conditions, shown),) if len(conditions) > 1 else sheet.plots,
        marks=tuple(Mark(0, n) for n, each in enumerate(conditions) if each.condition == shown),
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
        Series(sea, [0, 0], "Sea", style="area", colour=SKY, base=depth),
        Series(across, height, "Midship section, from astern", colour=GREY),
    ]
    marks = ("B", position.cob, BLUE), ("G", position.cog, RED), ("M", position.metacentre, GREEN)
    series += [
        Series(*seen([p]), name, style="points", colour=c, inline=True) for name, p, c in marks
    ]
    return Plot("", ("To starboard", "m"), ("Above the sea", "m"), series, to_scale=True)


def _all_curves(conditions: Sequence[ConditionCheck], shown: str | None = None) -> Plot:
    """Of many, only the shown one and the worst are named."""
    heel = np.linspace(0, 90, 181)
    worst = min(conditions, key=lambda each: min(c.severity for c in each.criteria))
    others: list[Series] = []
    named: list[Series] = []
    for each in conditions:
        name, gz = each.condition, Heeling(each.stability, each.stability.side).curve(heel)
        if len(conditions) <= _NAMED_CURVES:
            named.append(Series(heel, gz, name, "line" if name == shown else "thin"))
        elif each is worst:
            named.append(Series(heel, gz, f"Worst: {name}", colour=ORANGE))
        elif name == shown:
            named.append(Series(heel, gz, name, colour=BLUE))
        else:
            label, colour = ("Others", GREY)
            if each.verdict == Verdict.FAIL:
                label, colour = "Others that fail", RED
            is_first = all(other.label != label for other in others)
            others.append(Series(heel, gz, label if is_first else "", "thin", colour))
    series = others + named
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

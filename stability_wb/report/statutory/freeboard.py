"""The freeboard calculation, line by line."""

from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.intact.stability import RECALLED
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, ORANGE, RED, Plot, Series
from stability_wb.report.sheet import Sheet
from stability_wb.report.statutory.verdicts import verdict_sheet
from stability_wb.report.table import Amount, Column, Table, footnoted
from stability_wb.rules.statutory.freeboard import Freeboard
from stability_wb.rules.statutory.freeboard_rule import LoadLineShip
from stability_wb.rules.statutory.sheer import STATIONS

_STEPS = (
    Column("title", "Step"),
    Column("regulation", "Reg."),
    Column("change_m", "Adds", "m"),
    Column("freeboard_m", "Freeboard", "m"),
    Column("note", "Note", detail=True),
)
_MARKS = {
    "summer": "Summer",
    "tropical": "Tropical",
    "winter": "Winter",
    "winter_north_atlantic": "Winter North Atlantic",
    "fresh_water": "Fresh water †",
}


def freeboard_sheet(ship: Ship, found: Freeboard) -> Sheet:
    sheet = verdict_sheet(ship, "Freeboard", found.criteria, found.grounds)
    figures = found.figures
    if figures is None:
        return replace(sheet, notes=(RECALLED,))
    rows = [
        (footnoted(s.title, s.recalled), s.regulation, s.change + 0.0, s.freeboard, s.note)
        for s in found.steps
    ]
    steps = Table.of_rows("Corrections", _STEPS, rows)
    marks = Table.of_rows(
        "Marks",
        (Column("mark", "Load line"), _STEPS[3], Column("draft_m", "Moulded draught", "m")),
        [(_MARKS[key], each, found.deck_line - each) for key, each in found.marks.items()],
    )
    facts = _facts(found, figures)
    data = {
        **sheet.data,
        **{key: amount.value for key, (_, amount) in facts.items()},
        "type": figures.kind,
        "steps": [r | {"key": s.key} for r, s in zip(steps.records(), found.steps, strict=True)],
        "freeboards_m": found.marks,
        "greatest_draft_m": found.greatest_draft,
    }
    tables = *sheet.tables, steps, marks, Table.of_facts("Figures", facts.values()), _sheer(figures)
    plots = (_plot(ship, found, figures),)
    headline = (
        Measured("Least freeboard {:.3f m}", found.marks["summer"]),
        Measured("Draught up to {:.3f m}", found.greatest_draft),
    )
    notes = *found.notes, RECALLED
    return replace(sheet, tables=tables, plots=plots, notes=notes, data=data, headline=headline)


def _facts(found: Freeboard, figures: LoadLineShip) -> dict[str, tuple[str, Amount]]:
    breadth, d1, fore_waterplane = found.form
    effective = figures.length * sum(each.effective for each in figures.erections)
    return {
        "length_m": ("Length L", Amount(figures.length, "m")),
        "breadth_m": ("Breadth amidships B", Amount(breadth, "m")),
        "depth_m": ("Depth for freeboard D", Amount(figures.depth, "m")),
        "d1_m": ("85 % of the depth, d1", Amount(d1, "m")),
        "cb": ("Block coefficient at d1", Amount(figures.block_coefficient, "", 4)),
        "cwf": ("Waterplane coefficient forward", Amount(fore_waterplane, "", 4)),
        "effective_length_m": ("Effective length E", Amount(effective, "m")),
    }


def _sheer(figures: LoadLineShip) -> Table:
    columns: list[tuple[Column, Any]] = [
        (Column("station", "Station"), ("AP", "L/6", "L/3", "L/2", "2L/3", "5L/6", "FP")),
        (Column("actual_m", "Actual", "m"), figures.sheer.actual),
        (Column("standard_m", "Standard †", "m"), figures.sheer.standard),
    ]
    return Table.of_columns("Sheer", columns)


def _plot(ship: Ship, found: Freeboard, figures: LoadLineShip) -> Plot:
    ends = aft, forward = ship.basis.length_ends
    standard = np.interp((aft + forward) / 2, *found.deck.T) + figures.sheer.standard
    series = [
        Series(found.deck[:, 0], found.deck[:, 1], "Deck at side", colour=GREY),
        Series(
            aft + figures.length * STATIONS, standard, "Standard sheer", style="specks", colour=GREY
        ),
        Series(
            ends, [found.greatest_draft] * 2, "Deepest summer line", style="dashed", colour=GREEN
        ),
    ]
    for number, each in enumerate(figures.erections):
        x = aft + figures.length * np.linspace(each.aft, each.forward, 9)
        deck = np.interp(x, *found.deck.T)
        label = "" if number else "Superstructures, trunks"
        series.append(Series(x, deck + each.height, label, style="area", colour=ORANGE, base=deck))
    if (draft := ship.design_draft) is not None:
        series.append(Series(ends, [draft] * 2, "Design draught", colour=BLUE))
        if least := found.criteria[1].limit:
            series.append(
                Series([forward], [draft + least], "Least bow height", style="crosses", colour=RED)
            )
    top = max(float(np.max(each.y)) for each in series)
    return Plot("", ("x", "m"), ("z", "m"), series, y_range=(0, 1.08 * top))

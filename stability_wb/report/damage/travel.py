"""The verdict along the travel of a bulkhead."""

import math
from collections.abc import Iterator, Sequence

from stability_wb.design.travel import BulkheadTravel, TravelPoint
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    Plot,
    Series,
    Style,
)
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import VERDICT_TEXT, Column, Grade, Table
from stability_wb.rules.criterion import Verdict

_MARKS: dict[Verdict, tuple[str, Style, str]] = {
    Verdict.PASS: ("Passes", "points", GREEN),
    Verdict.FAIL: ("Fails", "crosses", RED),
    Verdict.NOT_EVALUATED: ("Not evaluated", "points", GREY),
    Verdict.NOT_APPLICABLE: ("Not applicable", "specks", GREY),
}


def travel_sheet(ship: Ship, travel: BulkheadTravel) -> Sheet:
    bulkhead = travel.bulkhead
    data = {
        "bulkhead": bulkhead.name,
        "axis": bulkhead.axis,
        "position_m": bulkhead.position,
        "passing_m": travel.passing,
        "points": [_record(each) for each in travel.points],
    }
    stands = Measured(
        "'{}' stands at {} = {:.3f m}.", bulkhead.name, bulkhead.axis, bulkhead.position
    )
    notes = (
        stands,
        "Each verdict is that of the whole ship. Positions between these are not judged.",
        "The margin is the least as a share of its limit.",
    )
    return Sheet(
        ship,
        "Travel of a bulkhead",
        (_table(ship, travel),),
        plots=(_plot(travel),),
        notes=notes,
        cautions=tuple(_cautions(ship, travel)),
        data=data,
        grounds=travel.grounds,
    )


def _record(point: TravelPoint) -> dict[str, object]:
    return {
        "position_m": point.position,
        "verdict": point.verdict,
        "margin": point.margin,
        "attained_index": point.attained,
        "required_index": point.required,
        "reason": point.reason,
    }


def _percent(point: TravelPoint) -> float | None:
    return None if point.margin is None else 100 * point.margin


def _table(ship: Ship, travel: BulkheadTravel) -> Table:
    points, axis = travel.points, travel.bulkhead.axis
    columns: list[tuple[Column, Sequence[object]]] = [
        (Column("position_m", axis, "m"), [each.position for each in points])
    ]
    if axis == "x" and ship.frame_spacing:
        frames = [(each.position - ship.ends[0]) / ship.frame_spacing for each in points]
        columns.append((Column("frame", "Frame", digits=1), frames))
    grades = [Grade(VERDICT_TEXT[each.verdict], each.verdict, each.margin) for each in points]
    columns.append((Column("verdict", "Verdict"), grades))
    if travel.by_index:
        columns.append((Column("attained_index", "A", digits=4), [e.attained for e in points]))
        columns.append((Column("required_index", "R", digits=4), [e.required for e in points]))
    columns.append((Column("margin_percent", "Margin", "%", 1), [*map(_percent, points)]))
    columns.append((Column("reason", "Governed by"), [each.reason for each in points]))
    return Table.of_columns("Positions", columns)


def _plot(travel: BulkheadTravel) -> Plot:
    """A position with no figure is marked along the foot, below all that have one."""
    points, bulkhead = travel.points, travel.bulkhead
    x = [each.position for each in points]
    values = [each.attained if travel.by_index else _percent(each) for each in points]
    limits = [each.required if travel.by_index else 0.0 for each in points]
    known = [each for each in (*values, *limits) if each is not None] or [0.0]
    pad = 0.15 * (max(known) - min(known)) or 1.0
    foot, head = min(known) - pad, max(known) + pad
    series = [
        Series([bulkhead.position] * 2, [foot, head], "As it stands", "thin", GREY),
        Series(x, _with_gaps(limits), "R" if travel.by_index else "Limit", "dashed", ORANGE),
        Series(x, _with_gaps(values), style="thin", colour=BLUE),
    ]
    for verdict, (label, style, colour) in _MARKS.items():
        found = [
            (p.position, v) for p, v in zip(points, values, strict=True) if p.verdict == verdict
        ]
        if marked := [(at, value) for at, value in found if value is not None]:
            along, up = zip(*marked, strict=True)
            series.append(Series(along, up, label, style, colour))
        if bare := [at for at, value in found if value is None]:
            is_lost = verdict == Verdict.FAIL
            words = ("Lost", style, PURPLE) if is_lost else (label, style, colour)
            series.append(Series(bare, [foot] * len(bare), *words))
    y_axis = ("Attained index A", "") if travel.by_index else ("Least margin", "%")
    return Plot(bulkhead.name, (f"Position, {bulkhead.axis}", "m"), y_axis, series)


def _with_gaps(values: Sequence[float | None]) -> list[float]:
    return [math.nan if each is None else each for each in values]


def _cautions(ship: Ship, travel: BulkheadTravel) -> Iterator[str]:
    if travel.by_index and ship.solas and ship.solas.zones:
        yield "The zones are typed, and do not follow the bulkhead."
    if any(each.cells for each in ship.compartments):
        yield "Compartments with limits or solids of their own do not follow the bulkhead."

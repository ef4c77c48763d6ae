"""Tanks' distances from the shell, and the collision bulkhead's place."""

from dataclasses import replace

import numpy as np

from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import station
from stability_wb.model.ship import Ship
from stability_wb.report.grounds import failing_text, least_margin
from stability_wb.report.intact.loading import outline
from stability_wb.report.intact.stability import RECALLED
from stability_wb.report.plotting.plot import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    Plot,
    Series,
    separated,
)
from stability_wb.report.sheet import Mark, Sheet
from stability_wb.report.statutory.verdicts import verdict_sheet
from stability_wb.report.table import Amount, Column, Table
from stability_wb.rules.statutory.clearances import FORWARD, Clearance, Clearances
from stability_wb.rules.statutory.collision_bulkhead import collision_range, collision_span

_COLUMNS = (
    Column("tank", "Space"),
    Column("title", "Criterion"),
    Column("value_m", "Value", "m"),
    Column("limit_m", "Least", "m"),
    Column("verdict", "Verdict"),
    *(Column(f"{axis}_m", f"At {axis}", "m", 2, detail=True) for axis in "xyz"),
    Column("id", "Id", detail=True),
)


def worst_first(found: Clearances) -> list[Clearance]:
    """In the order of the sheet's table."""
    return sorted(found.rooms, key=lambda each: each.criterion.severity)


def shown_of(found: Clearances, picked: tuple[str, str] | None) -> Clearance | None:
    """The one of this room and criterion id, or else the worst that is measured to the shell."""
    rooms = [each for each in worst_first(found) if each.criterion.value is not None]
    return next(
        (each for each in rooms if (each.room.name, each.criterion.id) == picked),
        next((each for each in rooms if each.criterion.id != FORWARD.id), None),
    )


def clearances_sheet(found: Clearances, picked: tuple[str, str] | None = None) -> Sheet:
    """picked: the room and the criterion id whose section is drawn."""
    ship = found.ship
    limits = collision_range(found.ship)
    span = collision_span(found.ship)
    rows = []
    for each in worst_first(found):
        c = each.criterion
        rows.append((each.room.name, c.title, c.value, c.limit, c.verdict, *each.gap.start, c.id))
    rooms = Table.of_rows("Tanks", _COLUMNS, rows)
    places = {
        "forward_perpendicular_m": ("Forward end of L, x", limits.perpendicular),
        "projection_m": ("Underwater body ahead of it", limits.projection),
        "reference_m": ("Reference point, x", limits.reference),
        "aft_limit_m": ("Aft limit, x", limits.aft),
        "forward_limit_m": ("Forward limit, x", limits.forward),
        "aft_m": ("The bulkhead's aftmost x", span[0] if span else None),
        "forward_m": ("The bulkhead's foremost x", span[1] if span else None),
    }
    facts = Table.of_facts("Collision bulkhead", ((t, Amount(x, "m")) for t, x in places.values()))
    sheet = verdict_sheet(ship, "Clearances", found.criteria, found.grounds)
    data = {
        **sheet.data,
        "codes": found.codes,
        "tanks": rooms.records(),
        "collision_bulkhead": {key: x for key, (_, x) in places.items()},
    }
    shown = shown_of(found, picked)
    plot = _section(ship, shown) if shown and shown.criterion.id != FORWARD.id else _bow(ship)
    tables = (*sheet.tables, rooms, facts) if rows else (*sheet.tables, facts)
    notes = (
        ["Distances are moulded, and normal to the shell unless the rule says otherwise."]
        if rows
        else []
    )
    if any(each.recalled for each in found.criteria):
        notes.append(RECALLED)
    cautions = (*sheet.cautions, *ship.layout.warnings)
    verdicts = [each.criterion.verdict for each in found.rooms]
    tanks = (failing_text(verdicts, "tank clearance"),) if verdicts else ()
    marks = [Mark(1, row) for row, each in enumerate(worst_first(found)) if each is shown]
    return replace(
        sheet,
        tables=tables,
        plots=(plot,),
        notes=tuple(notes),
        cautions=cautions,
        data=data,
        headline=(*tanks, *least_margin(found.grounds)),
        marks=tuple(marks),
    )


def _section(ship: Ship, shown: Clearance) -> Plot:
    """Seen from astern, where the room is nearest."""
    room, gap = shown.room, shown.gap
    x = float(np.clip(gap.start[0], *(room.mesh.bounds[:, 0] + (1e-4, -1e-4))))

    def cut(mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
        _, y, z = separated(station(mesh, x)).T
        return -y, z

    failed = shown.criterion.passed is False
    y, z = (-gap.start[1], -gap.end[1]), (gap.start[2], gap.end[2])
    label = f"{shown.criterion.title}: too near" if failed else shown.criterion.title
    colour = RED if failed else BLUE
    series = [
        Series(*cut(ship.hull.mesh), colour=GREY),
        Series(*cut(room.mesh), room.name, style="shape", colour=ORANGE),
        Series(y, z, colour=colour),
        Series(y, z, label, style="crosses" if failed else "points", colour=colour),
    ]
    return Plot(
        "Section at the nearest point", ("To starboard", "m"), ("z", "m"), series, to_scale=True
    )


def _bow(ship: Ship) -> Plot:
    hull = ship.hull.mesh
    limits = collision_range(ship)
    keel, top = hull.bounds[:, 2]
    x, z = outline(hull, 1, hull.bounds[:, 1].mean() + 1e-3 * hull.extents[1])
    aft = limits.aft - 0.1 * ship.length
    permitted = limits.aft, limits.forward
    series = [
        Series(np.maximum(x, aft), z, colour=GREY),
        Series(permitted, (top, top), "Permitted range", style="area", colour=GREEN, base=keel),
    ]
    for number, place in enumerate(dict.fromkeys(collision_span(ship) or ())):
        label = "" if number else "Collision bulkhead"
        series.append(Series((place, place), (keel, top), label, colour=BLUE))
    return Plot("", ("x", "m"), ("z", "m"), series, to_scale=True)

"""What the compartments, the oil outflow, the clearances and the freeboard draw on the ship."""

from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.gui.outcome import Outcome, Presentation, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import statutory, subdivision
from stability_wb.gui.scene.interior import ALARM, CHOSEN, Bodies, highlighted
from stability_wb.gui.widgets.form import Hidden
from stability_wb.model.arrangement.audit import overlaps, unassigned
from stability_wb.model.ship import Ship
from stability_wb.report.sheet import Sheet
from stability_wb.report.statutory.clearances import shown_of
from stability_wb.rules.statutory.clearances import Clearances
from stability_wb.rules.statutory.collision_bulkhead import (
    collision_bulkheads,
    collision_criteria,
    collision_range,
)

_SPARE = "#ff40ff"


def _compartments_sheet(subject: Subject) -> Sheet:
    if not subject.ship.layout.rooms:
        raise InputError(
            tr("The ship has no compartments. Add a bulkhead, or a solid as a compartment.")
        )
    sheet = subject.sheet()
    note = tr("In the 3D view, overlaps are red and unassigned space is magenta.")
    return replace(sheet, notes=(*sheet.notes, note))


def _draw_faults(outcome: Outcome, bodies: Bodies) -> list[Any]:
    if not isinstance(outcome.sheet, Sheet):
        return []
    shared = [each.mesh for each in overlaps(outcome.subject.ship.layout.rooms.values())]
    return [bodies(outcome.prepared, _SPARE, 0.7), highlighted(shared, bodies, ALARM)]


def collision_range_nodes(subject: Subject) -> list[Any]:
    """The collision bulkhead's permitted range while it is dragged, and else nothing."""
    dragged = any(each.name == subject.moving for each in collision_bulkheads(subject.ship))
    return [_collision_range(subject.ship)] if dragged else []


def _collision_range(ship: Ship) -> Any:
    limits, verdicts = collision_range(ship), [each.passed for each in collision_criteria(ship)]
    passes = None if None in verdicts else all(verdicts)
    return subdivision.collision_range(ship, limits.aft, limits.forward, passes)


def _picked_tank(outcome: Outcome, table: int, row: int, _column: int) -> dict[str, Any]:
    record = outcome.record(table, row)
    return {"picked": (record["tank"], record.get("id", ""))} if "tank" in record else {}


def _draw_outflow(outcome: Outcome, bodies: Bodies) -> list[Any]:
    subject, parts = outcome.subject, collision_range_nodes(outcome.subject)
    picked = subject.values["picked"]
    if picked and outcome.arranged and (room := subject.ship.layout.rooms.get(picked[0])):
        parts.append(highlighted([room.mesh], bodies, CHOSEN))
    return parts


def _with_patches(subject: Subject) -> tuple[Clearances, Floats]:
    """With the patches of shell that a tank is too near to."""
    found = subject.result()
    return found, np.concatenate([np.empty((0, 3, 3)), *map(found.patches, found.offending)])


def _draw_clearances(outcome: Outcome, bodies: Bodies) -> list[Any]:
    subject = outcome.subject
    if outcome.prepared is None:
        return collision_range_nodes(subject)
    found, patches = outcome.prepared
    shown = shown_of(found, subject.values["picked"])
    chosen = [shown.room.mesh] if shown else []
    parts = [_collision_range(subject.ship), highlighted(chosen, bodies, CHOSEN)]
    if found.offending:
        parts.append(statutory.too_near(patches, found.offending))
    if shown:
        parts.append(statutory.measured(shown, subject.units))
    return parts


def _draw_freeboard(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    found, subject = outcome.prepared, outcome.subject
    if found is None or not found.steps:
        return []
    return [statutory.load_line(subject.ship, found, subject.units)]


PRESENTATIONS = {
    "compartments": Presentation(
        sheet=_compartments_sheet,
        look="compartments",
        prepare=lambda subject: unassigned(subject.ship.hull.mesh, subject.ship.layout),
        draw=_draw_faults,
        picked=lambda outcome, table, row, _: {"emphasis": [outcome.record(table, row)["name"]]},
        draggable=True,
    ),
    "outflow": Presentation(
        fields=(Hidden("picked"),),
        look="compartments",
        draw=_draw_outflow,
        picked=_picked_tank,
        draggable=True,
    ),
    "clearances": Presentation(
        fields=(Hidden("picked"),),
        look="compartments",
        prepare=_with_patches,
        draw=_draw_clearances,
        picked=_picked_tank,
        draggable=True,
    ),
    "freeboard": Presentation(look="outside", prepare=Subject.result, draw=_draw_freeboard),
}

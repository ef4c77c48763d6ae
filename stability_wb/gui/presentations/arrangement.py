"""What the compartments, the oil outflow, the clearances and the freeboard draw on the ship."""

from typing import Any, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import EMPTY
from stability_wb.geometry.mesh import Mesh
from stability_wb.gui.outcome import Marks, Outcome, Presentation, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import statutory, subdivision
from stability_wb.gui.scene.interior import ALARM, Bodies, highlighted
from stability_wb.gui.widgets.form import Hidden
from stability_wb.model.arrangement.audit import overlaps, unassigned
from stability_wb.model.arrangement.cells import is_empty
from stability_wb.model.ship import Ship
from stability_wb.report.colours import UNASSIGNED_COLOUR
from stability_wb.report.sheet import Sheet
from stability_wb.report.statutory.clearances import shown_of
from stability_wb.rules.statutory.clearances import Clearances
from stability_wb.rules.statutory.collision_bulkhead import (
    collision_bulkheads,
    collision_criteria,
    collision_range,
)


def _compartments_sheet(subject: Subject) -> Sheet:
    if not subject.ship.layout.rooms:
        raise InputError(
            tr("The ship has no compartments. Add a bulkhead, or a solid as a compartment.")
        )
    return subject.sheet()


class _Faults(NamedTuple):
    """spare: the part of the hull that is in no space at all, not even one without a name."""

    spare: Mesh | None
    shared: list[Mesh]


def _faults(subject: Subject) -> _Faults:
    ship, rooms = subject.ship, subject.ship.layout.rooms.values()
    spare = unassigned(ship.hull.mesh, ship.layout) if all(r.named for r in rooms) else EMPTY
    return _Faults(
        None if is_empty(spare, ship.hull.mesh) else spare, [each.mesh for each in overlaps(rooms)]
    )


def _draw_faults(outcome: Outcome, bodies: Bodies) -> list[Any]:
    spare, shared = outcome.prepared or _Faults(None, [])
    parts = [] if spare is None else [bodies(spare, UNASSIGNED_COLOUR, 0.75)]
    return [*parts, highlighted(shared, bodies, ALARM)]


def _faults_legend(outcome: Outcome) -> list[tuple[str, str]]:
    spare, shared = outcome.prepared or _Faults(None, [])
    keys = [] if spare is None else [(tr("Unassigned"), UNASSIGNED_COLOUR)]
    return [*keys, (tr("Overlap"), ALARM)] if shared else keys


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


def _picked_room(subject: Subject) -> list[str]:
    return list(subject.values["picked"][:1]) if subject.values["picked"] else []


def _measured_room(subject: Subject) -> list[str]:
    shown = shown_of(subject.result(), subject.values["picked"])
    return [shown.room.name] if shown else []


def _clearances_legend(outcome: Outcome) -> list[tuple[str, str]]:
    is_too_near = outcome.prepared is not None and outcome.prepared[0].offending
    return [(tr("Shell too near a tank"), ALARM)] if is_too_near else []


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
    parts = [_collision_range(subject.ship)]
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
        marks=Marks.NAMES | Marks.OPENINGS,
        prepare=_faults,
        legend=_faults_legend,
        draw=_draw_faults,
        picked=lambda outcome, table, row, _: {"emphasis": [outcome.record(table, row)["name"]]},
        draggable=True,
    ),
    "soundings": Presentation(
        look="focus", marks=Marks.NONE, about=lambda subject: [subject.result().compartment]
    ),
    "outflow": Presentation(
        fields=(Hidden("picked"),),
        look="focus",
        marks=Marks.NONE,
        about=_picked_room,
        draw=lambda outcome, _: collision_range_nodes(outcome.subject),
        picked=_picked_tank,
        draggable=True,
    ),
    "clearances": Presentation(
        fields=(Hidden("picked"),),
        look="focus",
        marks=Marks.NONE,
        about=_measured_room,
        legend=_clearances_legend,
        prepare=_with_patches,
        draw=_draw_clearances,
        picked=_picked_tank,
        draggable=True,
    ),
    "freeboard": Presentation(
        look="outside", marks=Marks.DESIGN_DRAUGHT, prepare=Subject.result, draw=_draw_freeboard
    ),
}

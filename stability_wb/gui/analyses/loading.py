"""Analyses of the compartments."""

from dataclasses import replace
from typing import Any

from stability_wb.errors import InputError
from stability_wb.gui.analyses.fields import TRIM
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import interior
from stability_wb.gui.widgets.form import Choice, Number
from stability_wb.model.arrangement.audit import overlaps, unassigned
from stability_wb.report.intact.loading import compartments_sheet, sounding_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.solver.tank_tables import sounding_table

_SPARE = "#ff40ff"


def _compartments(subject: Subject) -> Sheet:
    ship = subject.ship
    if not ship.layout.rooms:
        raise InputError(
            tr("The ship has no compartments. Add a bulkhead, or a solid as a compartment.")
        )
    sheet = compartments_sheet(ship)
    _ = unassigned(ship.hull.mesh, ship.layout)
    note = tr("In the 3D view, overlaps are red and unassigned space is magenta.")
    return replace(sheet, notes=(*sheet.notes, note))


def _faults(outcome: Outcome, bodies: interior.Bodies) -> list[Any]:
    if not isinstance(outcome.sheet, Sheet):
        return []
    ship = outcome.subject.ship
    shared = [each.mesh for each in overlaps(ship.layout.rooms.values())]
    spare = bodies(unassigned(ship.hull.mesh, ship.layout), _SPARE, 0.7)
    return [spare, interior.highlighted(shared, bodies, interior.ALARM)]


def _soundings(subject: Subject) -> Sheet:
    ship, options = subject.ship, subject.options
    name = options["compartment"] or next(iter(ship.layout.rooms), None)
    if name is None:
        raise InputError(tr("The ship has no compartments to sound."))
    return sounding_sheet(
        ship, sounding_table(ship, name, trim=options["trim"], heel=options["heel"])
    )


_TANK = Choice("compartment", "Tank", offered=lambda ship: list(ship.layout.rooms))
ANALYSES = {
    "compartments": Analysis(
        "Compartments",
        _compartments,
        look="compartments",
        draw=_faults,
        draggable=True,
        picked=lambda sheet, table, row, _: {"emphasis": [sheet.tables[table].rows[row][0]]},
    ),
    "soundings": Analysis(
        "Sounding table",
        _soundings,
        (_TANK, TRIM, Number("heel", "Heel", unit="°", digits=1, step=1)),
    ),
}

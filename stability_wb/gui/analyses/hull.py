"""Analyses of the bare hull."""

from typing import Any

from stability_wb.errors import InputError
from stability_wb.gui.analyses.fields import DRAFTS, FIXED, HEELS, LIST, TRIM
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.basis import basis_nodes
from stability_wb.gui.widgets.form import Field, Number
from stability_wb.report.hull import hydrostatics as hull_sheets
from stability_wb.report.hull.particulars import particulars_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.solver.gz import cross_curves
from stability_wb.solver.hydrostatics import hydrostatics, sectional_areas


def _hydrostatics(subject: Subject) -> Sheet:
    table = hydrostatics(subject.ship, subject.listed("drafts", "m"), trim=subject.options["trim"])
    return hull_sheets.hydrostatics_sheet(subject.ship, table)


def _sectional_areas(subject: Subject) -> Sheet:
    ship, options = subject.ship, subject.options
    draft = options["draft"] or ship.design_draft
    if draft is None:
        raise InputError(tr("Enter a draught, or give the ship a design draught."))
    areas = sectional_areas(ship, draft, trim=options["trim"])
    return hull_sheets.sectional_areas_sheet(ship, areas)


def _cross_curves(subject: Subject) -> Sheet:
    ship, trim = subject.ship, subject.options["trim"]
    curves = cross_curves(
        ship,
        subject.listed("masses", "t") or hydrostatics(ship, trim=trim).displacement,
        subject.listed("heels", "°") or range(10, 91, 10),
        trim=trim,
        free_trim=not subject.options["fixed"],
    )
    return hull_sheets.cross_curves_sheet(ship, curves)


def _draw_basis(outcome: Outcome, _bodies: Any) -> list[Any]:
    subject = outcome.subject
    return [basis_nodes(subject.ship, subject.units)] if isinstance(outcome.sheet, Sheet) else []


_DRAFT = Number("draft", "Draught", "0 for the design draught", unit="m")
ANALYSES = {
    "particulars": Analysis(
        "Particulars", lambda subject: particulars_sheet(subject.ship), draw=_draw_basis
    ),
    "hydrostatics": Analysis("Hydrostatics", _hydrostatics, (DRAFTS, TRIM)),
    "sections": Analysis("Sectional areas", _sectional_areas, (_DRAFT, TRIM)),
    "cross-curves": Analysis(
        "Cross curves", _cross_curves, (Field("masses", "Displ.", LIST), HEELS, FIXED, TRIM)
    ),
}

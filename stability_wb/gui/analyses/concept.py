"""A ship's direct results, drawn over what a metamodel estimates for its proportions."""

from dataclasses import replace

from stability_wb.design.concept import Assumptions, published_model
from stability_wb.design.concept.direct import estimate_for, solve_directly
from stability_wb.gui.outcome import Analysis, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.widgets.form import Hidden
from stability_wb.report.concept.estimate import concept_sheet
from stability_wb.report.sheet import Sheet


def _compared(subject: Subject) -> Sheet:
    model = subject.options["model"] or published_model()
    estimate = estimate_for(subject.stability, model, subject.options["assumptions"])
    direct = solve_directly(subject.stability, estimate, damage=not subject.first)
    sheet = concept_sheet(estimate, direct, subject.units)
    return replace(
        sheet,
        verdict=direct.intact.verdict,
        scope="intact, solved directly",
        pending=tr("The floodable length is to come.") if subject.first and model.floodable else "",
    )


_FIELDS = (
    Hidden("model", "", default=None),
    Hidden("assumptions", "", default=Assumptions()),
)
ANALYSES = {
    "concept": Analysis("Concept: estimates and direct", _compared, _FIELDS, "compartments")
}

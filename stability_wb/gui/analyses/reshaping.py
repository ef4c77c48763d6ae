"""What the reshaping panels show in the dock. Each takes its panel's `request`."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from stability_wb.design.reshaping.passing import Remedy, domains_of, make_it_pass
from stability_wb.design.reshaping.reshape import Reshaped, reshape
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.scene.lines import hull_lines
from stability_wb.gui.widgets.form import Hidden
from stability_wb.model.ship import Ship
from stability_wb.report.hull.reshaping import level1_table, remedy_sheet, reshaping_sheet
from stability_wb.report.intact.sgisc import sgisc_sheet
from stability_wb.report.intact.stability import criteria_table
from stability_wb.report.lines.sheet import body_plan
from stability_wb.report.sheet import Sheet
from stability_wb.rules.check import check
from stability_wb.rules.criterion import overall
from stability_wb.rules.grounds import together
from stability_wb.rules.sgisc.assessment import sgisc


@lru_cache(2)
def reshaped_of(subject: Subject) -> Reshaped:
    return reshape(subject.ship, subject.options["request"])


def _preview(subject: Subject) -> Sheet:
    """The form comes first. Level 1 follows, as it needs the arrangement carried over."""
    result = reshaped_of(subject)
    sheet = reshaping_sheet(result)
    sheet = replace(
        sheet,
        plots=(
            body_plan(replace(result.ship, name="After"), replace(subject.ship, name="Before")),
            *sheet.plots,
        ),
    )
    if (name := subject.condition_name) is None:
        return sheet
    if subject.first:
        return replace(sheet, pending=tr("Level 1 is to come."))
    level1 = level1_table(*(sgisc(s, condition=name, level=1) for s in (subject.ship, result.ship)))
    both = replace(
        sheet.tables[0], title="Before and after", rows=level1.rows + sheet.tables[0].rows
    )
    return replace(sheet, tables=(both,), notes=(tr("The failure modes are at Level 1."),))


def _lines(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    if not isinstance(outcome.sheet, Sheet):
        return []
    result = reshaped_of(outcome.subject)
    return [hull_lines(result.hull.mesh, result.draft)]


def remedy_of(subject: Subject) -> Remedy:
    return _remedy(subject.ship, subject.condition.name, subject.options["request"])


@lru_cache(1)
def _remedy(ship: Ship, condition: str, request: tuple[tuple[str, Any], ...]) -> Remedy:
    return make_it_pass(ship, condition, **dict(request))


def _search(subject: Subject) -> Sheet:
    if not subject.options["request"]:
        return Sheet(None, tr("Set the limits, and press Search."), ())
    remedy = remedy_of(subject)
    if subject.first and remedy.chosen:
        return replace(remedy_sheet(remedy), pending=tr("The KG domains are to come."))
    return remedy_sheet(remedy, domains_of(remedy))


def _verified(subject: Subject) -> Sheet:
    asked = dict(subject.options["request"])
    result = sgisc(subject.ship, condition=subject.condition, **asked)
    code, sheet = (
        check(subject.ship, condition=subject.condition, rules="is-code"),
        sgisc_sheet(result),
    )
    return replace(
        sheet,
        tables=(*sheet.tables, criteria_table("IS Code", code.criteria)),
        verdict=overall((result.verdict, code.verdict)),
        scope="on its own hull",
        grounds=together("IS Code and second generation criteria", [code.grounds, result.grounds]),
    )


_REQUEST = (Hidden("request", "", default=()),)
ANALYSES = {
    "reshape": Analysis(
        "Reshaped hull", _preview, _REQUEST, draw=_lines, listed=False, is_of_this_ship=False
    ),
    "make-it-pass": Analysis(
        "Make it pass", _search, _REQUEST, listed=False, is_of_this_ship=False
    ),
    "verified": Analysis("Verification", _verified, _REQUEST, listed=False),
}

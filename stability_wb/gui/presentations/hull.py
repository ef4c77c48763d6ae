"""The hull in the 3D view: its particulars, its lines, and its reshaping."""

from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.design.lines_plan import LinesPlan
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.sections import station
from stability_wb.gui.outcome import Marks, Outcome, Presentation, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.basis import basis_nodes
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.scene.lines import hull_lines
from stability_wb.gui.widgets.form import Choice, Hidden
from stability_wb.report.plotting.plot import BLUE, GREEN, ORANGE
from stability_wb.report.sheet import Sheet

_STATION = "#303840"  # it lies on the hull, whatever the background
_PLANS = (("", "All three"), (1, "Body plan"), (2, "Sheer plan"), (3, "Half-breadth plan"))


def _draw_basis(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    subject = outcome.subject
    return [basis_nodes(subject.ship, subject.units)] if isinstance(outcome.sheet, Sheet) else []


def _stations(subject: Subject) -> Floats:
    mesh = subject.ship.hull.mesh
    return np.concatenate([station(mesh, x) for x in np.linspace(*subject.ship.ends, 21)])


def _draw_stations(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    return [] if outcome.prepared is None else [nodes.lines(outcome.prepared, _STATION, 2)]


def _lines_sheet(subject: Subject) -> Sheet:
    sheet = subject.sheet()
    if number := subject.values["view"]:
        sheet = replace(sheet, plots=(sheet.plots[number - 1],))
    if subject.values["compare"] and subject.compared is None:
        gone = tr("The ship to overlay is not in this document. Choose another.")
        return replace(sheet, cautions=(*sheet.cautions, gone))
    return sheet


def _segments(plan: LinesPlan, family: str) -> Any:
    curves = [curve for line in getattr(plan, family) for curve in line.curves]
    if family == "buttocks":
        curves += plan.profile
    return np.vstack([np.zeros((0, 2, 3)), *(np.stack([c[:-1], c[1:]], axis=1) for c in curves)])


def _draw_lines(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    if (plan := outcome.prepared) is None:
        return []
    colours = {"stations": _STATION, "waterlines": BLUE, "buttocks": GREEN}
    parts = [nodes.lines(_segments(plan, family), colour, 2) for family, colour in colours.items()]
    if plan.compared:
        parts.append(nodes.on_top(nodes.lines(_segments(plan.compared, "stations"), ORANGE, 1)))
    return parts


def _lines_legend(outcome: Outcome) -> list[tuple[str, str, str]]:
    if (plan := outcome.prepared) is None:
        return []
    keys = [(tr("Stations"), _STATION), (tr("Waterlines"), BLUE), (tr("Buttocks"), GREEN)]
    keys += [(tr("The other ship"), ORANGE)] if plan.compared else []
    return [(title, colour, "line") for title, colour in keys]


def _reshaped_sheet(subject: Subject) -> Sheet:
    """The form comes first. Level 1 follows, as it needs the arrangement carried over."""
    if subject.first and subject.condition_name is not None:
        return replace(subject.sheet(), pending=tr("Level 1 is to come."))
    return subject.sheet(judged=subject.condition_name)


def _draw_reshaped(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    result = outcome.prepared
    return [] if result is None else [hull_lines(result.hull.mesh, result.draft)]


def _remedy(subject: Subject) -> Any:
    """None until the panel asks for a search."""
    request = subject.values["request"]
    return subject.result(condition=subject.condition, **request) if request else None


def _remedy_sheet(subject: Subject) -> Sheet:
    if (remedy := _remedy(subject)) is None:
        return Sheet(None, tr("Set the limits, and press Search."), ())
    asked = {"condition": subject.condition, **subject.values["request"]}
    if subject.first and remedy.chosen:
        return replace(subject.sheet(**asked), pending=tr("The KG domains are to come."))
    return subject.sheet(**asked, domains=True)


def _concept_sheet(subject: Subject) -> Sheet:
    sheet = subject.sheet(damage=not subject.first)
    if subject.first and subject.result(damage=False).estimate.model.floodable:
        return replace(sheet, pending=tr("The floodable length is to come."))
    return sheet


_BARE = Presentation(look="outside", marks=Marks.DESIGN_DRAUGHT)
_REQUEST = (Hidden("request"),)
PRESENTATIONS = {
    "particulars": replace(_BARE, draw=_draw_basis),
    "hydrostatics": _BARE,
    "cross-curves": _BARE,
    "sections": replace(_BARE, prepare=_stations, draw=_draw_stations),
    "lines": Presentation(
        sheet=_lines_sheet,
        fields=(Choice("view", "Show", choices=_PLANS),),
        prepare=Subject.result,
        look="outside",
        marks=Marks.NONE,
        draw=_draw_lines,
        legend=_lines_legend,
    ),
    "reshape": Presentation(
        sheet=_reshaped_sheet,
        fields=(Hidden("reshaping"),),
        prepare=Subject.result,
        draw=_draw_reshaped,
    ),
    "make-it-pass": Presentation(sheet=_remedy_sheet, fields=_REQUEST, prepare=_remedy),
    "verified": Presentation(
        sheet=lambda subject: subject.sheet(**subject.values["request"] or {}),
        fields=_REQUEST,
        marks=Marks.AFLOAT,
    ),
    "concept": Presentation(
        sheet=_concept_sheet,
        fields=(Hidden("model"), Hidden("assumptions")),
        look="compartments",
        marks=Marks.AFLOAT,
    ),
}

"""The subdivision index, which follows a dragged bulkhead, and the damaged ship of its cases."""

from typing import Any, NamedTuple

from stability_wb.gui.outcome import Outcome, Presentation, Subject
from stability_wb.gui.presentations.arrangement import collision_range_nodes
from stability_wb.gui.widgets.form import Hidden
from stability_wb.report.damage.solas import CASES, ranked_at
from stability_wb.report.sheet import Sheet
from stability_wb.rules.solas.index import SubdivisionIndex
from stability_wb.solver.damaged import Flooding, damaged_stability
from stability_wb.solver.loaded_ship import LoadedShip


class _Trend(NamedTuple):
    """now: the index outside any drag. before: A as it stood before the last change to that."""

    now: SubdivisionIndex | None
    before: float | None


def _trend(subject: Subject) -> _Trend:
    index, last = subject.result(), subject.earlier
    if last is None or last.now is None or _identity(last.now) != _identity(index):
        return _Trend(None if subject.moving else index, None)
    was = last.now.attained
    is_same = was is not None and index.attained is not None and abs(index.attained - was) <= 5e-5
    return last if subject.moving or is_same else _Trend(index, was)


def _identity(index: SubdivisionIndex) -> tuple[Any, ...]:
    return index.ship.hull.mesh, index.ship.name, index.solas.edition


def _sheet(subject: Subject) -> Sheet:
    now, before = _trend(subject)
    if subject.moving:
        return subject.sheet(cases=50, before=now.attained if now else None)
    return subject.sheet(cases=0, before=before)


def _flooding(subject: Subject) -> Flooding | None:
    """That of the picked case."""
    index = subject.result()
    for case in () if subject.moving else ranked_at(index, subject.options().draft):
        if case.flooded and (case.draft, case.flooded) == subject.values["case"]:
            return index.flooding(case)
    return None


def _breached(subject: Subject) -> frozenset[str]:
    flooding = _flooding(subject)
    return flooding.final.load.open_to_sea if flooding else frozenset()


def _floating(subject: Subject) -> LoadedShip:
    """The picked case, or else the intact ship at the chosen draught."""
    if flooding := _flooding(subject):
        return damaged_stability(subject.ship, flooding, quick=True)
    index, draft = subject.result(), subject.options().draft
    for loading in index.loadings:
        if draft in (None, loading.name):
            return LoadedShip(subject.ship, loading.condition)
    return subject.stability


def _picked(outcome: Outcome, table: int, row: int, _column: int) -> dict[str, Any]:
    if table != CASES or not isinstance(outcome.sheet, Sheet):
        return {"case": None}
    case = outcome.sheet.data["cases"][row]
    return {"case": (case["draft"], case["flooded"])}


PRESENTATIONS = {
    "solas": Presentation(
        sheet=_sheet,
        fields=(Hidden("case"),),
        floating=_floating,
        look="focus",
        breached=_breached,
        prepare=_trend,
        draw=lambda outcome, _: collision_range_nodes(outcome.subject),
        picked=_picked,
        draggable=True,
        heels=True,
    )
}

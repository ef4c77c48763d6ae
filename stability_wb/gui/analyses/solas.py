"""The subdivision index, which follows a dragged bulkhead, and the damaged ship of its cases."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from stability_wb.gui.analyses.statutory import collision_range_nodes
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.widgets.form import Choice, Hidden
from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS
from stability_wb.report.damage.solas import CASES, ranked_at, solas_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.solas.index import SubdivisionIndex, subdivision_index
from stability_wb.solver.damaged import damaged_stability
from stability_wb.solver.flooding import serial_of
from stability_wb.solver.loaded_ship import LoadedShip

# For the ship last shown: A as it now stands, and as it stood before.
_history: dict[Hashable, tuple[float | None, float | None]] = {}


@lru_cache(2)
def index_of(ship: Ship) -> SubdivisionIndex:
    return subdivision_index(ship)


def _earlier(index: SubdivisionIndex, moving: bool) -> float | None:
    """A before the drag that is under way, or else before the last change."""
    key = serial_of(index.ship.hull.mesh), index.ship.name, index.solas.edition
    now, before = _history.get(key, (None, None))
    if moving:
        return now
    if now is None or index.attained is None or abs(index.attained - now) > 5e-5:
        _history.clear()
        now, before = _history[key] = index.attained, now
    return before


def _index(subject: Subject) -> Sheet:
    index = index_of(subject.ship)
    before = _earlier(index, subject.moving is not None)
    return solas_sheet(
        index, 50 if subject.moving else None, subject.options["draft"] or None, before
    )


def _floating(subject: Subject) -> LoadedShip:
    """The picked case, or else the intact ship at the chosen draught."""
    index, draft = index_of(subject.ship), subject.options["draft"] or None
    if not subject.moving:
        for case in ranked_at(index, draft):
            if case.flooded and (case.draft, case.flooded) == subject.options["case"]:
                return damaged_stability(subject.ship, index.flooding(case), quick=True)
    for loading in index.loadings:
        if draft in (None, loading.name):
            return LoadedShip(subject.ship, loading.condition)
    return subject.stability


def _picked(sheet: Sheet, table: int, row: int, _column: int) -> dict[str, Any]:
    if table != CASES:
        return {"case": ()}
    case = sheet.data["cases"][row]
    return {"case": (case["draft"], case["flooded"]), "emphasis": frozenset(case["flooded"])}


def _draw(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    return collision_range_nodes(outcome.subject)


_DRAFTS = (("", "All"), *((name, name.title()) for name in DRAFTS))
ANALYSES = {
    "solas": Analysis(
        "Subdivision index",
        _index,
        (Choice("draft", "Draught", choices=_DRAFTS), Hidden("case", "", default=())),
        floating=_floating,
        heels=True,
        draw=_draw,
        picked=_picked,
        draggable=True,
    )
}

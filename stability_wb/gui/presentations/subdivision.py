"""Damage stability and floodable length, with what they draw on the ship."""

from dataclasses import replace
from typing import Any, NamedTuple

from stability_wb.analyses.declared.damage import FLOODABLE, FloodableOptions, ProposalOptions
from stability_wb.analyses.runner import known_result, result_of
from stability_wb.design.floodable import FloodableLength, Triangle, triangles
from stability_wb.geometry.arrays import Floats
from stability_wb.gui.outcome import Marks, Outcome, Presentation, Subject
from stability_wb.gui.presentations.arrangement import collision_range_nodes
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import subdivision as drawing
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.widgets.form import Flag, Hidden
from stability_wb.gui.widgets.option_fields import fields_of
from stability_wb.model.compartment import Cell
from stability_wb.model.ship import Ship
from stability_wb.report.damage.matrix import MATRIX, WORST
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import overall
from stability_wb.rules.damage.check import CaseCheck
from stability_wb.rules.damage.summer_condition import SUMMER
from stability_wb.solver.damaged import damaged_stability
from stability_wb.solver.loaded_ship import LoadedShip


class _Curve(NamedTuple):
    x: Floats
    allowed: Floats
    triangles: list[Triangle]


class _Drawn(NamedTuple):
    curve: _Curve | None
    box: Cell | None = None


def _part(subject: Subject) -> dict[str, Any]:
    """The options that narrow the matrix to a quick part, unless the whole is known already."""
    if not subject.first or known_result(subject.analysis, subject.ship, subject.options()):
        return {}
    touched = _bounded_by(subject.ship, subject.moving)
    return {"only_condition": subject.condition, "only_touching": touched}


def _bounded_by(ship: Ship, bulkhead: str | None) -> tuple[str, ...]:
    return tuple(
        name
        for name, room in ship.layout.rooms.items()
        if any(
            side.bulkhead == bulkhead for space in room.compartment.spaces for side in space.sides
        )
    )


def _shown(subject: Subject) -> CaseCheck | None:
    """The picked case, or else the worst of the chosen condition."""
    condition, cells = subject.condition, subject.result(**_part(subject)).cells
    if subject.values["summer"] and any(name == SUMMER for name, _ in cells):
        condition = SUMMER
    own = [cell for key, cell in cells.items() if key[0] == condition]
    picked = None if subject.moving else cells.get((condition, subject.values["case"]))
    return picked or min(own, key=lambda cell: cell.worst.severity, default=None)


def _damage_sheet(subject: Subject) -> Sheet:
    sheet = subject.sheet(shown=_shown(subject), **_part(subject))
    matrix = subject.result(**_part(subject))
    if not matrix.pending:
        return sheet
    verdicts = [each.verdict for each in (*matrix.cells.values(), *matrix.unjudged)]
    scope = tr("The touched cases") if subject.moving else tr("This condition")
    return replace(
        sheet,
        verdict=overall(verdicts),
        pending=tr("{} only. {} more to come.").format(scope, matrix.pending),
    )


def _damaged(subject: Subject) -> LoadedShip:
    if (shown := _shown(subject)) is None:
        return subject.stability
    return damaged_stability(subject.ship, shown.flooding, quick=True)


def _picked(outcome: Outcome, table: int, row: int, column: int) -> dict[str, Any]:
    assert isinstance(outcome.sheet, Sheet)
    clicked = outcome.sheet.tables[table]
    cells = clicked.rows[row]
    if table == MATRIX:
        chosen = _loading(clicked.columns[column].key) if column else {}
        return {"case": cells[0]} | chosen
    return _loading(cells[1]) | {"case": cells[3]} if table == WORST else {}


def _loading(name: Any) -> dict[str, Any]:
    """The summer load line is a rule's loading, and no condition of the document."""
    return {"summer": True} if name == SUMMER else {"summer": False, "condition": name}


def _curve(subject: Subject, length: FloodableLength, count: int) -> _Curve:
    shown = [each for each in triangles(subject.ship, length) if each.count <= count]
    return _Curve(length.x, length.allowed(length.x), shown)


def _prepare_damage(subject: Subject) -> _Drawn:
    shown, curve = _shown(subject), None
    if subject.values["curve"]:
        options = FloodableOptions(condition=subject.condition_name, permeability=None)
        curve = _curve(subject, result_of(FLOODABLE, subject.ship, options), 1)
    return _Drawn(curve, shown.flooding.damage.box if shown else None)


def _prepare_floodable(subject: Subject) -> _Drawn:
    length = subject.result(condition=subject.condition_name)
    return _Drawn(_curve(subject, length, subject.values["count"]))


def _draw(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    ship, parts = outcome.subject.ship, collision_range_nodes(outcome.subject)
    curve, box = outcome.prepared or _Drawn(None)
    if curve:
        parts.append(drawing.floodable(ship, curve.x, curve.allowed, curve.triangles))
    if box:
        parts.append(drawing.damage_box(ship, box))
    return parts


PRESENTATIONS = {
    "damage": Presentation(
        sheet=_damage_sheet,
        fields=(
            Flag("curve", "Floodable length", "Draw the curve to the margin line"),
            Hidden("case"),
            Hidden("summer"),
        ),
        floating=_damaged,
        look="focus",
        marks=Marks.SEA | Marks.OPENINGS,
        breached=lambda subject: (
            shown.flooding.final.load.open_to_sea if (shown := _shown(subject)) else ()
        ),
        prepare=_prepare_damage,
        draw=_draw,
        picked=_picked,
        draggable=True,
        heels=True,
    ),
    "floodable": Presentation(
        sheet=lambda subject: subject.sheet(condition=subject.condition_name),
        fields=tuple(fields_of(ProposalOptions, "count")),
        look="bulkheads",
        prepare=_prepare_floodable,
        draw=_draw,
        draggable=True,
    ),
}

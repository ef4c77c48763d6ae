"""Damage stability and floodable length, with what they draw on the ship."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from stability_wb.design.floodable import (
    FloodableLength,
    Triangle,
    floodable_length,
    standing_range,
    triangles,
)
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.gui.analyses.statutory import collision_range_nodes
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import subdivision as drawing
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.widgets.form import Choice, Flag, Hidden, Number, OptionalNumber
from stability_wb.model.ship import Ship
from stability_wb.report.damage.floodable import floodable_sheet
from stability_wb.report.damage.matrix import MATRIX, WORST, damage_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import overall
from stability_wb.rules.damage.check import CaseCheck
from stability_wb.rules.damage.matrix import DamageMatrix, partial_matrix
from stability_wb.rules.damage.summer_condition import SUMMER
from stability_wb.rules.sets import damage_rules
from stability_wb.solver.damaged import damaged_stability
from stability_wb.solver.loaded_ship import LoadedShip

# The latest whole matrix, so that a click on one of its cells does not wait for it again.
_whole: dict[tuple[Ship, tuple[str, ...], int | None], DamageMatrix] = {}


@lru_cache(2)
def _matrix(subject: Subject) -> DamageMatrix:
    ship, options = subject.ship, subject.options
    stages = None if options["stages"] is None else round(options["stages"])
    key = ship, damage_rules(options["rule"] or None, ship), stages
    if (known := _whole.get(key)) is not None:
        return known
    if subject.first:
        touched = _bounded_by(ship, subject.moving)
        return partial_matrix(ship, key[1], None, None, stages, subject.condition.name, touched)
    matrix = partial_matrix(ship, key[1], stages=stages)
    _whole.clear()
    return _whole.setdefault(key, matrix)


def _bounded_by(ship: Ship, bulkhead: str | None) -> list[str]:
    return [
        name
        for name, room in ship.layout.rooms.items()
        if any(
            side.bulkhead == bulkhead for space in room.compartment.spaces for side in space.sides
        )
    ]


def _shown(subject: Subject) -> CaseCheck | None:
    """The picked case, or else the worst of the chosen condition."""
    cells, condition = _matrix(subject).cells, subject.condition.name
    if subject.options["summer"] and any(name == SUMMER for name, _ in cells):
        condition = SUMMER
    own = [cell for key, cell in cells.items() if key[0] == condition]
    picked = None if subject.moving else cells.get((condition, subject.options["case"]))
    return picked or min(own, key=lambda cell: cell.worst.severity, default=None)


def _damage(subject: Subject) -> Sheet:
    matrix, shown = _matrix(subject), _shown(subject)
    sheet = damage_sheet(subject.ship, matrix, shown)
    _ = _subdivision(subject)
    if not matrix.pending:
        return sheet
    verdicts = [each.verdict for each in matrix.cells.values()] + [
        g.verdict for g in matrix.unjudged
    ]
    scope = tr("The touched cases") if subject.moving else tr("This condition")
    return replace(
        sheet,
        verdict=overall(verdicts),
        pending=tr("{} only. {} more to come.").format(scope, matrix.pending),
    )


def _damaged(subject: Subject) -> LoadedShip:
    shown = _shown(subject)
    return (
        subject.stability
        if shown is None
        else damaged_stability(subject.ship, shown.flooding, quick=True)
    )


def _picked(sheet: Sheet, table: int, row: int, column: int) -> dict[str, Any]:
    cells = sheet.tables[table].rows[row]
    if table == MATRIX:
        chosen = _loading(sheet.tables[table].columns[column].key) if column else {}
        return {"case": cells[0]} | chosen
    return _loading(cells[1]) | {"case": cells[3]} if table == WORST else {}


def _loading(name: Any) -> dict[str, Any]:
    """The summer load line is a rule's loading, and no condition of the document."""
    return {"summer": True} if name == SUMMER else {"summer": False, "condition": name}


@dataclass(frozen=True, eq=False)
class _Subdivision:
    curve: FloodableLength
    allowed: Floats
    triangles: list[Triangle]
    standing: tuple[float, float] | None


def _curve(subject: Subject) -> FloodableLength:
    options = subject.options
    return floodable_length(
        subject.ship,
        condition=subject.condition_name,
        permeability=options.get("permeability")
        or ("compartments" if subject.ship.layout.rooms else 0.95),
        criterion=options.get("criterion", "margin-line"),
        factor=options.get("factor", 1.0),
    )


@lru_cache(2)
def _subdivision(subject: Subject) -> _Subdivision | None:
    if not subject.options.get("curve", True):
        return None
    ship, curve, count = subject.ship, _curve(subject), int(subject.options.get("count") or 1)
    standing = None
    if subject.moving:
        with suppress(InputError):  # it is not a main transverse bulkhead
            standing = standing_range(ship, curve, subject.moving, count)
    return _Subdivision(curve, curve.allowed(curve.x), triangles(ship, curve), standing)


def _floodable(subject: Subject) -> Sheet:
    found = _subdivision(subject)
    assert found is not None
    return floodable_sheet(subject.ship, found.curve)


def _draw(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    subject = outcome.subject
    parts = collision_range_nodes(subject)
    if not isinstance(outcome.sheet, Sheet):
        return parts
    found = _subdivision(subject)
    if found is not None:
        parts.append(drawing.floodable(subject.ship, found.curve.x, found.allowed, found.triangles))
        if subject.moving:
            parts.append(drawing.standing(subject.ship, found.standing))
    if "case" in subject.options and (shown := _shown(subject)) and shown.flooding.damage.box:
        parts.append(drawing.damage_box(subject.ship, shown.flooding.damage.box))
    return parts


_RULES = (
    ("", "The ship's, or choose"),
    ("marpol-28", "MARPOL I/28"),
    ("ibc", "IBC"),
    ("igc", "IGC"),
    ("icll-27", "ICLL 27"),
)
FLOODABLE_FIELDS = (
    Choice(
        "criterion", "Criterion", choices=(("margin-line", "Margin line"), ("igc", "IGC, D1 to D3"))
    ),
    OptionalNumber(
        "permeability", "Perm.", "Blank for that of the compartments", blank="compartments"
    ),
    Number(
        "factor", "Factor", "Of subdivision", default=1.0, digits=2, step=0.05, low=0.05, high=1
    ),
    Choice("count", "Standard", choices=((1, "One compartment"), (2, "Two compartments"))),
)
ANALYSES = {
    "damage": Analysis(
        "Damage stability",
        _damage,
        (
            Choice("rule", "Rule", choices=_RULES),
            OptionalNumber(
                "stages", "Stages", "Intermediate stages of flooding", blank="by the rule"
            ),
            Flag("curve", "Floodable length", "Draw the curve to the margin line", default=True),
            Hidden("case", ""),
            Hidden("summer", "", default=False),
        ),
        floating=_damaged,
        heels=True,
        draw=_draw,
        picked=_picked,
        draggable=True,
    ),
    "floodable": Analysis(
        "Floodable length", _floodable, FLOODABLE_FIELDS, "compartments", draw=_draw, draggable=True
    ),
}

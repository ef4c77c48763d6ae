"""How the results of the intact ship are shown, in calm water and in waves."""

from dataclasses import replace
from typing import Any

from stability_wb.design.lightship_limits.limits import STATIONS
from stability_wb.gui.outcome import Marks, Outcome, Presentation, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import wave
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.widgets.form import Flag, Hidden
from stability_wb.report.intact.sgisc import entry_at
from stability_wb.report.intact.stability import verdicts_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import Verdict, overall
from stability_wb.rules.sgisc.assessment import MODES
from stability_wb.solver.loaded_ship import LoadedShip


def _by_the_code(subject: Subject) -> LoadedShip:
    return subject.stability.by_the_code


def _verdicts_sheet(subject: Subject) -> Sheet:
    shown = subject.condition  # there must be one
    return verdicts_sheet(subject.ship, subject.result(), shown)


def _picked_condition(outcome: Outcome, table: int, row: int, _column: int) -> dict[str, Any]:
    """The row's condition, if it names one of the ship's."""
    name = outcome.record(table, row)["condition"]
    is_known = any(each.name == name for each in outcome.subject.ship.conditions)
    return {"condition": name} if is_known else {}


def _lightship_sheet(subject: Subject) -> Sheet:
    """The limits of the intact ship come first."""
    stations = STATIONS if subject.values["region"] else 0
    if not (subject.first and subject.values["damage"]):
        return subject.sheet(stations=stations)
    sheet = subject.sheet(stations=stations, damage=False)
    verdict = overall([sheet.verdict or Verdict.NOT_EVALUATED, Verdict.NOT_EVALUATED])
    return replace(sheet, verdict=verdict, pending=tr("The limits under damage are to come."))


def _on_wave(subject: Subject) -> LoadedShip:
    wave.stations(subject.ship.hull.mesh)  # ahead of the drawing
    return subject.result()


def _modes(subject: Subject) -> tuple[str, ...] | None:
    return tuple(MODES) if subject.values["every"] else None


def _draw_crew(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    return [wave.crew(outcome.subject.ship.inputs.get("crew_positions", ()))]


_OF_THE_HULL = Presentation(look="outside", marks=Marks.DESIGN_DRAUGHT | Marks.OPENINGS)
PRESENTATIONS = {
    "gz": Presentation(floating=_by_the_code, marks=Marks.AFLOAT, heels=True),
    "position": Presentation(marks=Marks.AFLOAT, heels=True),
    "conditions": Presentation(
        sheet=_verdicts_sheet,
        floating=_by_the_code,
        picked=_picked_condition,
        marks=Marks.AFLOAT,
        heels=True,
    ),
    "limits": _OF_THE_HULL,
    "kg-domain": _OF_THE_HULL,
    "semis": Presentation(look="outside", marks=Marks.SEA | Marks.DRAUGHTS),
    "lightship": Presentation(
        sheet=_lightship_sheet,
        fields=(Flag("region", "With the region", "The limits alone take half the time.", True),),
        picked=_picked_condition,
    ),
    "wave": Presentation(
        floating=_on_wave, look="outside", marks=Marks.SEA | Marks.CENTRES, heels=True
    ),
    "sgisc": Presentation(
        sheet=lambda subject: subject.sheet(modes=_modes(subject)),
        fields=(Flag("every", "Also modes that do not apply"), Hidden("entry")),
        prepare=lambda subject: subject.result(modes=_modes(subject)),
        look="outside",
        draw=_draw_crew,
        picked=lambda outcome, *cell: {"entry": entry_at(outcome.prepared, *cell)},
    ),
}

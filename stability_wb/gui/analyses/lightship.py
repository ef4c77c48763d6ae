"""The limits of the lightship's centre of gravity. Those of the intact ship come first."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from stability_wb.design.lightship_limits import LightshipLimits, lightship_limits
from stability_wb.design.lightship_limits.limits import STATIONS
from stability_wb.gui.outcome import Analysis, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.widgets.form import Flag
from stability_wb.model.ship import Ship
from stability_wb.report.intact.lightship import lightship_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import Verdict, overall


@lru_cache(2)
def _limits(ship: Ship, damage: bool, region: bool) -> LightshipLimits:
    """Remembered, so that choosing another condition does not search again."""
    return lightship_limits(ship, damage=damage, stations=STATIONS if region else 0)


def _lightship(subject: Subject) -> Sheet:
    damage = subject.options["damage"]
    result = _limits(subject.ship, damage and not subject.first, subject.options["region"])
    sheet = lightship_sheet(result, subject.units)
    if not (damage and subject.first):
        return sheet
    verdict = overall([sheet.verdict or Verdict.NOT_EVALUATED, Verdict.NOT_EVALUATED])
    return replace(sheet, verdict=verdict, pending=tr("The limits under damage are to come."))


def _picked(sheet: Sheet, table: int, row: int, _: int) -> Mapping[str, Any]:
    """The row's condition, if it names one of the ship's."""
    name = sheet.tables[table].records()[row]["condition"]
    known = sheet.ship is not None and any(each.name == name for each in sheet.ship.conditions)
    return {"condition": name} if known else {}


_DAMAGE = Flag("damage", "With the damage rules", "The ship type is set under Rules.", True)
_REGION = Flag("region", "With the region", "The limits alone take half the time.", True)
ANALYSES = {
    "lightship": Analysis("Lightship limits", _lightship, (_DAMAGE, _REGION), picked=_picked)
}

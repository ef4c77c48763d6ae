"""Sheets of the rules on the geometry alone."""

from stability_wb.model.ship import Ship
from stability_wb.report.sheet import Sheet
from stability_wb.report.statutory.clearances import clearances_sheet
from stability_wb.report.statutory.freeboard import freeboard_sheet
from stability_wb.report.statutory.outflow import outflow_sheet
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.statutory.clearances import clearances
from stability_wb.rules.statutory.freeboard import freeboard
from stability_wb.rules.statutory.outflow import oil_outflow
from stability_wb.rules.statutory.tanks import tank_codes

__all__ = ["clearances_sheet", "freeboard_sheet", "outflow_sheet", "statutory_sheets"]


def statutory_sheets(ship: Ship) -> list[Sheet]:
    """Those that apply to this ship. Where an input lacks, the verdict is 'not evaluated'."""
    sheets = [freeboard_sheet(ship, freeboard(ship))]
    codes = tank_codes(ship)
    if codes or ship.bulkheads or ship.compartments:
        sheets.append(clearances_sheet(clearances(ship)))
    if "marpol" in codes:
        sheets.append(outflow_sheet(ship, oil_outflow(ship)))
    return [each for each in sheets if each.verdict != Verdict.NOT_APPLICABLE]

"""The booklet's tables as FreeCAD spreadsheets."""

import re
from typing import Any

import FreeCAD

from stability_wb.errors import InputError
from stability_wb.formats.tables.grid_writer import Headings, Rows, column_widths
from stability_wb.report.booklet.blocks import Booklet
from stability_wb.report.booklet.outputs import booklet_grids
from stability_wb.report.table import one_line

_MOST_ROWS, _MOST_COLUMNS = 16384, 702  # FreeCAD's own limits
_PIXELS_A_LETTER = 8


def make_booklet_tables(document: Any, booklet: Booklet) -> Any:
    """Add a spreadsheet for each section of a booklet. They do not follow later changes.

    Parameters
    ----------
    document : FreeCAD.Document
        The document to add them to.
    booklet : Booklet
        What `booklet` returned.

    Returns
    -------
    document object
        The group that holds the spreadsheets.

    Raises
    ------
    InputError
        If a section has more rows or columns than a FreeCAD spreadsheet can hold.
    """
    grids = booklet_grids(booklet)
    for title, grid in grids.items():
        if len(grid) > _MOST_ROWS or max(map(len, grid)) > _MOST_COLUMNS:
            raise InputError(f"'{title}' is too large for a spreadsheet. Write an Excel file.")
    group = document.addObject("App::DocumentObjectGroup", "BookletTables")
    group.Label = one_line(f"Booklet of {booklet.ship.name}")
    for title, grid in grids.items():
        sheet = document.addObject("Spreadsheet::Sheet", "BookletTable")
        sheet.Label = title
        _fill(sheet, grid)
        group.addObject(sheet)
    return group


def _fill(sheet: Any, grid: Rows) -> None:
    for number, row in enumerate(grid, 1):
        for column, value in enumerate(row):
            if isinstance(value, str) and value:
                sheet.set(f"{_letters(column)}{number}", _as_text(one_line(value)))
            elif isinstance(value, int | float):
                sheet.set(f"{_letters(column)}{number}", f"{value:z.10g}")
        if isinstance(row, Headings):
            sheet.setStyle(f"A{number}:{_letters(len(row) - 1)}{number}", "bold")
    for column, width in enumerate(column_widths(grid)):
        sheet.setColumnWidth(_letters(column), _PIXELS_A_LETTER * width)


def _as_text(text: str) -> str:
    """What to enter so that FreeCAD never reads a formula, a number or a unit."""
    if FreeCAD.Version()[0] != "0" or re.match(r"[^\W\d_]{4,} \w", text):
        return f"'{text}"
    # Before 1.0 the apostrophe is lost on saving, and so is the quoting of a lone string.
    # Nor can a string hold a '>', which is therefore made from its code.
    escaped = text.replace("\\", "\\\\").replace(">", ">> + <<%c>> % 62 + <<")
    return f"=<<{escaped}>> + <<>>"


def _letters(column: int) -> str:
    return (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)

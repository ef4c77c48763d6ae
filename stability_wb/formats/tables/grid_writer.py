"""Rows of cells to CSV and Excel files. Users' text is never written as a formula."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from stability_wb.errors import InputError
from stability_wb.files import FilePath, write_whole
from stability_wb.optional import require
from stability_wb.progress import checkpoint

Rows = Sequence[Sequence[str | float | None]]
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class Headings(tuple[str, ...]):
    """A row that a spreadsheet shows in bold."""


def write_grids(grids: Mapping[str, Rows], path: FilePath) -> None:
    """A workbook gets a sheet for each grid. In CSV, several follow each other under titles."""
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        write_whole(path, as_workbook(grids))
        return
    if suffix not in (".csv", ".txt", ""):
        raise InputError(f"Cannot save a table as {path}. End the name in .csv or .xlsx.")
    rows: list[Sequence[str | float | None]] = []
    for title, grid in grids.items():
        rows += grid if len(grids) == 1 else [[title], *grid, []]
    write_whole(path, as_csv(rows).encode("utf-8-sig"))  # the mark tells Excel the encoding


def as_csv(grid: Iterable[Iterable[str | float | None]], separator: str = ",") -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return "".join(separator.join(_csv_cell(c, separator) for c in row) + "\n" for row in grid)


def _csv_cell(cell: str | float | None, separator: str) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell:z.10g}"
    text = f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    # A reader must guess the separator, so text with any of the usual ones is quoted.
    needs_quotes = any(mark in text for mark in f'{separator}\t;|"\r\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def column_widths(grid: Rows) -> list[int]:
    """In letters. A row's last text may run on into the empty cells beside it."""
    widths = [11] * max(map(len, grid), default=0)
    for row in grid:
        for column, cell in enumerate(row if isinstance(row, Headings) and row[1:] else row[:-1]):
            if isinstance(cell, str):
                widths[column] = max(widths[column], min(len(cell) + 2, 48))
    return widths


def as_workbook(grids: Mapping[str, Rows]) -> bytes:
    """An Excel file with a sheet for each grid."""
    openpyxl = require("openpyxl", "Writing an Excel workbook")
    book, bold = openpyxl.Workbook(), openpyxl.styles.Font(bold=True)
    book.remove(book.active)
    for title, grid in grids.items():
        name = re.sub(r"[\t\n\[\]:*?/\\']", " ", _NOT_XML.sub(" ", title))
        sheet = book.create_sheet(name[:28] or "Table")
        for number, row in enumerate(grid, 1):
            checkpoint()
            for column, value in enumerate(row, 1):
                if value is None or value == "":
                    continue
                if isinstance(value, str):
                    cell = sheet.cell(number, column, _NOT_XML.sub(" ", value))
                    cell.data_type = "s"
                    if isinstance(row, Headings):
                        cell.font = bold
                else:
                    sheet.cell(number, column, value)
        for column, width in enumerate(column_widths(grid), 1):
            sheet.column_dimensions[openpyxl.utils.get_column_letter(column)].width = width
        sheet.freeze_panes = "A2"
    book.save(content := io.BytesIO())
    return content.getvalue()

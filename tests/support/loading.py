"""Drives the loading sheet of the condition's panel, by the names of its rows and columns."""

from stability_wb.report.intact.on_board import COLUMNS
from support import gui


def cell(panel, name, title):
    """In the first row of that name, or else among the totals."""
    column = [each.title for each in COLUMNS].index(title)
    for cells in (panel.sheet.cells, panel.sheet.totals.cells):
        for number, row in enumerate(cells.rows):
            if cells.text(row, 0) == name:
                return cells.index(number, column)
    raise AssertionError(f"The sheet has no row '{name}'.")


def shown(panel, name, *titles):
    return [cell(panel, name, title).data() for title in titles]


def paste(panel, name, title, text):
    index = cell(panel, name, title)
    gui.paste(panel.sheet, index.row(), index.column(), text)


def click(panel, name, title):
    gui.settle()
    panel.sheet.scrollTo(index := cell(panel, name, title))
    gui.click_cell(panel.sheet, index.row(), index.column())


def stored(panel, table):
    """What OK would store as the condition's Weights or Fills."""
    return panel.edits()[0].values[table]

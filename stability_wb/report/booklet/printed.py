"""Tables and plots in the form that both the HTML and the PDF booklet print."""

import math
from itertools import pairwise
from typing import NamedTuple

from stability_wb.progress import checkpoint
from stability_wb.report.booklet.blocks import WIDTH, Listing, Plots, is_facts
from stability_wb.report.booklet.picture import Label, Picture
from stability_wb.report.booklet.typeface import clean, shortened
from stability_wb.report.plotting.plot import Plot
from stability_wb.report.table import Cell, Grade, Table
from stability_wb.report.units import Units
from stability_wb.rules.criterion import Verdict
from stability_wb.store import per_mesh


class Head(NamedTuple):
    """words: its cells are text, set flush left. parted: it begins a fold.

    indented: it follows figures, and keeps its distance from them.
    """

    title: str
    unit: str
    words: bool
    parted: bool = False
    indented: bool = False


class PrintedCell(NamedTuple):
    text: str
    tone: Verdict | None = None


class PrintedRow(NamedTuple):
    """note: set on a line of its own below."""

    entries: tuple[PrintedCell, ...]
    note: str = ""
    total: bool = False


class PrintedGrid(NamedTuple):
    """headed: False for a list of facts, whose headings would say nothing."""

    title: str
    heads: tuple[Head, ...]
    rows: tuple[PrintedRow, ...]
    headed: bool = True
    titled: bool = True  # if not, its title shows only where it is split


def grid_of(listing: Listing, units: Units) -> PrintedGrid:
    table = listing.table
    notes = (i for i, c in enumerate(table.columns) if c.key in ("note", "why") and c.detail)
    noted = next(notes, None) if listing.fold == 1 else None
    kept = [index for index in range(len(table.columns)) if index != noted]
    heads = [
        Head(clean(table.columns[i].title), units.label(table.columns[i].unit), _is_words(table, i))
        for i in kept
    ]
    heads[1:] = [h._replace(indented=h.words and not last.words) for last, h in pairwise(heads)]
    rows = [
        PrintedRow(
            tuple(PrintedCell(clean(texts[i]), _tone(cells[i])) for i in kept),
            "" if noted is None else clean(str(cells[noted] or "")),
            number in listing.sums or (listing.totalled and cells is table.rows[-1]),
        )
        for number, (cells, texts) in enumerate(zip(table.rows, table.shown(units), strict=True))
    ]
    if listing.fold > 1 and len(rows) > listing.fold:
        depth = math.ceil(len(rows) / listing.fold)
        fold = math.ceil(len(rows) / depth)
        rows += [PrintedRow((PrintedCell(""),) * len(heads))] * (depth * fold - len(rows))
        rows = [
            PrintedRow(tuple(e for row in rows[n::depth] for e in row.entries))
            for n in range(depth)
        ]
        heads += [heads[0]._replace(parted=True), *heads[1:]] * (fold - 1)
    headed = not is_facts(table)
    return PrintedGrid(clean(table.title), tuple(heads), tuple(rows), headed, listing.titled)


def keyed(grid: PrintedGrid) -> PrintedGrid:
    """With a first column that tells the rows apart, for a table that is split between columns."""
    if len({row.entries[0] for row in grid.rows}) == len(grid.rows):
        return grid
    rows = (
        r._replace(entries=(PrintedCell(str(n)), *r.entries)) for n, r in enumerate(grid.rows, 1)
    )
    return grid._replace(heads=(Head("Row", "", True), *grid.heads), rows=tuple(rows))


def pictures_of(block: Plots, units: Units) -> list[list[Picture]]:
    """In rows."""
    rows = [block.plots[start : start + 2] for start in range(0, len(block.plots), 2)]
    return [[_picture(plot, units, WIDTH / len(row), block.height) for plot in row] for row in rows]


@per_mesh(1)  # for as long as the plot lives, so that a second format draws nothing again
def _picture(plot: Plot, units: Units, width: float, height: float) -> Picture:
    from stability_wb.report.booklet.plotting import plot_picture  # slow to import

    checkpoint()
    try:
        return plot_picture(plot, units, width, height)
    except (ValueError, ArithmeticError) as error:  # its figures are still in the tables
        text = shortened(f"This plot could not be drawn: {error}", width, 7.2)
        return Picture(width, height, text, [Label(0, 20, text, 7.2)])


def _is_words(table: Table, index: int) -> bool:
    cells = [row[index] for row in table.rows if row[index] is not None]
    return bool(cells) and all(isinstance(cell, str | Grade) for cell in cells)


def _tone(cell: Cell) -> Verdict | None:
    if isinstance(cell, Grade):
        return cell.verdict
    return cell if isinstance(cell, Verdict) else None

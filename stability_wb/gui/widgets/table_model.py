"""A table of results as Qt's views read it."""

import textwrap
from functools import cache
from itertools import count
from typing import Any

from stability_wb.gui.actions import tooltip
from stability_wb.gui.qt import Qt, QtCore, QtGui, flag_value, tr
from stability_wb.report.grounds import figures_text
from stability_wb.report.table import Column, Grade, Table
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Verdict

# Translucent, so that they suit light and dark themes. The words carry the meaning.
TINTS = {
    Verdict.PASS: (0, 158, 115, 60),
    Verdict.FAIL: (217, 71, 43, 90),
    Verdict.NOT_EVALUATED: (230, 159, 0, 70),
    Verdict.NOT_APPLICABLE: (128, 128, 128, 40),
}


def _graded(grade: Grade) -> Any:
    """Red for a failure; a pass runs from amber at no margin to green at half the limit."""
    if grade.verdict != Verdict.PASS or grade.margin is None:
        return QtGui.QColor(*TINTS[grade.verdict])
    share, near, far = min(1.0, 2 * grade.margin), (230, 200, 0, 110), TINTS[Verdict.PASS]
    return QtGui.QColor(*(round(a + share * (b - a)) for a, b in zip(near, far, strict=True)))


def _heading(column: Column, units: Units) -> str:
    """A long one is broken between words: a name into three lines, and a title into two."""
    text, most, least = (column.name, 3, 10) if column.name else (tr(column.title), 2, 14)
    ways = (textwrap.wrap(text, letters, break_long_words=False) for letters in count(least))
    lines = next(each for each in ways if len(each) <= most)
    return "\n".join([*lines, units.label(column.unit)]).strip()


class TableModel(QtCore.QAbstractTableModel):
    """texts: those of a row, made as it comes into view. is_text: of each column."""

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.hold(None, METRIC)

    def hold(self, table: Table | None, units: Units) -> None:
        self.beginResetModel()
        self.table, self._units = table or Table("", (), ()), units
        self.texts = cache(self.table.reader(units))
        self.is_text = [self.table.is_text(index) for index in range(len(self.table.columns))]
        self._headings = [_heading(column, units) for column in self.table.columns]
        self.endResetModel()

    def rowCount(self, _parent: Any = None) -> int:
        return len(self.table.rows)

    def columnCount(self, _parent: Any = None) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if (
            role == Qt.DisplayRole
            and orientation == Qt.Horizontal
            and section < len(self._headings)
        ):
            return self._headings[section]
        return None

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Qt.DisplayRole:
            return self.texts(row)[column]
        if role == Qt.TextAlignmentRole:
            side = Qt.AlignLeft if self.is_text[column] else Qt.AlignRight
            return flag_value(side) | flag_value(Qt.AlignVCenter)
        cell = self.table.rows[row][column]
        if role == Qt.BackgroundRole and isinstance(cell, Verdict):
            return QtGui.QColor(*TINTS[cell])
        if role == Qt.BackgroundRole and isinstance(cell, Grade):
            return _graded(cell)
        if role == Qt.ToolTipRole and isinstance(cell, Grade) and cell.why:
            return tooltip(f"{cell.why.title}: {self._units.words(figures_text(cell.why))}")
        if role == Qt.ToolTipRole:
            cells = zip(self.table.columns, self.texts(row), strict=True)
            details = [f"{each.title}: {text}" for each, text in cells if each.detail and text]
            return tooltip("\n".join(details)) if details else None
        return None

"""A table of results on screen."""

from functools import cache
from typing import Any

from stability_wb.formats.tables.grid_writer import as_csv
from stability_wb.gui.actions import tooltip
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, flag_value, smaller, tr
from stability_wb.report.table import Grade, Table
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Verdict

_LULL_MS = 600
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


class _Model(QtCore.QAbstractTableModel):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.hold(None, METRIC)

    def hold(self, table: Table | None, units: Units) -> None:
        self.beginResetModel()
        self._table, self._units = table or Table("", (), ()), units
        self._texts = cache(self._table.reader(units))  # made as rows come into view
        self._left = [self._table.is_text(index) for index in range(len(self._table.columns))]
        self.endResetModel()

    def rowCount(self, _parent: Any = None) -> int:
        return len(self._table.rows)

    def columnCount(self, _parent: Any = None) -> int:
        return len(self._left)

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if role == Qt.DisplayRole and orientation == Qt.Horizontal and section < len(self._left):
            column = self._table.columns[section]
            return f"{tr(column.title)}\n{self._units.label(column.unit)}".strip()
        return None

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Qt.DisplayRole:
            return self._texts(row)[column]
        if role == Qt.TextAlignmentRole:
            side = Qt.AlignLeft if self._left[column] else Qt.AlignRight
            return flag_value(side) | flag_value(Qt.AlignVCenter)
        cell = self._table.rows[row][column]
        if role == Qt.BackgroundRole and isinstance(cell, Verdict):
            return QtGui.QColor(*TINTS[cell])
        if role == Qt.BackgroundRole and isinstance(cell, Grade):
            return _graded(cell)
        if role == Qt.ToolTipRole:
            cells = zip(self._table.columns, self._texts(row), strict=True)
            if not any(each.detail for each in self._table.columns):
                return tooltip(self._texts(row)[0])
            return tooltip(
                "\n".join(f"{c.title}: {text}" for c, text in cells if c.detail and text)
            )
        return None


class TableView(QtWidgets.QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self._model = _Model(self)
        self.setModel(self._model)
        self.setFont(smaller(self.font()))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.setHorizontalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.ElideMiddle)
        self._lull = QtCore.QTimer(self)
        self._lull.setSingleShot(True)
        self._lull.timeout.connect(self._refit)

    def show_table(self, table: Table | None, units: Units) -> None:
        alike = table and self.table and table.columns == self.table.columns
        self.table, self._units = table, units
        scrolled = self.verticalScrollBar().value()
        self._model.hold(table, units)
        self.verticalScrollBar().setValue(scrolled)
        # Fitting is slow, so a table that only changes its figures waits for a lull.
        if alike:
            self._lull.start(_LULL_MS)
        else:
            self._fit_columns()

    def _refit(self) -> None:
        if QtWidgets.QApplication.mouseButtons() == Qt.NoButton:
            self._fit_columns()
        else:  # in the midst of a drag
            self._lull.start(_LULL_MS)

    def _fit_columns(self) -> None:
        self.resizeColumnsToContents()
        self.setColumnWidth(
            0, min(self.columnWidth(0), self.fontMetrics().horizontalAdvance("n" * 30))
        )
        self._keep_verdicts_in_sight()

    def _keep_verdicts_in_sight(self) -> None:
        """A column of verdicts that the edge would cut off goes next to the names."""
        header, keys = (
            self.horizontalHeader(),
            [c.key for c in self.table.columns] if self.table else [],
        )
        for column in range(header.count()):
            header.moveSection(header.visualIndex(column), column)
        if "verdict" in keys[2:]:
            column = keys.index("verdict")
            if (
                header.sectionPosition(column) + header.sectionSize(column)
                > self.viewport().width()
            ):
                header.moveSection(column, 1)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._keep_verdicts_in_sight()

    def select_named(self, name: str) -> None:
        """Select the row that this name heads, if there is one."""
        names = [row[0] for row in self.table.rows] if self.table else []
        if name in names and self.currentIndex().row() != names.index(name):
            self.selectRow(names.index(name))

    def copy(self) -> None:
        """Put the selected rows, or all, on the clipboard for a spreadsheet."""
        if self.table is None:
            return
        headings, *rows = self.table.grid(self._units)
        chosen = sorted({index.row() for index in self.selectedIndexes()})
        grid = [headings, *([rows[row] for row in chosen] or rows)]
        QtWidgets.QApplication.clipboard().setText(as_csv(grid, "\t"))

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QtGui.QKeySequence.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

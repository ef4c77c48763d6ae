"""A table of results on screen. No text is cut: words wrap, and the rest scrolls past the names."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from stability_wb.formats.tables.grid_writer import as_csv
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, flag_value, smaller
from stability_wb.gui.widgets.table_model import TINTS, TableModel
from stability_wb.report.sheet import Mark
from stability_wb.report.table import Cell, Place, Table
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Verdict

__all__ = ["TINTS", "TableView"]

_PADDING = 12  # pixels beside a cell's text
_SAMPLE = 20  # rows that set the widths at first; later ones may add to them
_NARROWEST, _WIDEST = 0.22, 0.42  # shares of the view for a column of words that must wrap
_MOST_HELD = 0.7  # the share of the view that may stand still


class _Grid(QtWidgets.QTableView):
    """outlined: the cell or row that is plotted. It stays so while others are selected."""

    def __init__(self, parent: Any = None) -> None:
        super().__init__(parent)
        self.outlined: Mark | None = None
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Fixed)
        self.setHorizontalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerItem)
        self.setTextElideMode(Qt.ElideNone)

    def paintEvent(self, event: Any) -> None:
        super().paintEvent(event)
        if self.outlined is None:
            return
        _, row, column = self.outlined
        frame = self.visualRect(self.model().index(row, column or 0))
        if column is None:
            frame.setWidth(self.horizontalHeader().length())
        painter = QtGui.QPainter(self.viewport())
        painter.setPen(QtGui.QPen(self.palette().color(QtGui.QPalette.Text), 2))
        painter.drawRect(frame.adjusted(1, 1, -1, -1))
        painter.end()


class TableView(_Grid):
    """names: a second view over its left edge, which holds the names and verdicts in sight."""

    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self._units = METRIC
        self._model = TableModel(self)
        self._needs: dict[int, int] = {}  # by column, the width that its texts take unbroken
        self._held = 0  # the width of what stands still
        self._is_fitting = False
        self.setModel(self._model)
        self.setFont(smaller(self.font()))
        self.names = self._names_view()
        for grid in (self, self.names):
            grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.verticalScrollBar().valueChanged.connect(lambda _: self._fit())
        self.horizontalScrollBar().valueChanged.connect(lambda _: self._place_names())

    def show_table(self, table: Table | None, units: Units, marks: Sequence[Mark] = ()) -> None:
        """marks: what is plotted. One of them is selected; with none, what was selected before."""
        old = self.table
        is_same = bool(old and table and old.title == table.title)
        kept = self._selection_in(table) if table and is_same else None
        if not (old and table and old.columns == table.columns and units is self._units):
            self._needs = {}
        scrolled = self.verticalScrollBar().value(), self.horizontalScrollBar().value()
        self.table, self._units = table, units
        self._model.hold(table, units)
        same_row = (each for each in marks if kept and each.row == kept.row)
        self.outlined = self.names.outlined = next(same_row, marks[0] if marks else None)
        self._fit()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled[0] if is_same else 0)
        self.horizontalScrollBar().setValue(scrolled[1] if is_same else 0)
        if chosen := self.outlined or kept:
            self._select(chosen)

    def select_named(self, name: str) -> None:
        """Select the row that this name heads, if there is one."""
        names = [row[0] for row in self.table.rows] if self.table else []
        if name in names and self.currentIndex().row() != names.index(name):
            self.selectRow(names.index(name))

    @property
    def named_table(self) -> Table | None:
        """With the headings that the screen has."""
        if self.table is None:
            return None
        columns = (replace(each, title=each.name or each.title) for each in self.table.columns)
        return replace(self.table, columns=tuple(columns))

    def copy(self, rows: Iterable[int] = ()) -> None:
        """Put these rows, or all, on the clipboard for a spreadsheet."""
        if (table := self.named_table) is not None:
            headings, *every = table.grid(self._units)
            grid = [headings, *([every[row] for row in rows] or every)]
            QtWidgets.QApplication.clipboard().setText(as_csv(grid, "\t"))

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QtGui.QKeySequence.Copy):
            self.copy(sorted({index.row() for index in self.selectedIndexes()}))
        elif event.key() in (Qt.Key_Return, Qt.Key_Enter) and self.currentIndex().isValid():
            self.clicked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit()
        if self.selectionModel().hasSelection():
            self._reveal(self.currentIndex())

    def currentChanged(self, current: Any, previous: Any) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            self._uncover(current.column())

    def scrollTo(self, index: Any, *hint: Any) -> None:
        """A column that stands still is in sight already."""
        across = self.horizontalScrollBar().value()
        super().scrollTo(index, *hint)
        if self.horizontalHeader().sectionPosition(index.column()) < self._held:
            self.horizontalScrollBar().setValue(across)

    def _names_view(self) -> _Grid:
        names = _Grid(self)
        names.setModel(self._model)
        names.setSelectionModel(self.selectionModel())
        names.setFont(self.font())
        names.setFocusProxy(self)
        names.setAutoScroll(False)
        names.setFrameShape(QtWidgets.QFrame.NoFrame)
        names.setStyleSheet("QTableView { border: none; margin: 0; padding: 0 }")
        names.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        names.setVerticalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        names.clicked.connect(self.clicked)
        names.wheelEvent = self.wheelEvent
        names.hide()
        return names

    def _selection_in(self, table: Table) -> Mark | None:
        """Where the current cell has gone: a row is known by its words, or by a name of its own."""
        at, old = self.currentIndex(), self._model.table
        if not (at.isValid() and self.selectionModel().hasSelection()):
            return None
        was = old.rows[at.row()]
        rows = [n for n, row in enumerate(table.rows) if row[0] == was[0]]
        if len(rows) > 1:
            rows = [n for n in rows if _words(table.rows[n]) == _words(was)]
        keys, key = [each.key for each in table.columns], old.columns[at.column()].key
        if not rows or key not in keys:
            return None
        return Mark(0, min(rows, key=lambda n: abs(n - at.row())), keys.index(key))

    def _select(self, mark: Mark) -> None:
        flags = QtCore.QItemSelectionModel
        how = flags.ClearAndSelect | flags.Rows if mark.column is None else flags.ClearAndSelect
        first = next(iter(self._shown()), 0)
        index = self._model.index(mark.row, first if mark.column is None else mark.column)
        self.selectionModel().setCurrentIndex(index, how)
        self._reveal(index)

    def _reveal(self, index: Any) -> None:
        for _ in range(2):  # the rows that come into view may grow
            self.scrollTo(index)
            self.updateGeometries()
        self._uncover(index.column())

    def _uncover(self, column: int) -> None:
        """Scroll a column out from under the names."""
        start, bar = self.horizontalHeader().sectionPosition(column), self.horizontalScrollBar()
        if start >= self._held:
            bar.setValue(min(bar.value(), start - self._held))

    def _shown(self) -> list[int]:
        columns = self._model.table.columns
        return [n for n, each in enumerate(columns) if each.place is Place.TABLE]

    def _fit(self) -> None:
        """Only the rows in sight are measured, since a table may have thousands."""
        if self._is_fitting:
            return
        self._is_fitting = True
        try:
            line = self.fontMetrics().height() + 5
            top, count = max(0, self.rowAt(0)), self._model.rowCount()
            end = min(count, top + max(_SAMPLE, self.viewport().height() // line + 2))
            rows = range(max(0, top - _SAMPLE // 2), end)
            widths = self._widths(rows)
            self._set_columns(widths)
            self._set_rows(rows, widths, line)
            self._place_names()
        finally:
            self._is_fitting = False

    def _widths(self, rows: range) -> dict[int, int]:
        """Columns of words share the room that the figures leave. Details lie beyond the edge."""
        model, advance = self._model, cache(self.fontMetrics().horizontalAdvance)
        room, widths, least = self.viewport().width(), {}, {}
        for n in self._shown():
            texts = {model.texts(row)[n] for row in rows}
            need = max(map(advance, texts), default=0) + _PADDING
            self._needs[n] = max(need, self._needs.get(n, 0))
            self.setColumnHidden(n, False)  # or it has no hint
            heading = self.horizontalHeader().sectionSizeHint(n)
            widths[n] = max(self._needs[n], heading)
            is_verdict = any(isinstance(model.table.rows[row][n], Verdict) for row in rows)
            if model.is_text[n] and not is_verdict and not model.table.columns[n].detail:
                words = {word for text in texts for word in text.split()}
                least[n] = max(heading, max(map(advance, words), default=0) + _PADDING)
        main = [n for n in widths if not model.table.columns[n].detail]

        def within(most: int) -> dict[int, int]:
            return widths | {n: max(least[n], min(widths[n], most)) for n in least}

        tries = map(within, range(room, int(_NARROWEST * room), -4))
        fitting = (each for each in tries if sum(each[n] for n in main) <= room)
        return next(fitting, within(int(_WIDEST * room)))

    def _set_columns(self, widths: dict[int, int]) -> None:
        """A column of verdicts that the edge would cut off goes next to the names."""
        columns, order, room = self._model.table.columns, list(widths), self.viewport().width()
        held = order[:1]
        for at, n in enumerate(order[1:], 1):
            is_cut = sum(widths[each] for each in order[: at + 1]) > room
            if columns[n].key.endswith("verdict") and (at == 1 or is_cut):
                held.append(n)
        order = held + [n for n in range(len(columns)) if n not in held]
        self._held = sum(widths[n] for n in held)
        if self._held > _MOST_HELD * room:
            self._held = 0
        for grid in (self, self.names):
            header = grid.horizontalHeader()
            for at, n in enumerate(order):
                header.moveSection(header.visualIndex(n), at)
                header.setSectionHidden(n, n not in widths)
                if n in widths:
                    header.resizeSection(n, widths[n])

    def _set_rows(self, rows: range, widths: dict[int, int], line: int) -> None:
        metrics, wrap = self.fontMetrics(), flag_value(Qt.TextWordWrap)
        wrapping = {n: width - _PADDING for n, width in widths.items() if width < self._needs[n]}
        for row in rows:
            texts = self._model.texts(row)
            boxes = (metrics.boundingRect(0, 0, w, 0, wrap, texts[n]) for n, w in wrapping.items())
            height = max([line, *(box.height() + 5 for box in boxes)])
            for grid in (self, self.names):
                grid.setRowHeight(row, height)

    def _place_names(self) -> None:
        """It is needed only once the table has been scrolled sideways."""
        names, header = self.names, self.horizontalHeader()
        names.setVisible(bool(self._held and self.horizontalScrollBar().value()))
        if not names.isHidden():
            height = header.height() + self.viewport().height()
            names.horizontalHeader().setFixedHeight(header.height())
            names.setGeometry(header.x(), header.y(), self._held, height)
            names.updateGeometries()
            names.verticalScrollBar().setMaximum(self.verticalScrollBar().maximum())
            names.verticalScrollBar().setValue(self.verticalScrollBar().value())


def _words(row: Sequence[Cell]) -> list[str]:
    return [cell for cell in row if isinstance(cell, str) and not isinstance(cell, Verdict)]

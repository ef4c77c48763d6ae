"""The loading sheet on screen: a table to type in, above totals that stay in sight."""

from collections.abc import Callable, Sequence
from typing import Any

from stability_wb.formats.tables.grid_writer import as_csv
from stability_wb.gui.actions import errors_shown, user_units
from stability_wb.gui.loading.cells import KEYS, SheetCells, body_rows, decimals_for, foot_rows
from stability_wb.gui.loading.lines import FILL, Lines, SheetLine, with_lines, without_lines
from stability_wb.gui.loading.pasting import pasted
from stability_wb.gui.loading.worked import WorkedSheet
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, smaller
from stability_wb.gui.widgets.row_editor import copied_cells
from stability_wb.solver.loading_sheet import WEIGHTS

_KEYS = QtGui.QKeySequence
_MOST_UNDOS = 100
_PADDING, _LEAST_NAME = 9, 14  # pixels in a column; letters in that of the names
_LEVEL = 86, 180, 233, 110  # the bar behind a fill
_ALWAYS_SEEN = KEYS.index("capacity_m3") + 1  # columns, for which long names are cut short


class _CellEditor(QtWidgets.QStyledItemDelegate):
    """Passes on every keystroke, and nothing if a cell is only opened and closed."""

    def __init__(self, table: "LoadingTable") -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: Any, _option: Any, index: Any) -> Any:
        row, column = index.row(), index.column()
        editor = QtWidgets.QLineEdit(index.data(Qt.EditRole), parent)
        editor.setFrame(False)
        editor.textEdited.connect(lambda text: self._table.type_in(row, column, text))
        return editor

    def setEditorData(self, _editor: Any, _index: Any) -> None:
        """Figures that arrive must not replace what is being typed."""

    def setModelData(self, _editor: Any, _model: Any, _index: Any) -> None:
        """Each key has been passed on already."""

    def paint(self, painter: Any, option: Any, index: Any) -> None:
        cells = self._table.cells
        row = cells.rows[index.row()]
        fill = row.figures[index.column()] if KEYS[index.column()] == FILL else None
        if row.line and isinstance(fill, float) and cells.is_current:
            bar = QtCore.QRect(option.rect).adjusted(0, 1, 0, -1)
            bar.setWidth(round(bar.width() * fill / 100))
            painter.fillRect(bar, QtGui.QColor(*_LEVEL))
        super().paint(painter, option, index)


class _SheetGrid(QtWidgets.QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.units = user_units()
        self.setFont(smaller(self.font()))
        self.horizontalHeader().setFont(self.font())
        self.cells = SheetCells(self.units, self)
        self.setModel(self.cells)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.ElideMiddle)
        self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerItem)
        self.setHorizontalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self.horizontalHeader().setMinimumSectionSize(20)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)


class LoadingTable(_SheetGrid):
    """lines: as they now stand. totals: a second table, to be placed below this one."""

    def __init__(self, lines: Lines, changed: Callable[[], None]) -> None:
        super().__init__()
        self.lines, self._changed = lines, changed
        self._worked, self._with_lightship = WorkedSheet(), True
        self._history: list[Lines] = []
        self._is_typing = False  # a key has been typed in the open cell
        self._is_new = True
        self._widths = [0] * len(KEYS)
        self.totals = _SheetGrid()
        self.setItemDelegate(_CellEditor(self))
        self.setMinimumHeight(150)
        self._show(is_current=False)
        self._attach_totals()
        self.setCurrentIndex(self.cells.index(self.row_of(WEIGHTS) + 1, 0))
        self.clearSelection()

    def row_of(self, group: str) -> int:
        """That of its heading."""
        return next(n for n, row in enumerate(self.cells.rows) if row.group == group)

    def selected_lines(self) -> list[SheetLine]:
        rows = (self.cells.rows[n] for n in sorted({i.row() for i in self.selectedIndexes()}))
        return [row.line for row in rows if row.line and not row.is_spare]

    def outdate(self, with_lightship: bool) -> None:
        self._with_lightship = with_lightship
        self._show(is_current=False)

    def show_figures(self, worked: WorkedSheet) -> None:
        self._worked = worked
        self._show(is_current=True)

    def change(self, lines: Lines) -> None:
        """As one step that `undo` takes back."""
        self._history = [*self._history[-_MOST_UNDOS:], self.lines]
        self._hold(lines)

    def undo(self) -> None:
        if self._history:
            self._hold(self._history.pop())

    def type_in(self, row: int, column: int, text: str) -> None:
        if (line := self.cells.rows[row].line) is None:
            return
        lines = with_lines(self.lines, [line.typed(KEYS[column], text)])
        if self._is_typing:
            self._hold(lines)
        else:
            self._is_typing = True
            self.change(lines)

    def remove_selected(self) -> None:
        if numbers := {line.number for line in self.selected_lines()}:
            self.change(without_lines(self.lines, numbers))

    def paste(self) -> None:
        """From the current cell on, or from the first line under a heading."""
        current = self.currentIndex()
        start = next(row.line for row in self.cells.rows[max(current.row(), 0) :] if row.line)
        if grid := copied_cells():
            self.change(pasted(self.lines, start, max(current.column(), 0), grid))

    def copy(self) -> None:
        """Unrounded, and without figures that are out of date.

        Headings among lines are left out, as pasting steps over them.
        """
        chosen = self.selectedIndexes()
        rows = [self.cells.rows[number] for number in sorted({i.row() for i in chosen})]
        rows = [row for row in rows if row.line and not row.is_spare] or rows
        columns = sorted({index.column() for index in chosen})
        grid = [[self.cells.value(row, column) for column in columns] for row in rows]
        QtWidgets.QApplication.clipboard().setText(as_csv(grid, "\t"))

    def closeEditor(self, editor: Any, hint: Any) -> None:
        """Escape takes back what was typed."""
        was_typed, self._is_typing = self._is_typing, False
        super().closeEditor(editor, hint)
        if was_typed and hint == QtWidgets.QAbstractItemDelegate.RevertModelCache:
            self.undo()

    def event(self, event: Any) -> bool:
        """Keeps digits, letters and Undo from FreeCAD's shortcuts."""
        if event.type() == QtCore.QEvent.ShortcutOverride:
            is_text = bool(event.text()) and event.text().isprintable()
            if is_text or event.matches(_KEYS.Undo):
                event.accept()
                return True
        return bool(super().event(event))

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(_KEYS.Paste):
            with errors_shown():
                self.paste()
        elif event.matches(_KEYS.Delete):
            self.remove_selected()
        elif event.matches(_KEYS.Undo):
            self.undo()
        elif event.matches(_KEYS.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
            if event.key() in (Qt.Key_Return, Qt.Key_Enter):
                event.accept()  # or it would reach the panel's OK button

    def showEvent(self, event: Any) -> None:
        """At first a long sheet begins below the lightship, whose total is at the foot."""
        super().showEvent(event)
        if self._is_new:
            self._is_new = False
            self.updateGeometries()
            self.verticalScrollBar().setValue(self.row_of(WEIGHTS))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _hold(self, lines: Lines) -> None:
        self.lines = lines
        self._show(is_current=False)
        self._changed()

    def _show(self, is_current: bool) -> None:
        body, foot = (
            body_rows(self.lines, self._worked, self._with_lightship),
            foot_rows(self._worked),
        )
        decimals = decimals_for([*body, *foot], self.units)
        self.cells.hold(body, decimals, is_current)
        self.totals.cells.hold(foot, decimals, is_current)
        if is_current or not any(self._widths):
            # They only grow, so that no cell moves to and fro under the pointer.
            self._widths = list(map(max, self._widths, self._needed_widths([*body, *foot])))
            self._fit_columns()

    def _needed_widths(self, rows: Sequence[Any]) -> list[int]:
        bold = QtGui.QFont(self.font())
        bold.setBold(True)
        plain, heavy = self.fontMetrics(), QtGui.QFontMetrics(bold)
        widths = []
        for column in range(len(KEYS)):
            heading = self.cells.headerData(column, Qt.Horizontal).split("\n")
            needed = [plain.horizontalAdvance(text) for text in (*heading, "100.0")]
            for row in rows:
                metrics = plain if row.line else heavy
                needed.append(metrics.horizontalAdvance(self.cells.text(row, column)))
            widths.append(max(needed) + _PADDING)
        return widths

    def _fit_columns(self) -> None:
        """The names take the room that is left by as many whole columns as fit."""
        name, *figures = self._widths
        room, least = self.viewport().width(), self.fontMetrics().averageCharWidth() * _LEAST_NAME
        count = len(figures)
        while count >= _ALWAYS_SEEN and name + sum(figures[:count]) > room:
            count -= 1
        for column, width in enumerate([max(least, room - sum(figures[:count])), *figures]):
            self.setColumnWidth(column, width)

    def _attach_totals(self) -> None:
        """They have the scroll bar of both, and follow the widths of the columns."""
        totals = self.totals
        totals.horizontalHeader().hide()
        totals.setFocusPolicy(Qt.NoFocus)
        totals.setSelectionMode(QtWidgets.QAbstractItemView.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        totals.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOn)
        for grid, other in ((self, totals), (totals, self)):
            grid.setVerticalScrollBarPolicy(Qt.ScrollBarAlwaysOn)
            grid.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        self.horizontalHeader().sectionResized.connect(
            lambda column, _old, width: totals.setColumnWidth(column, width)
        )
        for column in range(len(KEYS)):
            totals.setColumnWidth(column, self.columnWidth(column))
        unseen = QtWidgets.QGraphicsOpacityEffect(totals)  # it only keeps the two equally wide
        unseen.setOpacity(0)
        totals.verticalScrollBar().setGraphicsEffect(unseen)
        edges = 2 * totals.frameWidth() + totals.horizontalScrollBar().sizeHint().height()
        totals.setFixedHeight(totals.verticalHeader().length() + edges + 2)

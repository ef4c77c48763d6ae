"""A table that the user types or pastes into. A bad cell is marked, and the rest stay."""

import csv
import io
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from stability_wb.errors import InputError
from stability_wb.formats.tables.cells import parse_number
from stability_wb.formats.tables.grid_writer import as_csv
from stability_wb.gui.actions import errors_shown, user_units
from stability_wb.gui.qt import Qt, QtGui, QtWidgets, smaller, tr
from stability_wb.gui.widgets.table_view import TINTS
from stability_wb.model.checks import MAX_LIST_LENGTH, one_of
from stability_wb.rules.criterion import Verdict

_KEYS = QtGui.QKeySequence
_MOST_UNDOS = 30
REQUIRED = object()


@dataclass(frozen=True)
class Entry:
    """A column: text if `unit` is None, or one of `choices`.

    blank: what an empty number stands for; REQUIRED if it must be filled.
    """

    key: str
    title: str
    unit: str | None = None
    blank: Any = REQUIRED
    choices: Sequence[str] = ()
    read_only: bool = False
    digits: int = 7


class _LiveDelegate(QtWidgets.QStyledItemDelegate):
    """Commits at every keystroke, so that results follow the typing."""

    def __init__(self, entries: Sequence[Entry], parent: Any) -> None:
        super().__init__(parent)
        self._entries, self._remember = entries, parent.remember

    def createEditor(self, parent: Any, _option: Any, index: Any) -> Any:
        self._remember()
        if choices := self._entries[index.column()].choices:
            editor = QtWidgets.QComboBox(parent)
            editor.addItems(list(choices))
            editor.view().setMinimumWidth(editor.view().sizeHintForColumn(0) + 24)
            editor.activated.connect(lambda _: self.commitData.emit(editor))
            return editor
        editor = QtWidgets.QLineEdit(parent)
        editor.setFrame(False)
        editor.textEdited.connect(lambda _: self.commitData.emit(editor))
        return editor

    def setEditorData(self, editor: Any, index: Any) -> None:
        text = index.data() or ""
        if isinstance(editor, QtWidgets.QComboBox):
            editor.setCurrentText(text)
        elif editor.text() != text:
            editor.setText(text)


class RowEditor(QtWidgets.QTableWidget):
    """If it `grows`, there is always an empty row at the end to type into.

    The keys of a row that have no column travel with it unseen.
    """

    def __init__(
        self, entries: Sequence[Entry], changed: Callable[[], None], grows: bool = True
    ) -> None:
        super().__init__(0, len(entries))
        self._entries, self._changed, self._units = entries, changed, user_units()
        self._filling, self._grows = False, grows
        self._history: list[list[list[Any]]] = []  # the items before each change
        self.setMinimumHeight(240)
        self.setHorizontalHeaderLabels(
            [f"{tr(e.title)}\n{self._units.label(e.unit or '')}".strip() for e in entries]
        )
        self.setFont(smaller(self.font()))
        header = self.horizontalHeader()
        header.setMinimumSectionSize(42)
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        header.setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setWordWrap(False)
        self.setItemDelegate(_LiveDelegate(entries, self))
        if grows:
            self.setToolTip(
                tr("Type in the last row to add one. Ctrl+V pastes; Delete removes rows.")
            )
        self.itemChanged.connect(lambda _: self._edited())

    def set_rows(self, rows: Sequence[dict[str, Any]]) -> None:
        self._filling, self._history = True, []
        self.setRowCount(0)
        self.setRowCount(len(rows) + self._grows)
        for row, values in enumerate(rows):
            for column, entry in enumerate(self._entries):
                self._put(row, column, values.get(entry.key))
            self.setVerticalHeaderItem(row, QtWidgets.QTableWidgetItem(json.dumps(values)))
        self._filling = False

    def rows(self) -> list[dict[str, Any]]:
        """The rows that are not empty, in metres and tonnes. Raises at the first bad cell."""
        self._filling = True
        rows, problems = [], []
        for row in range(self.rowCount()):
            if not self._is_empty(row):
                unseen = self.verticalHeaderItem(row)
                values = json.loads(unseen.text()) if unseen else {}
                for column, entry in enumerate(self._entries):
                    item, tint = self.item(row, column) or self._put(row, column, None), None
                    try:
                        values[entry.key] = self._value(item, entry)
                    except InputError as error:
                        name = self._text(row, 0) or tr("Row {}").format(row + 1)
                        problems.append(f"{name}, {tr(entry.title)}: {error}")
                        tint = QtGui.QColor(*TINTS[Verdict.FAIL])
                    item.setData(Qt.BackgroundRole, tint)
                rows.append(values)
        self._filling = False
        if problems:
            raise InputError(problems[0])
        return rows

    def paste(self) -> None:
        """Cells from a spreadsheet, from the current cell on. A row of headings is skipped."""
        lines = [cells for cells in copied_cells() if any(cells)]
        if len(lines) > 1 and len(lines[0]) > 1 and self._is_headings(lines[0], lines[1]):
            del lines[0]
        top = self.currentRow() if self.currentRow() >= 0 else self.rowCount() - 1
        left = max(self.currentColumn(), 0)
        self.remember()
        self._filling = True
        self.setRowCount(max(self.rowCount(), (top + len(lines)) * self._grows))
        for row, cells in zip(range(top, self.rowCount()), lines, strict=False):
            for column, cell in zip(range(left, self.columnCount()), cells, strict=False):
                if not self._entries[column].read_only:
                    self._put(row, column, cell)
        self._filling = False
        self._edited()

    def _is_headings(self, first: Sequence[str], second: Sequence[str]) -> bool:
        """Words above numbers, or this table's own titles. A row of names alone is data."""
        titles = {tr(entry.title).casefold() for entry in self._entries}
        words = [cell.strip().casefold() for cell in first]
        return not any(map(is_number, first)) and (
            any(map(is_number, second)) or all(word.partition(",")[0] in titles for word in words)
        )

    def selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def selected_names(self) -> list[str]:
        return [self._text(row, 0) for row in self.selected_rows()]

    def select_name(self, name: str) -> None:
        """Select the row that begins with this name, if there is one, and bring it into view."""
        names = [self._text(row, 0) for row in range(self.rowCount())]
        if name and name in names:
            self.selectRow(names.index(name))
            self.scrollTo(self.currentIndex(), QtWidgets.QAbstractItemView.PositionAtCenter)

    def remember(self) -> None:
        """Keep the cells as they are, for `undo`."""
        columns = range(self.columnCount())
        rows = (
            [self.verticalHeaderItem(row), *(self.item(row, column) for column in columns)]
            for row in range(self.rowCount())
        )
        self._history = self._history[-_MOST_UNDOS:]
        self._history.append(
            [[item and QtWidgets.QTableWidgetItem(item) for item in r] for r in rows]
        )

    def undo(self) -> None:
        if not self._history:
            return
        rows, current = self._history.pop(), (self.currentRow(), self.currentColumn())
        self._filling = True
        self.setRowCount(0)
        self.setRowCount(len(rows))
        for row, (unseen, *items) in enumerate(rows):
            if unseen is not None:
                self.setVerticalHeaderItem(row, unseen)
            for column, item in enumerate(items):
                if item is not None:
                    self.setItem(row, column, item)
        self._filling = False
        self.setCurrentCell(*current)
        self._edited()

    def closeEditor(self, editor: Any, hint: Any) -> None:
        """Escape takes back what was typed, though each key of it has been committed."""
        super().closeEditor(editor, hint)
        if hint == QtWidgets.QAbstractItemDelegate.RevertModelCache:
            self.undo()

    def remove_selected(self) -> None:
        self.remember()
        for row in reversed(self.selected_rows()) if self._grows else ():
            self.removeRow(row)
        self._edited()

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(_KEYS.Paste):
            with errors_shown():
                self.paste()
        elif event.matches(_KEYS.Delete):
            self.remove_selected()
        elif event.matches(_KEYS.Undo):
            self.undo()
        elif event.matches(_KEYS.Copy):
            self._copy()
        else:
            super().keyPressEvent(event)
            if event.key() in (Qt.Key_Return, Qt.Key_Enter):
                event.accept()  # or it would reach the panel's OK button

    def _copy(self) -> None:
        chosen = self.selectedIndexes()
        rows, columns = sorted({i.row() for i in chosen}), sorted({i.column() for i in chosen})
        texts = [[self._text(row, column) for column in columns] for row in rows]
        grid = [[parse_number(t) if is_number(t) else t for t in row] for row in texts]
        QtWidgets.QApplication.clipboard().setText(as_csv(grid, "\t"))

    def _put(self, row: int, column: int, value: Any) -> Any:
        entry, item = self._entries[column], QtWidgets.QTableWidgetItem()
        unit = entry.unit
        if entry.read_only:
            item.setFlags(Qt.ItemIsEnabled | Qt.ItemIsSelectable)
        if unit is not None:
            item.setTextAlignment(Qt.AlignRight | Qt.AlignVCenter)
        if isinstance(value, int | float):
            item.setText(f"{value / self._units.size(unit or ''):z.{entry.digits}g}")
            # Remembered with its text, so that an untouched value is never rounded.
            item.setData(Qt.UserRole, f"{item.text()} {float(value)!r}")
        else:
            item.setText(value or "")
        self.setItem(row, column, item)
        return item

    def _value(self, item: Any, entry: Entry) -> Any:
        text = item.text().strip()
        if entry.choices:
            return one_of(entry.choices, text or entry.choices[0], tr(entry.title).lower())
        if entry.unit is None:
            return text
        shown, _, exact = (item.data(Qt.UserRole) or "").partition(" ")
        if text:
            return (
                float(exact) if text == shown else parse_number(text) * self._units.size(entry.unit)
            )
        if entry.blank is REQUIRED:
            raise InputError(tr("enter a number."))
        return entry.blank

    def _text(self, row: int, column: int) -> str:
        item = self.item(row, column)
        return item.text().strip() if item else ""

    def _is_empty(self, row: int) -> bool:
        return not any(self._text(row, column) for column in range(self.columnCount()))

    def _edited(self) -> None:
        if self._filling:
            return
        if self._grows and (not self.rowCount() or not self._is_empty(self.rowCount() - 1)):
            self.insertRow(self.rowCount())
        self._changed()


def copied_cells() -> list[list[str]]:
    """The rows on the clipboard, as far as the last that is not empty."""
    text = QtWidgets.QApplication.clipboard().text()
    lines = [cells or [""] for cells in csv.reader(io.StringIO(text), "excel-tab")]
    while lines and not any(lines[-1]):
        lines.pop()
    if len(lines) > MAX_LIST_LENGTH:
        raise InputError(tr("At most {} rows can be pasted.").format(MAX_LIST_LENGTH))
    return lines


def is_number(text: str) -> bool:
    try:
        parse_number(text)
    except InputError:
        return False
    return True

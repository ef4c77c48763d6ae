"""What each cell of a loading sheet shows."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from stability_wb.errors import InputError
from stability_wb.gui.actions import tooltip
from stability_wb.gui.loading.lines import (
    COLUMN,
    GROWING,
    MEASURE_KEYS,
    NAME,
    Lines,
    SheetLine,
)
from stability_wb.gui.loading.worked import WorkedSheet
from stability_wb.gui.qt import Qt, QtCore, QtGui, flag_value, tr
from stability_wb.gui.widgets.table_view import TINTS
from stability_wb.report.intact.on_board import COLUMNS, Figures, figures_of, total_rows
from stability_wb.report.units import Units, fixed
from stability_wb.rules.criterion import Verdict
from stability_wb.solver.loading_sheet import GROUP_TITLES, LIGHTSHIP, OTHER_LIQUIDS, WEIGHTS

KEYS = tuple(COLUMN)
_NO_FIGURES: Figures = (None,) * len(COLUMNS)
_TOTALS = "Lightship", "Deadweight", "Displacement", "KG fluid"
_PROMPTS = {LIGHTSHIP: "Add an item…", WEIGHTS: "Add a weight…", OTHER_LIQUIDS: "Add a space…"}
_TIPS = {
    LIGHTSHIP: "Shared by all the conditions of the ship",
    OTHER_LIQUIDS: "In a space that is not a tank. Give its name, an amount and a density.",
}
_GREY, _SUM_TINT = (128, 128, 128), (128, 128, 128, 55)
# Looked up once: under PySide6 each lookup in Qt is slow, and a repaint needs thousands.
_TEXT, _ENTRY, _TIP, _FONT = Qt.DisplayRole, Qt.EditRole, Qt.ToolTipRole, Qt.FontRole
_ALIGNMENT, _INK, _TINT = Qt.TextAlignmentRole, Qt.ForegroundRole, Qt.BackgroundRole
_LEFT = flag_value(Qt.AlignLeft) | flag_value(Qt.AlignVCenter)
_RIGHT = flag_value(Qt.AlignRight) | flag_value(Qt.AlignVCenter)
_READ_ONLY = Qt.ItemIsEnabled | Qt.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemIsEditable


class SheetRow(NamedTuple):
    """A line, or with none a sum under a title. is_spare: the line is yet to be typed."""

    group: str
    line: SheetLine | None
    figures: Figures = _NO_FIGURES
    title: str = ""
    is_spare: bool = False
    fault: str = ""


def body_rows(lines: Lines, worked: WorkedSheet, with_lightship: bool) -> list[SheetRow]:
    """Each group under a heading that holds its subtotal."""
    totals = {g.key: figures_of(g.total) for g in worked.sheet.groups} if worked.sheet else {}
    rows = []
    for group, title in GROUP_TITLES.items():
        own = [line for line in lines if line.group == group]
        if not own and group not in GROWING:
            continue
        is_left_out = group == LIGHTSHIP and not with_lightship
        heading = tr("Lightship, not added" if is_left_out else title)
        rows.append(SheetRow(group, None, totals.get(group, _NO_FIGURES), heading))
        for line in own:
            item = worked.items.get(line.number)
            figures = figures_of(item) if item else _NO_FIGURES
            if fault := worked.faults.get(line.number, ""):
                capacity = item.capacity if item else None
                figures = tuple(capacity if key == "capacity_m3" else None for key in KEYS)
            rows.append(SheetRow(group, line, figures, fault=fault))
        if group in GROWING:
            rows.append(SheetRow(group, SheetLine(group), is_spare=True))
    return rows


def foot_rows(worked: WorkedSheet) -> list[SheetRow]:
    figures = total_rows(worked.sheet) if worked.sheet else [_NO_FIGURES] * len(_TOTALS)
    return [SheetRow("", None, *each) for each in zip(figures, map(tr, _TOTALS), strict=True)]


def decimals_for(rows: Sequence[SheetRow], units: Units) -> list[int]:
    """For each column. A boat has more than a ship."""
    decimals = [0]
    length = _largest(rows, KEYS.index("lcg_m"))
    for index, column in list(enumerate(COLUMNS))[1:]:
        largest = _largest(rows, index) / units.size(column.unit)
        if column.unit == "m":
            decimals.append(2 if length > 15 else 3)
        elif column.unit in ("t", "t·m", "m³") and largest > 1e-9:
            decimals.append(min(6, max(1, 3 - math.floor(math.log10(largest)))))
        else:
            decimals.append(column.digits or 0)
    return decimals


def _largest(rows: Sequence[SheetRow], index: int) -> float:
    figures = (row.figures[index] for row in rows)
    return max((abs(each) for each in figures if isinstance(each, float)), default=0.0)


class SheetCells(QtCore.QAbstractTableModel):
    """What is given is shown as it is. What follows from it is grey until it is current."""

    def __init__(self, units: Units, view: Any) -> None:
        super().__init__(view)
        self.rows: Sequence[SheetRow] = []
        self.is_current = False
        self._units, self._decimals = units, [0] * len(COLUMNS)
        self._font = QtGui.QFont(view.font())

    def hold(self, rows: Sequence[SheetRow], decimals: list[int], is_current: bool) -> None:
        """Without a reset, which would close the cell that is being typed in."""
        before, after, top = len(self.rows), len(rows), QtCore.QModelIndex()
        self._decimals, self.is_current = decimals, is_current
        if after > before:
            self.beginInsertRows(top, before, after - 1)
            self.rows = rows
            self.endInsertRows()
        elif after < before:
            self.beginRemoveRows(top, after, before - 1)
            self.rows = rows
            self.endRemoveRows()
        self.rows = rows
        self.dataChanged.emit(self.index(0, 0), self.index(after - 1, len(COLUMNS) - 1))

    def rowCount(self, _parent: Any = None) -> int:
        return len(self.rows)

    def columnCount(self, _parent: Any = None) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if role == _TEXT and orientation == Qt.Horizontal:
            column = COLUMNS[section]
            return f"{tr(column.title)}\n{self._units.label(column.unit)}".strip()
        return None

    def flags(self, index: Any) -> Any:
        line = self.rows[index.row()].line if index.isValid() else None
        return _EDITABLE if line and line.takes(KEYS[index.column()]) else _READ_ONLY

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        row, column = self.rows[index.row()], index.column()
        if role == _TEXT:
            return self.text(row, column)
        if role == _ENTRY:
            value = self.value(row, column)
            return f"{value:z.7g}" if isinstance(value, float) else value or ""
        if role == _ALIGNMENT:
            return _RIGHT if column else _LEFT
        if role == _FONT:
            return self.font(row, column)
        if role == _INK and (row.is_spare or self._is_stale(row, column)):
            return QtGui.QColor(*_GREY)
        if role == _TINT:
            return self._tint(row, column)
        if role == _TIP:
            name = row.line.name if row.line else ""
            return tooltip(row.fault or name or tr(_TIPS.get(row.group, "")))
        return None

    def value(self, row: SheetRow, column: int) -> float | str | None:
        """Unrounded and in the user's units; text if it is a name, or is no number."""
        key = KEYS[column]
        if key == NAME:
            return row.line.name if row.line else row.title
        figure = row.figures[column] if self.is_current else None
        if row.line and key in row.line.given:
            try:
                figure = row.line.value(key, self._units)
            except InputError:
                return row.line.given[key]
        return None if figure is None else float(figure) / self._units.size(COLUMN[key].unit)

    def text(self, row: SheetRow, column: int) -> str:
        if row.is_spare:
            return "" if column else tr(_PROMPTS[row.group])
        value = self.value(row, column)
        if self._is_stale(row, column) and (figure := row.figures[column]) is not None:
            value = float(figure) / self._units.size(COLUMNS[column].unit)
        return fixed(value, self._decimals[column]) if isinstance(value, float) else value or ""

    def font(self, row: SheetRow, column: int) -> Any:
        """The measure that sets a tank is underlined."""
        font, key = QtGui.QFont(self._font), KEYS[column]
        is_tank = row.line is not None and not row.line.is_weight
        font.setBold(row.line is None)
        font.setUnderline(is_tank and key in MEASURE_KEYS and self._is_given(row, column))
        font.setItalic(row.is_spare or self._is_stale(row, column))
        return font

    def _is_given(self, row: SheetRow, column: int) -> bool:
        return row.line is not None and KEYS[column] in row.line.given

    def _is_stale(self, row: SheetRow, column: int) -> bool:
        return column > 0 and not self.is_current and not self._is_given(row, column)

    def _tint(self, row: SheetRow, column: int) -> Any:
        if row.line is None:
            return QtGui.QColor(*_SUM_TINT)
        is_no_number = column > 0 and isinstance(self.value(row, column), str)
        if is_no_number or (row.fault and self.is_current):
            return QtGui.QColor(*TINTS[Verdict.FAIL])
        return None

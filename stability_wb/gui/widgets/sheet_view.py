"""A sheet on screen: its plots, tables and notes, with the means to take them away."""

from collections.abc import Callable
from typing import Any

from stability_wb.gui.actions import TABLE_FILES, errors_shown, save_path, warn
from stability_wb.gui.qt import Qt, QtWidgets, tr
from stability_wb.gui.widgets.notes_page import NotesPage
from stability_wb.gui.widgets.plot_view import PlotView
from stability_wb.gui.widgets.table_view import TableView
from stability_wb.report.sheet import Sheet, write_plots, write_tables
from stability_wb.report.units import METRIC, Units


class SheetView(QtWidgets.QSplitter):
    """Disabled, it is greyed out and exports nothing: that is how an outdated sheet looks."""

    def __init__(self, under_plot: Any, picked: Callable[[int, int, int], None]) -> None:
        super().__init__(Qt.Vertical)
        self.sheet: Sheet | None = None
        self.plot = PlotView()
        self.table = TableView()
        self.notes_page = NotesPage()
        self.notes = self.notes_page.notes
        self.tabs = QtWidgets.QTabBar()
        self.tabs.setExpanding(False)
        self.tabs.setElideMode(Qt.ElideNone)
        self.tabs.setUsesScrollButtons(True)
        self.tabs.currentChanged.connect(lambda _: self._show_tab())
        self.table.clicked.connect(
            lambda at: picked(self.tabs.currentIndex(), at.row(), at.column())
        )
        self._units = METRIC
        heading = QtWidgets.QHBoxLayout()
        heading.addWidget(self.tabs, 1)
        heading.addWidget(self._export_button())
        self.addWidget(_column(self.plot, under_plot))
        self.addWidget(_column(heading, self.table, self.notes_page))
        self.setChildrenCollapsible(False)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Expanding)
        self.setSizes([1150, 1000])

    def show_sheet(self, sheet: Sheet | None, units: Units) -> None:
        self.sheet, self._units = sheet, units
        self.widget(1).setVisible(sheet is not None)
        self.widget(0).setVisible(bool(sheet and sheet.plots))
        self.plot.show_plots(sheet.plots if sheet else (), units)
        titles = (
            [tr(t.title).replace("&", "&&") for t in sheet.tables] + [tr("Notes")] if sheet else []
        )
        if titles != [self.tabs.tabText(index) for index in range(self.tabs.count())]:
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for title in titles:
                self.tabs.addTab(title)
            self.tabs.blockSignals(False)
        self.notes_page.show_sheet(sheet, units)
        self._show_tab()

    def export_table(self, path: str) -> None:
        if path and (table := self.table.named_table):
            with errors_shown():
                write_tables((table,), path, self._units)

    def export_plot(self, path: str) -> None:
        if path and self.sheet:
            with errors_shown():
                warn(write_plots(self.sheet, path, self._units))

    def _show_tab(self) -> None:
        tables, index = self.sheet.tables if self.sheet else (), self.tabs.currentIndex()
        on_table = 0 <= index < len(tables)
        index = index if on_table else 0
        marks = [each for each in self.sheet.marks if each.table == index] if self.sheet else []
        self.table.setVisible(on_table)
        self.notes_page.setVisible(not on_table)
        self.table.show_table(tables[index] if tables else None, self._units, marks)

    def _export_button(self) -> Any:
        menu = QtWidgets.QMenu(self)
        pictures = "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)"
        entries = {
            "Copy table": self.table.copy,
            "Table to file…": lambda: self.export_table(save_path(tr("Table"), "", TABLE_FILES)),
            "Plot to file…": lambda: self.export_plot(save_path(tr("Plot"), "", pictures)),
        }
        for text, action in entries.items():
            menu.addAction(tr(text)).triggered.connect(lambda *_, action=action: action())
        button = QtWidgets.QToolButton()
        button.setText(tr("Export") + " ")
        button.setMenu(menu)
        button.setPopupMode(QtWidgets.QToolButton.InstantPopup)
        return button


def _column(*parts: Any) -> Any:
    widget = QtWidgets.QWidget()
    layout = QtWidgets.QVBoxLayout(widget)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(2)
    for part in parts:
        if isinstance(part, QtWidgets.QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part, int(isinstance(part, PlotView)))
    return widget

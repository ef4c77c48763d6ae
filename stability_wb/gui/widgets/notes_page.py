"""A sheet's warnings and notes, with the solver's details folded away under them."""

from stability_wb.gui.qt import Qt, QtWidgets, plain_label, smaller, tr
from stability_wb.gui.widgets.table_view import TableView
from stability_wb.report.sheet import Sheet
from stability_wb.report.summary import details_of, notes_of
from stability_wb.report.table import Table
from stability_wb.report.units import METRIC, Units


class NotesPage(QtWidgets.QWidget):
    """The details take the place of the notes while `fold` is open, as there is little room."""

    def __init__(self) -> None:
        super().__init__()
        self.notes = QtWidgets.QPlainTextEdit()
        self.notes.setReadOnly(True)
        self.notes.setFont(smaller(self.font()))
        self.fold = QtWidgets.QToolButton()
        self.fold.setText(tr("Details"))
        self.fold.setToolTip(tr("The solver's method, the mesh's error and the residuals"))
        self.fold.setCheckable(True)
        self.fold.setAutoRaise(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonTextBesideIcon)
        self.fold.toggled.connect(lambda _: self._arrange())
        self.details = plain_label()
        self.details.setFont(smaller(self.font()))
        self.details.setAlignment(Qt.AlignTop)
        self.residuals = TableView()
        self._residuals: tuple[Table | None, Units] = None, METRIC
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.notes, 100)
        column.addWidget(self.fold)
        column.addWidget(self.details, 1)
        column.addWidget(self.residuals, 100)
        self._arrange()

    def show_sheet(self, sheet: Sheet | None, units: Units) -> None:
        self.notes.setPlainText("\n".join(notes_of(sheet, units)) if sheet else "")
        details, residuals = details_of(sheet, units) if sheet else ([], None)
        self.details.setText("\n".join(details))
        self._residuals = residuals, units
        self._arrange()

    def _arrange(self) -> None:
        has_details = bool(self.details.text())
        is_open = has_details and self.fold.isChecked()
        self.fold.setVisible(has_details)
        self.fold.setArrowType(Qt.DownArrow if is_open else Qt.RightArrow)
        self.notes.setVisible(not is_open)
        self.details.setVisible(is_open)
        residuals, units = self._residuals
        self.residuals.show_table(residuals if is_open else None, units)
        self.residuals.setVisible(self.residuals.table is not None)

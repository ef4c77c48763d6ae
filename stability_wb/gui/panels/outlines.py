"""Tables of points that stand for a line in the ship's profile."""

from collections.abc import Callable, Sequence

from stability_wb.gui.qt import QtWidgets
from stability_wb.gui.widgets.row_editor import Entry, RowEditor

WINDAGE_HINT = "An outline of windage, corner by corner. It adds to the hull and houses."


class PointTable(RowEditor):
    """axes: the coordinates of a point, such as "xz"."""

    def __init__(
        self, axes: str, points: Sequence[Sequence[float]], changed: Callable[[], None]
    ) -> None:
        super().__init__([Entry(axis, axis, "m") for axis in axes], changed)
        self._axes = axes
        self.setMinimumHeight(120)
        self.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        self.set_rows([dict(zip(axes, point, strict=True)) for point in points])

    def points(self) -> list[list[float]]:
        return [[row[axis] for axis in self._axes] for row in self.rows()]

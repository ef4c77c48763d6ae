"""The dock's combo boxes."""

import html
from collections.abc import Callable, Mapping

from stability_wb.gui.qt import Qt, QtWidgets
from stability_wb.gui.widgets.form import compact_combo

_WIDEST_LIST = 600


class Chooser(QtWidgets.QWidget):
    """A combo box of keys and their labels. Its list and its tooltip give a label in full."""

    def __init__(self, tip: str, chosen: Callable[[str], None]) -> None:
        super().__init__()
        self._tip = tip
        self._labels: Mapping[str, str] = {}
        self.combo = compact_combo()
        self.combo.setMaxVisibleItems(40)
        self.combo.activated.connect(lambda index: chosen(self.combo.itemData(index)))
        self.combo.currentIndexChanged.connect(lambda _: self._explain())
        QtWidgets.QHBoxLayout(self).addWidget(self.combo)
        self.layout().setContentsMargins(0, 0, 0, 0)

    def offer(
        self,
        labels: Mapping[str, str],
        current: str | None,
        groups: Mapping[str, str] | None = None,
    ) -> None:
        """groups: the heading that each key stands under."""
        if labels != self._labels:
            self._labels = labels
            self.combo.clear()
            heading = None
            for key, label in labels.items():
                if groups and groups[key] != heading:
                    heading = groups[key]
                    self._add_heading(heading)
                self.combo.addItem(label, key)
            widest = max(map(self.fontMetrics().horizontalAdvance, labels.values()), default=0)
            self.combo.view().setMinimumWidth(min(widest + 50, _WIDEST_LIST))
        self.combo.setCurrentIndex(-1 if current is None else self.combo.findData(current))

    def key_of(self, label: str) -> str:
        return next((key for key, each in self._labels.items() if each == label), "")

    def _add_heading(self, text: str) -> None:
        row, font = self.combo.count(), self.combo.font()
        font.setBold(True)
        self.combo.addItem(text.upper())
        self.combo.setItemData(row, font, Qt.FontRole)
        self.combo.setItemData(row, self.palette().text(), Qt.ForegroundRole)
        self.combo.model().item(row).setFlags(Qt.NoItemFlags)

    def _explain(self) -> None:
        self.combo.setToolTip(f"{self._tip}: <b>{html.escape(self.combo.currentText())}</b>")

"""The line that says how things stand: a verdict, an error, or work in progress."""

from collections.abc import Callable, Iterable
from typing import Any

from stability_wb.errors import StabilityError
from stability_wb.gui.actions import user_units
from stability_wb.gui.qt import QtWidgets, plain_label, smaller, tr
from stability_wb.gui.widgets.table_model import TINTS
from stability_wb.report.sheet import Sheet
from stability_wb.report.summary import summary
from stability_wb.rules.criterion import Verdict


def with_warnings(text: str, warnings: Iterable[str]) -> str:
    """Each warning on a line of its own, in the user's units."""
    return "\n⚠ ".join([text, *map(user_units().words, warnings)])


class Banner(QtWidgets.QFrame):
    """With `on_button`, it has a button: Cancel while working, Calculate when out of date."""

    def __init__(self, on_button: Callable[[], None] | None = None) -> None:
        super().__init__()
        self.setObjectName("StabilityBanner")
        self.label = plain_label()
        self.label.setStyleSheet("background: transparent")
        self.grounds = plain_label()
        self.grounds.setStyleSheet("background: transparent")
        self.grounds.setFont(smaller(self.font()))
        self.progress = QtWidgets.QProgressBar()
        self.progress.setTextVisible(False)
        self.progress.setFixedSize(70, 12)
        self.button = QtWidgets.QToolButton()
        self._has_button = on_button is not None
        if on_button:
            self.button.clicked.connect(lambda *_: on_button())
        column, row = QtWidgets.QVBoxLayout(self), QtWidgets.QHBoxLayout()
        column.setContentsMargins(6, 2, 4, 2)
        column.setSpacing(0)
        column.addLayout(row)
        column.addWidget(self.grounds)
        row.setSpacing(6)
        row.addWidget(self.label, 1)
        row.addWidget(self.progress)
        row.addWidget(self.button)
        self.label.setMinimumHeight(self.button.sizeHint().height() + 2)
        self.say("")

    def text(self) -> str:
        return "\n".join(filter(None, (self.label.text(), self.grounds.text())))

    def sum_up(self, sheet: Sheet) -> None:
        """The verdict or the figures stand out over their grounds. Only a verdict has a hue."""
        first, *rest = summary(sheet, user_units())
        self.say(first, sheet.verdict or Verdict.NOT_APPLICABLE)
        self._stress(True)
        self.grounds.setText("\n".join(rest))
        self.grounds.setVisible(bool(rest))

    def say(self, text: str, tone: Verdict = Verdict.NOT_APPLICABLE, button: str = "") -> None:
        self.label.setText(text)
        self._stress(False)
        self.grounds.clear()
        self.grounds.hide()
        style = f"#StabilityBanner {{ background: rgba{TINTS[tone]}; border-radius: 3px }}"
        if style != self.styleSheet():
            self.setStyleSheet(style)
        self.is_working, self.problem = False, ""
        self.setMinimumHeight(0)
        self.progress.hide()
        self.button.setText(button)
        self.button.setVisible(bool(button) and self._has_button)

    def error(self, error: object) -> None:
        self.say(f"✗ {error}", Verdict.FAIL)
        self.problem = str(error)

    def guarded(self, action: Callable[..., object]) -> Callable[..., None]:
        """`action`, with a user's error shown here."""

        def attempt(*arguments: Any) -> None:
            try:
                action(*arguments)
            except StabilityError as error:
                self.error(error)

        return attempt

    def outdated(self, reason: str, button: str = "") -> None:
        self.say(tr("Out of date: {}").format(reason), Verdict.NOT_EVALUATED, button)

    def following(self, fraction: float | None) -> None:
        """More is being worked out, and what is shown still holds."""
        self.button.setText(tr("Cancel"))
        self.button.setVisible(self._has_button)
        self._advance(fraction)

    def working(self, fraction: float | None = None, text: str = "") -> None:
        height = self.height() * self.isVisible()
        self.outdated(f"{tr('calculating')} {text}".strip() + "…", tr("Cancel"))
        self.setMinimumHeight(height)  # so that what lies below does not jump at every edit
        self._advance(fraction)
        self.is_working = True

    def _stress(self, is_bold: bool) -> None:
        font = self.label.font()
        font.setBold(is_bold)
        self.label.setFont(font)

    def _advance(self, fraction: float | None) -> None:
        """With no fraction the bar is empty: an animated one would repaint without end."""
        self.progress.setValue(round(100 * (fraction or 0)))
        self.progress.show()

"""The two lines at the foot of the arrangement."""

from collections.abc import Callable

from stability_wb.gui.arrangement.marks import PaneMarks
from stability_wb.gui.qt import QtWidgets, smaller
from stability_wb.gui.widgets.banner import Banner
from stability_wb.rules.criterion import Verdict


class StatusLine(Banner):
    """usual: gives the hint that stands when there is no other."""

    def __init__(self, marks: PaneMarks, usual: Callable[[], str]) -> None:
        super().__init__()
        self._marks, self._usual = marks, usual
        self.standing = "", Verdict.NOT_APPLICABLE
        self.label.setFont(smaller(self.font()))
        self.setFixedHeight(2 * self.label.fontMetrics().height() + 8)
        self.label.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Ignored)

    def tell(self, text: str, tone: Verdict = Verdict.NOT_APPLICABLE) -> None:
        """It stands until the next change."""
        self.standing = text, tone
        self.hint("")

    def hint(self, text: str) -> None:
        """It stands while the pointer is over what it is about, but not in place of an error."""
        said, tone = self.standing
        warnings = self._marks.drawing.ship.layout.warnings if self._marks.drawing else ()
        if tone == Verdict.FAIL:
            self.say(f"{said}\n{text}".strip(), tone)
        elif warnings and not text:
            self.say(f"⚠ {' '.join(warnings)}", Verdict.NOT_EVALUATED)
        else:
            self.say("\n".join(filter(None, [said, text or self._usual()])))

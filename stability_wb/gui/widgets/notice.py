"""A line of advice, with the button that acts on it. It takes no room while it has nothing."""

from collections.abc import Callable

from stability_wb.gui.widgets.banner import Banner
from stability_wb.rules.criterion import Verdict


class Notice(Banner):
    def __init__(self, on_button: Callable[[], None] | None = None) -> None:
        super().__init__(on_button)
        self.hide()

    def advise(self, text: str, button: str = "") -> None:
        self.say(f"⚠ {text}", Verdict.NOT_EVALUATED, button)
        self.setVisible(bool(text))

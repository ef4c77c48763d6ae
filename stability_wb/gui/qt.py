"""Qt, through FreeCAD's PySide, and the few things that differ between its versions."""

from pathlib import Path
from typing import Any

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui
    QtWidgets = QtGui

__all__ = ["Qt", "QtCore", "QtGui", "QtWidgets"]

Qt = QtCore.Qt
_ICONS = Path(__file__).parents[2] / "icons"
TRANSLATIONS = Path(__file__).parents[2] / "resources" / "translations"


def tr(text: str) -> str:
    """`text` in the user's language."""
    return QtCore.QCoreApplication.translate("Stability", text) if text else ""


def icon_path(name: str) -> str:
    return str(_ICONS / f"Stability_{name}.svg")


def flag_value(flags: Any) -> int:
    """Qt flags as an integer, which under PySide6 they are not."""
    return int(getattr(flags, "value", flags))


def smaller(font: Any) -> Any:
    """A font for dense tables."""
    font = QtGui.QFont(font)
    font.setPointSizeF(max(8.0, 0.88 * font.pointSizeF()))
    return font


def plain_label(text: str = "") -> Any:
    """A wrapping label in which users' text is never read as markup."""
    label = QtWidgets.QLabel(text)
    label.setTextFormat(Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextSelectableByMouse)
    return label


def event_point(event: Any) -> Any:
    """Where a mouse or wheel event is in its widget, as an array of pixels."""
    import numpy as np  # FreeCAD imports this module as it starts

    point = event.position() if hasattr(event, "position") else event.localPos()
    return np.array([point.x(), point.y()])

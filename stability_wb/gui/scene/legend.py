"""What the colours mean, in the top left corner of the 3D view."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets
from stability_wb.gui.scene.lettering import pixel_ratio, view_font
from stability_wb.gui.scene.overlay import background, ink, views_of

_NAME = "StabilityLegend"
_INSET, _PADDING, _SWATCH, _ROWS = 6, 5, 14, 7


class Key(NamedTuple):
    """One line of the legend."""

    title: str
    colour: str
    mark: Literal["area", "line", "dot"] = "area"


class Legend:
    """A widget over each view, and no part of the scene, so that it never moves with the camera."""

    def __init__(self) -> None:
        self.keys: tuple[Key, ...] = ()
        self.size = (0, 0)  # of the corner that it takes, in the view's pixels
        self._document = ""
        self._drawn_for: tuple[Any, ...] = ()

    def show(self, document: str, keys: Iterable[Key]) -> None:
        keys, views = tuple(dict.fromkeys(keys)), views_of(document)
        wanted = document, keys, background(), len(views)
        if wanted == self._drawn_for:
            return
        self.clear()
        self.keys, self._document, self._drawn_for = keys, document, wanted
        if not keys:
            return
        picture = _picture(keys)
        self.size = picture.width() + _INSET, picture.height() + _INSET
        for view in views:
            label = _label_of(view)
            label.setPixmap(picture)
            label.adjustSize()
            label.show()

    def clear(self) -> None:
        for view in views_of(self._document) if self.keys else ():
            _label_of(view).hide()
        self.keys, self.size, self._drawn_for = (), (0, 0), ()


def _label_of(view: Any) -> Any:
    """Found afresh each time, because it is deleted with its view."""
    holder = view.graphicsView()
    label = holder.findChild(QtWidgets.QLabel, _NAME)
    if label is None:
        label = QtWidgets.QLabel(holder)
        label.setObjectName(_NAME)
        label.setAttribute(Qt.WA_TransparentForMouseEvents)
        label.move(_INSET, _INSET)
    return label


def _picture(keys: tuple[Key, ...]) -> Any:
    font, ratio = view_font(11), pixel_ratio()
    metrics = QtGui.QFontMetrics(font)
    columns = -(-len(keys) // _ROWS)
    rows, pitch = -(-len(keys) // columns), metrics.height() + 2
    width = max(metrics.horizontalAdvance(key.title) for key in keys) + _SWATCH + 2 * _PADDING
    size = QtCore.QSize(columns * width + _PADDING, rows * pitch + 2 * _PADDING)
    picture = QtGui.QPixmap(size * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(QtGui.QColor(background()))
    painter = QtGui.QPainter(picture)
    painter.setFont(font)
    for number, key in enumerate(keys):
        column, row = divmod(number, rows)
        x, y = _PADDING + column * width, _PADDING + row * pitch
        tall = {"area": 10, "line": 3, "dot": 7}[key.mark]
        wide = tall if key.mark == "dot" else _SWATCH
        swatch = QtCore.QRect(x + (_SWATCH - wide) // 2, y + (pitch - tall) // 2, wide, tall)
        painter.fillRect(swatch, QtGui.QColor(key.colour))
        if key.mark == "area":
            painter.setPen(QtGui.QColor("#808080"))
            painter.drawRect(swatch)
        painter.setPen(QtGui.QColor(ink()))
        painter.drawText(x + _SWATCH + _PADDING, y + 1 + metrics.ascent(), key.title)
    painter.end()
    return picture

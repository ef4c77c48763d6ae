"""Text as pictures, because Coin's built-in font is crude, and has nothing beyond ASCII."""

from functools import lru_cache
from typing import Any, NamedTuple

import FreeCADGui

from stability_wb.gui.qt import Qt, QtCore, QtGui

_PAPER, _PRINT = "#fcfcfc", "#101418"
_LONGEST = 220  # pixels


class Lettering(NamedTuple):
    """pixels: red, green, blue and alpha, from the bottom row up."""

    width: int
    height: int
    pixels: bytes


def pixel_ratio() -> float:
    return FreeCADGui.getMainWindow().devicePixelRatioF()


def view_font(size: int, bold: bool = False) -> Any:
    """size: in pixels."""
    font = QtGui.QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    return font


@lru_cache(256)
def plain(text: str, colour: str, blank: int) -> Lettering:
    """With a halo, so that it can be read over the ship, below `blank` empty lines."""
    font = view_font(12, bold=True)
    metrics = QtGui.QFontMetrics(font)
    width, height = metrics.horizontalAdvance(text) + 16, metrics.height()
    image = _blank(width, (blank + 1) * height + 6)
    foot = QtCore.QPoint(8, blank * height + 3 + metrics.ascent())
    outline = QtGui.QPainterPath()
    outline.addText(QtCore.QPointF(foot), font, text)
    halo = QtGui.QColor(_PRINT if QtGui.QColor(colour).lightness() > 160 else _PAPER)
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    painter.strokePath(outline, QtGui.QPen(halo, 3, Qt.SolidLine, Qt.RoundCap, Qt.RoundJoin))
    painter.fillPath(outline, QtGui.QColor(colour))
    painter.end()
    return _lettering(image)


@lru_cache(512)
def plate(text: str, colour: str, bold: bool) -> Lettering:
    """Dark on a light plate with a coloured edge, to be read over anything."""
    font = view_font(12 if bold else 11, bold)
    metrics = QtGui.QFontMetrics(font)
    text = metrics.elidedText(text, Qt.ElideMiddle, _LONGEST)
    width, height = metrics.horizontalAdvance(text) + 10, metrics.height() + 4
    image = _blank(width, height)
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    painter.setPen(QtGui.QPen(QtGui.QColor(colour), 2))
    painter.setBrush(QtGui.QColor(_PAPER))
    painter.drawRoundedRect(QtCore.QRectF(1, 1, width - 2, height - 2), 3, 3)
    painter.setFont(font)
    painter.setPen(QtGui.QColor(_PRINT))
    painter.drawText(5, 2 + metrics.ascent(), text)
    painter.end()
    return _lettering(image)


def _blank(width: int, height: int) -> Any:
    ratio = pixel_ratio()
    image = QtGui.QImage(round(ratio * width), round(ratio * height), QtGui.QImage.Format_RGBA8888)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.transparent)
    return image


def _lettering(image: Any) -> Lettering:
    pixels, row = bytes(image.constBits()), image.bytesPerLine()
    rows = (pixels[n * row : (n + 1) * row] for n in reversed(range(image.height())))
    return Lettering(image.width(), image.height(), b"".join(rows))

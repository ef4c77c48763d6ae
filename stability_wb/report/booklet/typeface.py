"""The widths and shapes of letters, and lines of text broken to a width."""

import re
import threading
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from stability_wb.optional import require
from stability_wb.report.plotting.fonts import font_with, main_font
from stability_wb.report.plotting.shaping import visual

EM = 1000  # glyphs are measured in this many parts of their size
_JOINERS = "\u200c\u200d"  # unseen, but part of the spelling of Persian
_reading = threading.Lock()  # a font's file is read piecemeal


def clean(text: str) -> str:
    """Users' text on one line, with accents composed and no control characters."""
    if text.isascii() and text.isprintable():
        return text
    letters = unicodedata.normalize("NFC", text)
    return "".join(c if c.isprintable() or c in _JOINERS else " " for c in letters)


def glyphs_of(text: str) -> str:
    """The letters as they are set from left to right."""
    return visual(clean(text))


def _font_tools(part: str) -> Any:
    """It comes with matplotlib."""
    return require(f"fontTools.{part}", "Drawing the booklet")


@cache
def _font(path: str) -> tuple[Any, dict[int, str], float]:
    with open(path, "rb") as file:
        font = _font_tools("ttLib").TTFont(file, fontNumber=0)
    return font.getGlyphSet(), font.getBestCmap() or {}, EM / font["head"].unitsPerEm


def _glyph(letter: str, bold: bool) -> tuple[Any, Any, float]:
    glyphs, names, scale = _font(font_with(letter, bold) or main_font(bold))
    if ord(letter) not in names:
        glyphs, names, scale = _font(main_font(bold))
    return glyphs[names.get(ord(letter), ".notdef")], glyphs, scale


@cache
def advance(letter: str, bold: bool) -> int:
    with _reading:
        glyph, _, scale = _glyph(letter, bold)
        return round(glyph.width * scale)


def compact_font(name: str, letters: Mapping[str, str], bold: bool) -> bytes:
    """A font in the Compact Font Format, of these letters by their glyphs' names."""
    programs = {}
    for key, letter in {".notdef": " ", **letters}.items():
        width = advance(letter, bold)
        with _reading:
            glyph, glyphs, scale = _glyph(letter, bold)
            pen = _font_tools("pens.t2CharStringPen").T2CharStringPen(width, glyphs)
            scaling = scale, 0, 0, scale, 0, 0
            glyph.draw(_font_tools("pens.transformPen").TransformPen(pen, scaling))
        programs[key] = pen.getCharString()
    builder = _font_tools("fontBuilder").FontBuilder(EM, isTTF=False)
    builder.setupGlyphOrder(list(programs))
    builder.setupCFF(name, {}, programs, {})
    return builder.font["CFF "].compile(builder.font)


@lru_cache(1 << 15)
def _length(text: str, bold: bool) -> int:
    return sum(advance(letter, bold) for letter in glyphs_of(text))


def width_of(text: str, size: float, bold: bool = False) -> float:
    return _length(text, bold) * size / EM


def wrapped(
    text: str, width: float, size: float, bold: bool = False, most: int | None = None
) -> list[str]:
    """Lines broken at spaces, and within a word only where it is longer than a line.

    most: the number of lines, of which the last is then shortened.
    """
    text = clean(text)
    room = width + 0.01
    if width_of(text, size, bold) <= room:
        return [text]
    lines = [""]
    for word in re.findall(r" *[^ ]+", text):
        if width_of(lines[-1] + word, size, bold) <= room:
            lines[-1] += word
            continue
        if lines[-1]:
            lines.append("")
        for letter in word.lstrip():
            if lines[-1] and width_of(lines[-1] + letter, size, bold) > room:
                lines.append("")
            lines[-1] += letter
    if most and len(lines) > most:
        lines[most - 1 :] = [shortened(" ".join(lines[most - 1 :]), width, size, bold)]
    return lines


def shortened(text: str, width: float, size: float, bold: bool = False) -> str:
    """On one line, with an ellipsis for what does not fit."""
    text = clean(text)
    if width_of(text, size, bold) <= width + 0.01:
        return text
    text = text[: int(4 * width / size)]
    while text and width_of(f"{text}…", size, bold) > width:
        text = text[:-1]
    return f"{text.rstrip()}…"

"""Which installed font has each letter of users' text."""

import os
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Any

from stability_wb.report.plotting.shaping import cannot_shape, visual

FAMILY = "DejaVu Sans"  # comes with matplotlib
_LISTED = 12


@cache
def main_font(bold: bool = False) -> str:
    from matplotlib import font_manager  # slow to import

    wanted = font_manager.FontProperties(
        family=[FAMILY], weight="bold" if bold else "normal", style="normal", stretch="normal"
    )
    found = font_manager.findfont(wanted)
    return str(getattr(found, "path", found))


@cache
def font_with(letter: str, bold: bool = False) -> str | None:
    """The file of the first font that has this letter; None if none has."""
    for path in dict.fromkeys((main_font(bold), main_font())):
        if ord(letter) in _codes(path):
            return path
    return next((path for path in _installed() if _has(path, letter)), None)


def families_for(text: str) -> list[str]:
    """Names by which matplotlib falls back, letter by letter, on the fonts that `text` needs."""
    paths = [] if text.isascii() else [font_with(letter) for letter in text if letter != "\n"]
    others = dict.fromkeys(path for path in paths if path and path != main_font())
    return [FAMILY, *map(_registered, others)]


def typeset(text: Any) -> None:
    """Give one of matplotlib's texts the fonts that have its letters, and set them in order."""
    import matplotlib

    if text.get_text().isascii():
        return
    if matplotlib.__version_info__ < (3, 11):  # later releases shape text themselves
        dollar = r"\$" if text.get_parse_math() else "$"
        lines = text.get_text().replace(dollar, "$").split("\n")
        text.set_text("\n".join(map(visual, lines)).replace("$", dollar))
    text.set_fontfamily(families_for(text.get_text()))


def font_warnings(texts: Iterable[str]) -> tuple[str, ...]:
    """What of these texts a PDF page or a plot cannot show as it should."""
    drawn = (visual(unicodedata.normalize("NFC", text)) for text in texts if not text.isascii())
    letters = sorted({c for text in drawn for c in text if c.isprintable() and not c.isascii()})
    missing = [letter for letter in letters if font_with(letter) is None]
    unshaped = [letter for letter in letters if cannot_shape(letter) and letter not in missing]
    warnings = []
    if missing:
        warnings.append(
            f"No installed font has {_some(missing)}, so PDF pages and plots show boxes for them. "
            "Install a font for that script, such as one of the Noto family."
        )
    if unshaped:
        warnings.append(
            f"PDF pages set {_some(unshaped)} one by one, without their script's joined forms. "
            "Print the HTML booklet from a browser to have those."
        )
    return tuple(warnings)


def _some(letters: list[str]) -> str:
    more = f" and {len(letters) - _LISTED} more" if len(letters) > _LISTED else ""
    return ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in letters[:_LISTED]) + more


@cache
def _codes(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    return frozenset(FT2Font(path).get_charmap())


@cache
def _installed() -> tuple[str, ...]:
    """Plain sans-serif faces first. Not matplotlib's list, which misses newly installed fonts."""
    from matplotlib.font_manager import findSystemFonts

    def rank(path: str) -> tuple[bool, bool, str]:
        name = os.path.basename(path).lower()
        styled = ("bold", "italic", "oblique", "light", "thin", "black", "mono", "condensed")
        return any(word in name for word in styled), "sans" not in name, name

    # A last-resort font has a placeholder for everything, and colour fonts have no outlines.
    unfit = ("lastresort", "color")
    found = (
        p for p in findSystemFonts() if not any(w in os.path.basename(p).lower() for w in unfit)
    )
    return tuple(sorted(found, key=rank))


def _has(path: str, letter: str) -> bool:
    try:
        return ord(letter) in _codes(path) and _is_scalable(path)
    except (OSError, RuntimeError, ValueError):  # a damaged font is no reason to stop
        return False


def _is_scalable(path: str) -> bool:
    from matplotlib.ft2font import FT2Font

    return bool(FT2Font(path).scalable)


@cache
def _registered(path: str) -> str:
    from matplotlib import font_manager
    from matplotlib.ft2font import FT2Font

    if all(each.fname != path for each in font_manager.fontManager.ttflist):
        font_manager.fontManager.addfont(path)
    return FT2Font(path).family_name

"""Right-to-left text as the glyphs to set from left to right, for PDF pages and plots."""

import unicodedata
from functools import cache
from itertools import groupby

_FORMS = {  # by whether a letter joins the one before, and the one after
    (False, False): "<isolated>", (True, False): "<final>",
    (False, True): "<initial>", (True, True): "<medial>",
}  # fmt: skip
_LAM, _TATWEEL = "\u0644", "\u0640"
_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")
# Syriac to Myanmar, Khmer and Mongolian: their letters change by rules that only their fonts hold.
_UNSHAPED = ((0x0700, 0x074F), (0x07C0, 0x07FF), (0x0900, 0x0DFF), (0x0F00, 0x109F),
             (0x1780, 0x18AF))  # fmt: skip


def visual(text: str) -> str:
    """One line within a left-to-right page, with Arabic letters joined and in visual order."""
    if text.isascii() or not any(unicodedata.bidirectional(c) in ("R", "AL") for c in text):
        return text
    letters = _joined(text)
    pairs = list(zip(letters, _levels(letters), strict=True))
    for level in (2, 1):
        runs = groupby(pairs, lambda pair, level=level: pair[1] >= level)  # type: ignore[misc]
        pairs = [pair for turn, run in runs for pair in list(run)[:: -1 if turn else 1]]
    return "".join(c.translate(_MIRRORED) if level == 1 else c for c, level in pairs)


def cannot_shape(letter: str) -> bool:
    return any(low <= ord(letter) <= high for low, high in _UNSHAPED)


@cache
def _presentation_forms() -> dict[tuple[str, str], str]:
    """By form and letters, read from Unicode's own decompositions."""
    forms = {("<medial>", _TATWEEL): _TATWEEL}
    forms |= {(form, _TATWEEL): _TATWEEL for form in ("<initial>", "<final>")}
    for code in (*range(0xFB50, 0xFC00), *range(0xFE80, 0xFEFD)):
        if parts := unicodedata.decomposition(chr(code)).split():
            forms[parts[0], "".join(chr(int(each, 16)) for each in parts[1:])] = chr(code)
    return forms


def _joined(text: str) -> list[str]:
    forms = _presentation_forms()
    units = [""]
    for letter in text:
        if units[-1] == _LAM and ("<isolated>", _LAM + letter) in forms:
            units[-1] += letter
        else:
            units.append(letter)
    bases = [i for i, unit in enumerate(units) if unit and not unicodedata.combining(unit[0])]
    letters = ["", *(units[i] for i in bases), ""]
    for index, before, unit, after in zip(bases, letters, letters[1:], letters[2:], strict=False):
        joins = (
            ("<initial>", before) in forms and ("<final>", unit) in forms,
            ("<initial>", unit) in forms and ("<final>", after) in forms,
        )
        units[index] = forms.get((_FORMS[joins], unit), unit)
    return list("".join(units))


def _levels(letters: list[str]) -> list[int]:
    """Unicode's implicit levels: 0 left to right, 1 right to left, 2 a number within that."""
    kinds = [unicodedata.bidirectional(letter) for letter in letters]
    known: list[int | None] = []
    leftward = False
    for index, kind in enumerate(kinds):
        leftward = kind in ("R", "AL") or (leftward and kind != "L")
        in_number = kind in ("ES", "CS") and kinds[index + 1 : index + 2] in (["EN"], ["AN"])
        if kind in ("L", "R", "AL"):
            known.append(int(leftward))
        elif kind in ("EN", "AN"):
            known.append(2 if leftward or kind == "AN" else 0)
        elif known and (kind == "NSM" or (known[-1] == 2 and (in_number or kind == "ET"))):
            known.append(known[-1])
        else:
            known.append(None)
    levels: list[int] = []
    opened: list[int] = []
    for index, level in enumerate(known):
        if level is None:
            after = next((each for each in known[index:] if each is not None), 0)
            level = int(bool(levels and levels[-1] and after))
            if letters[index] in "([{":
                opened.append(level)
            elif letters[index] in ")]}" and opened:
                level = opened.pop()
        levels.append(level)
    return levels

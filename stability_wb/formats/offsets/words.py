"""What the text in a table of offsets means."""

import math
import re
from collections.abc import Iterable

from stability_wb.errors import InputError
from stability_wb.formats.tables.grid_file import Cell
from stability_wb.geometry.axes import METRES_PER_UNIT

METRES = {**METRES_PER_UNIT, "cm": 0.01}
# Programs write far greater numbers to mean "no value".
_LARGEST = 1e12


def _word(choices: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({choices})(?![a-z])", re.IGNORECASE)


STATION = _word("stations?|sta?|stn|frames?|fr|sections?|sec|ordinates?|ord|ap|fp")
LENGTH = _word("x|length|distances?|dist|positions?|pos|long|longitudinal|location")
BREADTH = _word(r"y|(half[ _-]*)?(breadths?|widths?|beams?)|hb|trans|transverse")
HEIGHT = _word("z|heights?|ht|vert|vertical|elevation")
WATERLINE = _word(r"[dl]?w\.?l|water[ _-]*lines?|z|drafts?|draughts?")
BASELINE = _word(r"b\.?l|base|baseline|keel|bottom")
BUTTOCK = _word("buttocks?|butt|btk|b")
TOP_LINE = _word("sheer|shear|gunwale|gunnel|deck|rail|bulwark")
CENTRE_LINE = _word("keel|profile|stem|rabbet|bottom|cent(re|er)line|fairbody")
NAMED_LINE = _word(f"{TOP_LINE.pattern}|{CENTRE_LINE.pattern}|chines?|knuckles?")
AXIS_WORDS = {"x": (LENGTH, STATION), "y": (BREADTH,), "z": (HEIGHT, WATERLINE)}

_UNITS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "ft": "ft|feet|foot",
    "in": "in|inch|inches",
}
_UNIT = "|".join(_UNITS.values())
_STATED_UNIT = re.compile(
    rf"(?:[(\[_/]\s*|\bin\s+|\bunits?\W+(?:are\s+)?|^[xyz]\W+|^)({_UNIT})(?![\w²³^/-])(?!\s+\w{{2}}|\d)"
    rf"|\bin\s+({_UNIT})\b",
    re.IGNORECASE,
)
_EIGHTHS = re.compile(r"(-?)(\d{1,3})-(0?\d|1[01])-(0?[0-7])([+-]?)")
_DECIMAL = r"(?:\d+[.,]?\d*|\.\d+)"
_AMOUNT = rf"(?:(?:\d+[ -])?\d+/[1-9]\d*|{_DECIMAL})"
_FEET_INCHES = re.compile(rf"(-?)(?:({_DECIMAL})')?[ -]*(?:({_AMOUNT})\")?")
_QUANTITY = re.compile(rf"(-?)({_AMOUNT}) ?({_UNIT})?", re.IGNORECASE)
_IN_LABEL = re.compile(
    rf"(?:(?<![\w.])-)?\.?\d[\d.,/'\" -]*(?:(?:{_UNIT})\b)?", re.IGNORECASE | re.ASCII
)
_SIGNS = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "′": "'", "’": "'", "″": '"', "”": '"'}
)
_NOTHING = re.compile(r"[-–—.]+|n/?a", re.IGNORECASE)
_DITTO = re.compile(r"[\"”〃]|''|do\.?|ditto", re.IGNORECASE)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and bool(_NOTHING.fullmatch(cell)))


def is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DITTO.fullmatch(cell))


def is_text(cell: Cell) -> bool:
    return not is_blank(cell) and not is_ditto(cell) and measure(cell) is None


def measure(cell: Cell, metres_per_unit: float = 1.0) -> float | None:
    """A number, or a length such as 1-4-1, 2' 6 1/2" or 300 mm, in metres. Else None."""
    if not isinstance(cell, str):
        return None if cell is None or abs(cell) > _LARGEST else cell * metres_per_unit
    text = cell.translate(_SIGNS).strip() if len(cell) < 30 else ""
    if found := _EIGHTHS.fullmatch(text):
        eighths = int(found[4]) + {"+": 0.5, "-": -0.5, "": 0}[found[5]]
        value = (12 * int(found[2]) + int(found[3]) + eighths / 8) * METRES["in"]
    elif (found := _FEET_INCHES.fullmatch(text)) and (found[2] or found[3]):
        value = (12 * _amount(found[2]) + _amount(found[3])) * METRES["in"]
    elif found := _QUANTITY.fullmatch(text):
        value = _amount(found[2]) * (METRES[_unit(found[3])] if found[3] else metres_per_unit)
    else:
        return None
    return -value if found[1] else value


def has_own_unit(cell: Cell) -> bool:
    value = measure(cell, math.nan)
    return value is not None and not math.isnan(value)


def length(cell: Cell, line: int, metres_per_unit: float) -> float:
    """As `measure`, for a cell that must hold one."""
    value = measure(cell, metres_per_unit)
    if value is None:
        what = "a number is missing" if cell is None else f"'{str(cell)[:40]}' is not a number"
        raise InputError(f"In line {line}, {what}. Correct it, or export the table again.")
    return value


def number_in(label: Cell) -> Cell:
    """The one number or length in a heading such as "WL 0.5", as a cell. Else None."""
    if not isinstance(label, str) or measure(label) is not None:
        return label
    found = [
        each.strip(" -.,") if each[0] not in "-." else each.rstrip(" -.,")
        for each in _IN_LABEL.findall(label.translate(_SIGNS))
    ]
    return found[0] if len(found) == 1 and measure(found[0]) is not None else None


def unit_in(labels: Iterable[Cell]) -> str | None:
    """The first unit that a heading or note states, as in "x (mm)" or "Offsets in feet"."""
    found = (_STATED_UNIT.search(label[:200]) for label in labels if isinstance(label, str))
    return next((_unit(each[1] or each[2]) for each in found if each), None)


def axes_in(text: str) -> list[str]:
    """The axes that a heading or note speaks of."""
    return [axis for axis, kinds in AXIS_WORDS.items() if any(k.search(text) for k in kinds)]


def joined(cells: Iterable[Cell]) -> str:
    return " ".join(c if isinstance(c, str) else f"{c:.12g}" for c in cells if c is not None)


def _unit(word: str) -> str:
    return next(unit for unit, names in _UNITS.items() if re.fullmatch(names, word.lower()))


def _amount(text: str | None) -> float:
    parts = (part.partition("/") for part in re.split("[ -]", (text or "0").replace(",", ".")))
    return sum(float(above) / float(below or 1) for above, _, below in parts)

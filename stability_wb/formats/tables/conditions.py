"""Loading conditions as one table, to and from CSV, Excel and the clipboard."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any
from unicodedata import normalize

from stability_wb.errors import InputError, within
from stability_wb.files import FilePath
from stability_wb.formats.tables.cells import parse_number
from stability_wb.formats.tables.grid_file import Cell, CellRow, read_grid, typed_sheets
from stability_wb.formats.tables.grid_writer import write_grids
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model import checks
from stability_wb.model.condition import Condition, Fill, ReadConditions, Weight
from stability_wb.model.inputs import INPUTS

_BOX = ("x from", "x to", "y from", "y to", "z from", "z to")
# Each column's title and unit, then the other titles that it is known by.
_COLUMNS = {
    "condition": ("", "loading condition", "load case"),
    "weight": ("", "item", "name", "description"),
    "tank": ("", "compartment"),
    "mass": ("t", "tonnes"),
    "lcg": ("m", "x"),
    "tcg": ("m", "y"),
    "vcg": ("m", "z", "kg"),
    "fill": ("%", "per cent", "percent", "filling", "%"),
    "volume": ("m³",),
    "sounding": ("m",),
    "density": ("t/m³", "sg"),
    **dict.fromkeys(_BOX, ("m",)),
    "option": ("",),
    "value": ("",),
}
_OPTIONS = {"with_lightship": True, "free_surface": "shift", "rule_98": False}
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_CENTRE = ("lcg", "tcg", "vcg")

_NAMES = ("condition", "weight", "tank")
_TOTAL = re.compile(r"(total|sum|subtotal):?", re.IGNORECASE)
# Names that an apostrophe keeps from being run as a formula, or read as a sum or a number.
_GUARDED = re.compile(r"'*(\s*[=+@-].*|(sub)?total\b.*|sum:?|[\d., ]+)", re.IGNORECASE | re.DOTALL)

Entry = dict[str, Any]
Parts = tuple[list[Weight], list[Fill], Entry]


def write_conditions(conditions: Iterable[Condition], path: FilePath) -> None:
    """Write loading conditions as one table, with a row for each weight, tank or option.

    Parameters
    ----------
    conditions : iterable of Condition
        A weight's solid is kept as the box round it.
    path : str or path-like
        Ends in `.csv` or `.xlsx`.

    Raises
    ------
    InputError
        If the ending is not that of a table, or the file cannot be written.
    MissingPackageError
        For a workbook, if openpyxl is not installed.
    """
    entries = [{"condition": c.name, **entry} for c in conditions for entry in _entries_of(c)]
    entries = [e | {key: _guarded(e[key]) for key in _NAMES if key in e} for e in entries]
    keys = [key for key in _COLUMNS if key in list(_COLUMNS)[:11] or any(key in e for e in entries)]
    titles = [key.upper() if key in _CENTRE else key.capitalize() for key in keys]
    units = [_COLUMNS[key][0] for key in keys]
    heading: list[Cell] = [f"{t} ({u})" if u else t for t, u in zip(titles, units, strict=True)]
    write_grids({"Conditions": [heading, *([e.get(key) for key in keys] for e in entries)]}, path)


def read_conditions(path: FilePath) -> ReadConditions:
    """Read loading conditions from a table with a row for each weight or tank.

    Parameters
    ----------
    path : str or path-like
        CSV, text or an Excel workbook, in metres and tonnes, with fills in per cent.

    Returns
    -------
    ReadConditions
        A tuple of Condition, whose `warnings` say what had to be guessed.

    Raises
    ------
    InputError
        If the file cannot be read, or a heading or a row holds a mistake.
    MissingPackageError
        For a workbook, if openpyxl is not installed.
    """
    sheets = typed_sheets(path)
    doubts = []
    tables = {title: rows for title, rows in sheets.items() if any(map(_is_heading, rows))}
    parts: dict[str, Parts] = {}
    with within(str(path)):
        if not tables:
            raise InputError(
                "no heading was found. Add a row such as: Weight, Tank, Mass, LCG, TCG, VCG, Fill."
            )
    for title, typed in tables.items():
        grid = read_grid(path, title)
        if grid.is_encoding_guessed:
            doubts.append("it is not UTF-8 and was read as Windows-1252. Check the names in it.")
        doubts += grid.warnings
        with within(f"{path}, sheet '{title}'" if len(sheets) > 1 else str(path)):
            name = title if len(tables) > 1 else Path(path).stem
            for entry, line in _entries_in(grid.rows, typed, grid.keeps_blanks):
                with within(f"line {line}"):
                    name = _text(entry.pop("condition")) if "condition" in entry else name
                    if not _is_total(entry, parts.get(name, ([], [], {}))):
                        _add(entry, *parts.setdefault(name, ([], [], {})))
    with within(str(path)):
        if not parts:
            raise InputError(
                "there is nothing under the heading. Add a row for each weight or tank."
            )
        conditions = [_condition(name, *each) for name, each in parts.items()]
    return ReadConditions(conditions, (f"{Path(path).name}: {doubt}" for doubt in doubts))


def _entries_in(
    rows: Sequence[CellRow], typed: Sequence[CellRow], keeps_blanks: bool
) -> Iterator[tuple[Entry, int]]:
    """Each row under the heading above it, with its line. Names and per cents are as typed."""
    as_typed = {row.line: row.cells for row in typed}
    keys: list[str | None] = []
    bare_fills = []
    in_per_cent = False
    for row in rows:
        with within(f"line {row.line}"):
            if _is_heading(row):
                keys = _keys(row)
                in_per_cent = any(
                    re.search("%|cent", str(cell), re.IGNORECASE) for cell in row.cells
                )
                continue
            if keys and _is_units(row, keys):
                in_per_cent |= any("%" in str(cell) for cell in row.cells)
                continue
            if keys and any(cell is not None for cell in row.cells[len(keys) :]):
                raise InputError("it has more cells than the heading. Check its separators.")
            if not keeps_blanks and len(row.cells) < len(keys):
                raise InputError("spaces cannot show which cell is blank. Save the table as CSV.")
        entry: Entry = {
            key: text if key in _NAMES or str(text).endswith("%") else cell
            for key, cell, text in zip(keys, row.cells, as_typed[row.line], strict=False)
            if key and cell is not None
        }
        if isinstance(entry.get("fill"), float) and not in_per_cent:
            bare_fills.append(entry["fill"])
        if entry and not _TOTAL.fullmatch(str(entry.get("condition"))):
            yield entry, row.line
    if 0 < max(bare_fills, default=0) <= 1:
        raise InputError(
            "no fill is above 1, so they could be fractions. Give them in per cent, under the "
            "heading 'Fill (%)'."
        )


def _entries_of(condition: Condition) -> Iterator[Entry]:
    for weight in condition.weights:
        box = () if weight.solid is None else weight.solid.bounds.T.ravel().tolist()
        numbers = zip((*_CENTRE, *_BOX), (*weight.cog, *box), strict=False)
        yield {"weight": weight.name or "Weight", "mass": weight.mass, **dict(numbers)}
    for fill in condition.fills:
        measure, amount = fill.amount
        given = {"fill": 100 * amount} if measure == "fraction" else {measure: amount}
        yield {"tank": fill.compartment, **given, "density": fill.density}
    changed = {key: v for key, usual in _OPTIONS.items() if (v := getattr(condition, key)) != usual}
    for key, value in (changed | dict(condition.inputs)).items():
        yield {"option": key, "value": str(value).lower() if isinstance(value, bool) else value}
    if not (condition.weights or condition.fills or changed):
        yield {"option": "with_lightship", "value": "true"}


def _column(cell: Cell) -> tuple[str | None, str]:
    """The column that a heading names, and the unit written after it."""
    text = " ".join(normalize("NFKC", str(cell)).casefold().replace("_", " ").split())
    unit_follows = re.fullmatch(r"(.+?)(?: ?[(\[,] ?(.*?)[)\]]?| (t|m|m[3³]|t/m[3³]|%))", text)
    title, unit = unit_follows.group(1, 2) if unit_follows else (text, "")
    key = next((k for k, known in _COLUMNS.items() if title in (k, *known[1:])), None)
    return key, unit or ""


def _columns(row: CellRow) -> list[tuple[str | None, str]]:
    """Weight is the mass where it has a unit, or where another column holds the names."""
    columns = [_column(cell) for cell in row.cells]
    keys = [key for key, _ in columns]
    for index, (cell, (key, unit)) in enumerate(zip(row.cells, columns, strict=True)):
        is_weight = key and str(cell).casefold().startswith("weight")
        if is_weight and (unit or keys.count(key) > 1) and "mass" not in keys:
            columns[index] = "mass", unit
    return columns


def _is_heading(row: CellRow) -> bool:
    if any(isinstance(cell, float) for cell in row.cells):
        return False
    keys = {key for key, _ in _columns(row)}
    return bool(keys & {"weight", "tank"}) and bool(keys & {"mass", "fill", "volume", "sounding"})


def _is_units(row: CellRow, keys: Sequence[str | None]) -> bool:
    """A row that only repeats the columns' own units."""
    return all(
        cell is None or (key and str(cell).strip("()[]").replace("3", "³") == _COLUMNS[key][0])
        for key, cell in zip_longest(keys, row.cells)
    )


def _is_total(entry: Entry, above: Parts) -> bool:
    """A row called Total, or one with no name or a name like it that adds up those above."""
    weights, fills, _ = above
    name = str(entry.get("weight", entry.get("tank", "")))
    if _TOTAL.fullmatch(name):
        return bool(weights or fills)
    masses = [each.mass for each in weights] + [each.mass or 0.0 for each in fills]
    return (
        bool(re.match(r"$|(sub|grand )?total\b", name, re.IGNORECASE))
        and len(masses) > 1
        and isinstance(entry.get("mass"), float)
        and math.isclose(entry["mass"], sum(masses), rel_tol=1e-4)
    )


def _keys(heading: CellRow) -> list[str | None]:
    keys: list[str | None] = []
    for cell, (key, unit) in zip(heading.cells, _columns(heading), strict=True):
        if key is None and cell is not None and not re.match("(?i)note|remark|comment", str(cell)):
            hint = checks.suggestion(str(cell).casefold(), _COLUMNS)
            raise InputError(f"the column '{cell}' is not known. {hint}")
        if key and key in keys:
            raise InputError(f"the column '{cell}' is there twice. Remove one.")
        if key and unit.replace("3", "³").replace("tonnes", "t") not in ("", _COLUMNS[key][0]):
            raise InputError(
                f"the column '{cell}' is not in metres, tonnes or per cent. Convert it."
            )
        keys.append(key)
    return keys


def _guarded(name: str) -> str:
    """Formulas are guarded by the writer, and a plain number is read back as it is typed."""
    is_safe = re.match(r"\s*[=+@-]|\d+$", name) or not _GUARDED.fullmatch(name)
    return name if is_safe else f"'{name}"


def _text(cell: Any) -> str:
    """Less the apostrophe that guards it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell[1:] if cell.startswith("'") and _GUARDED.fullmatch(cell) else cell)


def _number(entry: Entry, key: str) -> float:
    if key not in entry:
        raise InputError(f"its {key} is blank. Enter it.")
    value = entry[key]
    if key == "fill" and isinstance(value, str):
        value = parse_number(value.removesuffix("%"))
    if isinstance(value, str):
        raise InputError(f"its {key}, '{value[:40]}', is not a plain number. Enter one.")
    return checks.finite(value, f"Its {key}")


def _add(entry: Entry, weights: list[Weight], fills: list[Fill], options: Entry) -> None:
    if len(entry.keys() & {"weight", "tank", "option"}) > 1:
        raise InputError("it names more than one of a weight, a tank and an option. Keep one.")
    if "tank" in entry:
        given = {
            k: _number(entry, k)
            for k in ("fill", "mass", "volume", "sounding", "density")
            if k in entry
        }
        fraction = given.pop("fill") / 100 if "fill" in given else None
        fills.append(Fill(_text(entry["tank"]), fraction, **given))
    elif "option" in entry:
        key = checks.one_of([*_OPTIONS, *INPUTS], entry["option"], "option")
        if "value" not in entry:
            raise InputError(f"the option {key} has no value. Enter it under Value.")
        options[key] = _FLAGS.get(str(entry["value"]).casefold(), entry["value"])
    elif entry:
        if stray := entry.keys() & {"fill", "volume", "sounding"}:
            raise InputError(f"it has a {stray.pop()} but no tank. Put its name under Tank.")
        x, y, z = (_number({"tcg": 0.0} | entry, key) for key in _CENTRE)
        solid = None
        if entry.keys() & _BOX:
            limits = [
                checks.interval([_number(entry, k) for k in _BOX[i : i + 2]], "Its limits")
                for i in (0, 2, 4)
            ]
            solid = box_mesh(*zip(*limits, strict=True))
        weights.append(
            Weight(_text(entry.get("weight", "Weight")), _number(entry, "mass"), (x, y, z), solid)
        )


def _condition(name: str, weights: list[Weight], fills: list[Fill], options: Entry) -> Condition:
    if not (weights or fills or options):
        raise InputError(f"the condition '{name}' has no weight, tank or option. Remove its line.")
    own: Entry = {key: options.pop(key, usual) for key, usual in _OPTIONS.items()}
    with within(f"condition '{name}'"):
        if not all(isinstance(own[key], bool) for key in ("with_lightship", "rule_98")):
            raise InputError("with_lightship and rule_98 must be true or false.")
        return Condition(name, tuple(weights), tuple(fills), inputs=options, **own)

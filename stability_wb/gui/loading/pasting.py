"""Cells from a spreadsheet, put into the lines of a loading sheet."""

import re
from collections.abc import Mapping, Sequence

from stability_wb.errors import InputError
from stability_wb.gui.loading.lines import (
    COLUMN,
    DENSITY,
    FILL,
    MASS,
    MEASURE_KEYS,
    NAME,
    Lines,
    SheetLine,
    tank_named,
    with_lines,
)
from stability_wb.gui.qt import tr
from stability_wb.gui.widgets.row_editor import is_number
from stability_wb.solver.loading_sheet import OTHER_LIQUIDS

Cells = Mapping[str, str]  # by the key of their column
_OTHER_TITLES = {"name": NAME, "tank": NAME, "compartment": NAME, "%": FILL, "per cent": FILL}
_MEASURE_WORDS = {"per cent": FILL, "mass": MASS, "volume": "volume_m3", "sounding": "sounding_m"}


def pasted(lines: Lines, start: SheetLine, column: int, grid: Sequence[Sequence[str]]) -> Lines:
    """From that line and column on. Weights are added as needed, and tanks go by their names."""
    keys = list(COLUMN)[column:]
    if len(grid) > 1 and _is_headings(grid[0], grid[1]):
        keys, grid = _headed(keys, grid[0]), grid[1:]
    if NAME in keys:  # without names, an empty row holds the place of its line
        grid = [cells for cells in grid if any(cells)]
    following = [line for line in lines if _is_alike(line, start)]
    following = following[following.index(start) :] if start in following else []
    if start.is_weight:
        rows: list[Cells] = [dict(zip(keys, cells, strict=False)) for cells in grid]
        following += [SheetLine(start.group) for _ in rows[len(following) :]]
        return with_lines(lines, list(map(_filled_in, following, rows)))
    rows = [_tank_cells(keys, cells) for cells in grid]
    if NAME in keys:
        following = _named_tanks(lines, [row.get(NAME, "").strip() for row in rows])
    elif len(rows) > len(following):
        text = tr(
            "{} rows were copied, which is more than the tanks from here on. Copy their names."
        )
        raise InputError(text.format(len(rows)))
    return with_lines(lines, list(map(_filled_in, following, rows)))


def _is_alike(line: SheetLine, start: SheetLine) -> bool:
    return line.group == start.group if start.is_weight else not line.is_weight


def _is_headings(first: Sequence[str], second: Sequence[str]) -> bool:
    """Words above numbers. A lone word may be a mistyped number, unless it is a column's title."""
    if not any(first) or any(map(is_number, first)) or not any(map(is_number, second)):
        return False
    return len(first) > 1 or _key_of(first[0]) is not None


def _key_of(heading: str) -> str | None:
    """The column whose title begins a heading such as 'Mass, t'."""
    if other := _OTHER_TITLES.get(heading.strip().casefold()):
        return other
    word = re.split(r"[,(\[%\n]", heading)[0].strip().casefold()
    for key, column in COLUMN.items():
        for title in (column.title.casefold(), tr(column.title).casefold()):
            if word == title or word.startswith(f"{title} "):
                return key
    return None


def _headed(keys: Sequence[str], headings: Sequence[str]) -> list[str]:
    """A heading that is a column's title sends its cells there. Others go by their place."""
    titled = list(map(_key_of, headings))
    by_place = ["" if key in titled else key for key in keys] + [""] * len(titled)
    return [key or other for key, other in zip(titled, by_place, strict=False)]


def _tank_cells(keys: Sequence[str], cells: Sequence[str]) -> Cells:
    """With one measure. An amount may be followed by the word for its measure, and a density."""
    first = int(keys[0] == NAME)
    word = cells[first + 1].strip().casefold() if len(cells) > first + 1 else ""
    if word in _MEASURE_WORDS:
        keys = [*keys[:first], _MEASURE_WORDS[word], "", DENSITY]
    row = dict(zip(keys, cells, strict=False))
    measure = next((key for key in MEASURE_KEYS if row.get(key, "").strip()), None)
    if measure is None:
        return row
    return {key: text for key, text in row.items() if key == measure or key not in MEASURE_KEYS}


def _named_tanks(lines: Lines, names: Sequence[str]) -> list[SheetLine]:
    """A name that is unknown gets a line, for the solver to refuse or accept."""
    found: dict[int, SheetLine] = {}
    for name in names:
        line = tank_named(lines, name) or SheetLine(OTHER_LIQUIDS)
        if line.number in found:
            raise InputError(tr("'{}' is in the copied rows twice. Keep one.").format(name))
        found[line.number] = line
    return list(found.values())


def _filled_in(line: SheetLine, cells: Cells) -> SheetLine:
    for key, text in cells.items():
        if line.takes(key):
            line = line.typed(key, text)
    return line

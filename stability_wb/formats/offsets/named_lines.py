"""A boatbuilder's table: the heights and half-breadths of sheer, chine, keel and other lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from unicodedata import normalize

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.offsets import words
from stability_wb.formats.offsets.dimensions import Dimensions, require_order
from stability_wb.formats.tables.grid_file import Cell, CellGrid
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting import OffsetBody, OffsetSection

_DIAGONAL = re.compile(r"\bdiag", re.IGNORECASE)
_QUALIFIER = re.compile(
    r"\(.*?\)|\[.*?\]|\b(above|below|from|off) .*|\b(of|at|to|line)\b", re.IGNORECASE
)
_MAX_LINES = 200


@dataclass(frozen=True)
class _Line:
    """A row or column of the table, and the line of the file that each cell is in."""

    cells: Sequence[Cell]
    places: Sequence[int]


def read_named_lines(grid: CellGrid, dimensions: Dimensions) -> OffsetBody | None:
    """None if the table is not of this kind."""
    rows = [row for row in grid.rows[:_MAX_LINES] if len(row.cells) <= _MAX_LINES]
    wide = [row for row in rows if sum(cell is not None for cell in row.cells) > 1]
    across = [_Line(row.cells, [row.line] * len(row.cells)) for row in rows]
    down = [_Line(c, [r.line for r in wide]) for c in zip_longest(*(row.cells for row in wide))]
    for lines in (across, down):
        named = [
            [i for i, c in enumerate(line.cells) if _is_name(c)]
            for line in lines
            if _has_offsets(line)
        ]
        if sum(map(bool, named)) < 2:
            continue
        start = 1 + max(places[0] for places in named if places)
        headings, blocks = _blocks(lines, start)
        if blocks["z"] and blocks["y"]:
            if len(rows) < len(grid.rows):
                raise InputError(
                    f"A table of named lines is limited to {_MAX_LINES} rows and columns."
                )
            return _body(headings, blocks, start, grid.keeps_blanks, dimensions)
    return None


def _is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(words.NAMED_LINE.search(cell))


def _has_offsets(line: _Line) -> bool:
    return sum(words.measure(cell) is not None for cell in line.cells) > 1


def _blocks(lines: list[_Line], start: int) -> tuple[list[_Line], dict[str, dict[str, _Line]]]:
    """Lines that head the stations, and the others by axis and name. `start` cells are labels."""
    headings = []
    blocks: dict[str, dict[str, _Line]] = {"y": {}, "z": {}, "diagonal": {}}
    axis = ""
    for line in lines:
        labels = line.cells[:start] if _has_offsets(line) else line.cells
        label = words.joined(cell for cell in labels if not words.is_ditto(cell))
        kinds = {"z": words.HEIGHT, "y": words.BREADTH, "diagonal": _DIAGONAL}
        stated = [key for key, kind in kinds.items() if kind.search(label)]
        axis = stated[0] if len(stated) == 1 else axis
        numbers = sum(words.number_in(cell) is not None for cell in line.cells[start:])
        is_heading = (
            words.STATION.search(label) or words.LENGTH.search(label) or not (label and axis)
        )
        if is_heading and not _is_name(label):
            if numbers > 1:
                headings.append(line)
        elif axis and (
            numbers > 1 or any(words.measure(c) is not None for c in line.cells[start:])
        ):
            name = _QUALIFIER.sub("", words.HEIGHT.sub("", words.BREADTH.sub("", label)))
            name = " ".join(normalize("NFKC", name).lower().replace("_", " ").split()).strip(":.")
            if name in blocks[axis]:
                raise InputError(f"'{name}' is listed twice, again in line {line.places[0]}.")
            blocks[axis][name] = line
    return headings, blocks


def _body(
    headings: list[_Line],
    blocks: dict[str, dict[str, _Line]],
    start: int,
    keeps_blanks: bool,
    dimensions: Dimensions,
) -> OffsetBody:
    lines = [*blocks["z"].values(), *blocks["y"].values()]
    columns = sorted(
        {
            i
            for line in lines
            for i, c in enumerate(line.cells)
            if i >= start and words.measure(c) is not None
        }
    )
    for line in lines:
        if len(line.cells) <= columns[-1] and (line is lines[-1] or not keeps_blanks):
            raise InputError(
                f"Line {line.places[0]} has too few cells. The file may be cut short. "
                "Write - where a line does not reach a station."
            )
    padded = [[*line.cells, *[None] * (columns[-1] + 1)] for line in headings]
    x = dimensions.positions(
        "x", [[*c[:start], *(c[i] for i in columns)] for c in padded], len(columns)
    )
    y, z = (
        {
            name: _offsets(line, columns, dimensions.factor(axis))
            for name, line in blocks[axis].items()
        }
        for axis in "yz"
    )
    chines = _complete(y, z, dimensions)
    dimensions.require_all()
    require_order(x, "stations", may_repeat=True)
    names = [name for name in z if name in y and np.isfinite(y[name] + z[name]).any()]
    if left_out := [
        name or "a line" for name in {**y, **z, **blocks["diagonal"]} if name not in names
    ]:
        dimensions.warnings.append(f"Left out {', '.join(left_out)}, for want of a position.")
    if len(names) < 2:
        raise InputError(
            "Fewer than two lines have both heights and half-breadths. Name them alike."
        )
    points = np.array([(y[name], z[name]) for name in names]).transpose(2, 0, 1)
    if _is_upside_down(names, points):
        points[..., 1] = np.nanmax(points[..., 1]) - points[..., 1]
        dimensions.warnings.append("Heights are measured downward. The lowest point is now z = 0.")
    dimensions.notes.append(f"Read the heights and half-breadths of {', '.join(names)}.")
    return _sections(x, points, np.isin(names, chines))


def _offsets(line: _Line, columns: list[int], factor: float) -> Floats:
    """Not a number where the line does not reach a station."""
    values = np.full(len(columns), np.nan)
    for index, column in enumerate(columns):
        cell = line.cells[column] if column < len(line.cells) else None
        if words.is_ditto(cell) and index:
            values[index] = values[index - 1]
        elif not words.is_blank(cell):
            values[index] = words.length(cell, line.places[column], factor)
    return values


def _complete(y: dict[str, Floats], z: dict[str, Floats], dimensions: Dimensions) -> list[str]:
    """Add the coordinate that a waterline, buttock or keel implies. Return the chines' names."""
    chines = [name for name in z if name in y or words.CENTRE_LINE.search(name)]
    ones = np.ones_like(next(iter(z.values())))
    levels = [
        n for n in y if n not in z and (words.WATERLINE.search(n) or words.measure(n) is not None)
    ]
    for name in [name for name in z if name not in y]:
        distance = words.number_in(name)
        if words.CENTRE_LINE.search(name):
            y[name] = 0 * ones
        elif words.BUTTOCK.search(name) and words.has_own_unit(distance):
            y[name] = words.length(distance, 0, 1.0) * ones
    if levels:
        labels: list[Cell] = [words.measure(n) if re.fullmatch(r"[\d.]+", n) else n for n in levels]
        heights = dimensions.positions("z", [labels], len(levels))
        z.update({name: height * ones for name, height in zip(levels, heights, strict=True)})
    return chines


def _is_upside_down(names: list[str], points: Floats) -> bool:
    """Whether the sheer, or failing that the widest line, has the lesser heights."""
    breadths, heights = np.nanmean(points, axis=0).T
    tops = [index for index, name in enumerate(names) if words.TOP_LINE.search(name)]
    return bool(heights[tops[0] if tops else breadths.argmax()] < heights[breadths.argmin()])


def _sections(x: Floats, points: Floats, is_chine: np.ndarray) -> OffsetBody:
    """points: (stations, lines, 2). With chines alone, sections are straight between them."""
    order = np.lexsort(np.nanmean(points, axis=0).T)
    points, is_chine = points[:, order], is_chine[order]
    is_given = np.isfinite(points.sum(axis=2))
    sections = []
    for station, listed, given in zip(x.tolist(), points, is_given, strict=True):
        kept = np.flatnonzero(given)
        if not is_chine.all():
            kept = kept[np.lexsort(listed[kept].T)]
        if len(kept):
            sections.append(
                OffsetSection(station, listed[kept], tuple(np.flatnonzero(is_chine[kept]).tolist()))
            )
    forward = tuple(sections if x[-1] > x[0] else sections[::-1])
    return OffsetBody(forward, "lines" if is_chine.all() and is_given.all() else "points")

"""Half-breadths in a grid of stations by waterlines, either way round."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.offsets import words
from stability_wb.formats.offsets.dimensions import Dimensions, require_order
from stability_wb.formats.tables.grid_file import Cell, CellGrid, CellRow
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting import OffsetBody, OffsetSection
from stability_wb.geometry.lofting.offsets import MAX_SECTION_POINTS

NOT_OFFSETS = (
    "This is not a table of offsets{}. It should hold half-breadths by station and waterline, "
    "points as x, y, z, or the heights and half-breadths of named lines."
)
_MAX_HEADINGS = 3


@dataclass(frozen=True)
class _Block:
    """Cells with their headings, and the line of the file that each is in."""

    cells: np.ndarray
    lines: np.ndarray

    @property
    def turned(self) -> "_Block":
        return _Block(self.cells.T, self.lines.T)


def read_half_breadths(grid: CellGrid, dimensions: Dimensions) -> OffsetBody:
    block = _block(grid)
    if _stations_run_across(block.cells, dimensions):
        block = block.turned
        dimensions.notes.append("Read a grid of half-breadths with a station in each column.")
    else:
        dimensions.notes.append("Read a grid of half-breadths with a station in each row.")
    top, left = _heading_counts(block.cells, dimensions)
    for labels in block.cells[top:, :left].T[:1]:
        _refuse_other_labels(labels)
    columns = _waterline_columns(block.cells, top, left, dimensions)
    y = _half_breadths(block, top, columns, dimensions.factor("y"))
    x = dimensions.positions("x", [list(c) for c in block.cells.T[:left]], len(y))
    headings = [[*row[:left], *row[columns]] for row in block.cells[:top]]
    z = dimensions.positions("z", headings, len(columns))
    x, y, z = _sized(x, y, z, dimensions)
    require_order(x, "stations", may_repeat=True)
    require_order(z, "waterlines", may_repeat=False)
    forward, upward = (slice(None, None, 1 if v[-1] > v[0] else -1) for v in (x, z))
    return _body(x[forward], y[forward, upward], z[upward], dimensions)


def _numbers_in(cells: Sequence[Cell]) -> int:
    return sum(words.measure(cell) is not None for cell in cells)


def _block(grid: CellGrid) -> _Block:
    """The rows and columns of numbers, with the headings next to them."""

    def is_rich(row: CellRow) -> bool:
        return _numbers_in(row.cells) >= max(2, sum(map(words.is_text, row.cells)) + 1)

    rich = [index for index, row in enumerate(grid.rows) if is_rich(row)]
    if len(rich) < 2:
        raise InputError(NOT_OFFSETS.format(": it has no rows of numbers"))
    width = max(len(grid.rows[index].cells) for index in rich)
    if min(len(rich), width) ** 2 > 10**5 or max(len(rich), width) > MAX_SECTION_POINTS:
        raise InputError(f"A grid of {len(rich)} by {width} offsets is too large. Thin it out.")
    first, last = rich[0], rich[-1]
    while last + 1 < len(grid.rows) and _is_sparse_row(grid.rows[last + 1], grid.rows[last]):
        last += 1
    while first > 0 and _is_sparse_row(grid.rows[first - 1], grid.rows[first]):
        first -= 1
    body = list(grid.rows[first : last + 1])
    used = sorted(
        {i for row in body for i, c in enumerate(row.cells) if words.measure(c) is not None}
    )
    above: list[CellRow] = []
    for row in grid.rows[max(first - 2, 0) : first][::-1]:
        if 2 * sum(cell is not None for cell in row.cells[used[0] :]) <= len(used):
            break
        above.insert(0, row)
    rows = _aligned(above, body, width, grid.keeps_blanks)
    cells = np.array([(*row.cells, *[None] * width)[: used[-1] + 1] for row in rows], object)
    cells = cells[:, [any(cell is not None for cell in column) for column in cells.T]]
    return _Block(cells, np.broadcast_to([[row.line] for row in rows], cells.shape))


def _is_sparse_row(row: CellRow, neighbour: CellRow) -> bool:
    """A station or waterline at the edge of the table that is mostly blank."""
    start = next((i for i, cell in enumerate(neighbour.cells) if cell is not None), 0)
    label = row.cells[start] if start < len(row.cells) else None
    is_alike = type(label) is type(neighbour.cells[start]) and words.number_in(label) is not None
    if is_alike and isinstance(label, str):
        is_alike = label[:2] == str(neighbour.cells[start])[:2]
    return is_alike and not any(map(words.is_text, row.cells[start + 1 :]))


def _aligned(
    above: list[CellRow], body: list[CellRow], width: int, keeps_blanks: bool
) -> list[CellRow]:
    """Refuse rows whose missing cells could be anywhere, or that show the file to be cut short."""
    is_ragged = keeps_blanks and any(len(row.cells) < width for row in body[1:-1])
    for row in body[1:]:
        if len(row.cells) < width and not is_ragged:
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells where others have {width}. The file "
                "may be cut short. Write 0 or - where there is no hull."
            )
    rows = above + body
    if keeps_blanks:
        return rows
    for index, row in enumerate(rows[: len(above) + 1]):
        cells = row.cells
        if len(cells) > width:  # "WL 1" has been split in two
            numbers = [cell for cell in cells if words.number_in(cell) is not None]
            labels = [cell for cell in cells if cell not in numbers]
            cells = (*labels[: max(width - len(numbers), 0)], *numbers)[-width:]
        rows[index] = CellRow(row.line, (None,) * (width - len(cells)) + cells)
    return rows


def _values(cells: np.ndarray) -> Floats:
    """Not a number where a cell is blank or text."""
    return np.array([words.measure(cell) for cell in cells.ravel()], float).reshape(cells.shape)


def _stations_run_across(cells: np.ndarray, dimensions: Dimensions) -> bool:
    def share(line: np.ndarray, *kinds: re.Pattern[str]) -> int:
        return sum(isinstance(c, str) and any(k.search(c) for k in kinds) for c in line[1:])

    row, column = cells[0], cells[:, 0]
    votes = share(row, words.STATION) + share(column, words.WATERLINE)
    votes -= share(column, words.STATION) + share(row, words.WATERLINE)
    if abs(votes) > 1:
        return votes > 0
    counts = [len(dimensions.given.get(n, ())) for n in ("table_stations", "table_waterlines")]
    fits = [
        all(
            0 <= size - count <= _MAX_HEADINGS
            for size, count in zip(shape, counts, strict=True)
            if count
        )
        for shape in (cells.shape, cells.shape[::-1])
    ]
    if fits[0] != fits[1]:
        return fits[1]
    # Half-breadths rise and fall along the ship, but seldom up a station.
    values = _values(cells)
    inner = np.nan_to_num(values[2 if len(values) > 5 else 1 :, 2 if len(row) > 5 else 1 :])
    down, across = (
        np.minimum(steps.clip(0).sum(axis), -steps.clip(None, 0).sum(axis)).mean()
        for axis in (0, 1)
        for steps in [np.diff(inner, axis=axis)]
    )
    if max(down, across) > 3 * min(down, across):
        return bool(across > down)
    if _is_ordered(values[0, 1:]) and _is_ordered(values[1:, 0]):
        return bool(np.nanmax(np.abs(values[0, 1:])) > np.nanmax(np.abs(values[1:, 0])))
    return len(row) > len(column)


def _is_ordered(values: Floats) -> bool:
    """Whether they rise or fall as positions do, allowing for a step or a slip."""
    steps = np.diff(values[np.isfinite(values)])
    least_share = 1 if len(steps) < 5 else 0.8
    return bool(len(steps)) and max((steps > 0).mean(), (steps < 0).mean()) >= least_share


def _is_worded(cells: np.ndarray) -> bool:
    return 2 * sum(map(words.is_text, cells)) >= max(1, sum(cell is not None for cell in cells))


def _is_worded_row(row: np.ndarray) -> bool:
    """Headings in words, or a row of units. A station without offsets is neither."""
    is_station = any(words.number_in(cell) is not None or _is_end(cell) for cell in row)
    return _is_worded(row[1:]) or not is_station


def _heading_counts(cells: np.ndarray, dimensions: Dimensions) -> tuple[int, int]:
    """How many rows head the waterlines, and how many columns the stations."""
    values = _values(cells)
    top = left = 0
    while top < min(_MAX_HEADINGS, len(cells) - 2) and _is_worded_row(cells[top]):
        top += 1
    waterlines = len(dimensions.given.get("table_waterlines", ()))
    while left < min(_MAX_HEADINGS, cells.shape[1] - max(2, waterlines)):
        label = words.joined(cell for cell in cells[: top + 1, left] if words.is_text(cell))
        is_named = words.STATION.search(label) or words.LENGTH.search(label)
        positions = values[top + (len(cells) - top > 2) :, left]
        is_position = _is_ordered(positions) and (left == 0 or cells[0, left] is None)
        is_position &= not (words.WATERLINE.search(label) and words.number_in(label) is not None)
        if not (is_named or _is_worded(cells[top:, left]) or is_position):
            break
        left += 1
    stations = len(dimensions.given.get("table_stations", ()))
    while top < min(_MAX_HEADINGS, len(cells) - 2) and _is_ordered(values[top, left:]):
        if left:
            own, second, third = (
                words.measure(words.number_in(c)) for c in cells[top : top + 3, left - 1]
            )
            is_heading = own is None and not _is_end(cells[top, left - 1])
            if own is not None and second is not None and third is not None:
                is_heading = top == 0 and (second - own) * (third - second) <= 0
        else:
            is_heading = top == 0 and stations == len(cells) - 1
        if not is_heading:
            break
        top += 1
    return top, left


def _is_end(label: Cell) -> bool:
    names = ("ap", "fp", "transom", "stem", "bow", "stern")
    return str(label).lower().replace(".", "") in names


def _refuse_other_labels(labels: np.ndarray) -> None:
    """Stations are numbered or lettered, apart from a few with names."""
    names = [c for c in labels if isinstance(c, str) and len(c) > 2 and not re.search(r"\d", c)]
    names = [name for name in names if not (words.STATION.search(name) or _is_end(name))]
    if 2 * len(names) > len(labels):
        raise InputError(NOT_OFFSETS.format(f": it is headed {', '.join(names[:6])}"))


def _waterline_columns(cells: np.ndarray, top: int, left: int, dimensions: Dimensions) -> list[int]:
    """Those that are headed as waterlines, or not headed."""
    columns: list[int] = []
    others = []
    for column in range(left, cells.shape[1]):
        headings = [cell for cell in cells[:top, column] if cell is not None]
        label = words.joined(headings)
        is_line = words.NAMED_LINE.search(label) or words.BUTTOCK.search(label)
        is_base = words.BASELINE.search(label) and not words.HEIGHT.search(label) and not columns
        is_level = words.WATERLINE.search(label) or any(
            words.number_in(c) is not None for c in headings
        )
        if not headings or is_base or (is_level and not is_line):
            columns.append(column)
        else:
            others.append(label[:30])
    if len(columns) < max(2, len(others)):
        reason = f": it is headed {', '.join(others[:6])}" if others else ""
        raise InputError(NOT_OFFSETS.format(reason))
    if others:
        dimensions.warnings.append(
            f"Left out {', '.join(others)}: only waterlines are read from a grid."
        )
    return columns


def _half_breadths(block: _Block, top: int, columns: list[int], factor: float) -> Floats:
    """Not a number where the table is blank."""
    cells, lines = block.cells[top:, columns], block.lines[top:, columns]
    y = np.full(cells.shape, np.nan)
    for place, cell in np.ndenumerate(cells):
        if not words.is_blank(cell):
            y[place] = words.length(cell, int(lines[place]), factor)
            if y[place] < 0:
                raise InputError(f"In line {lines[place]}, the half-breadth {cell} is negative.")
    if not np.nan_to_num(y).any():
        raise InputError("All the half-breadths are zero or blank, so they enclose no volume.")
    return y


def _sized(
    x: Floats, y: Floats, z: Floats, dimensions: Dimensions
) -> tuple[Floats, Floats, Floats]:
    """Apply table_size, or ask for it and for whatever else is missing."""
    size = dimensions.option("table_size", 3)
    widest = np.nanmax(y) / dimensions.factor("y")
    if size is None and 0.98 <= widest <= 1.005 and not dimensions.stated:
        is_relative = np.ptp(x) in (1, 10, 20, 100) and 1 in z and z.max() <= 2.5
        if dimensions.missing or is_relative:
            dimensions.missing["table_size"] = 3
        dimensions.warnings.append("If the half-breadths are fractions of B/2, give table_size.")
    dimensions.require_all()
    if size is None:
        return x, y, z
    whole = 100 if 90 < widest <= 105 else 1
    heights = z if "table_waterlines" in dimensions.given else z / dimensions.factor("z")
    heights = heights / (100 if heights.max() >= 100 else 1)
    if not 0.5 < widest / whole < 1.25 or not 0.99 <= heights.max() <= 3.5 or not np.ptp(x):
        raise InputError(
            "table_size is for half-breadths that are fractions of B/2, on waterlines that are "
            f"fractions of T, but these reach {widest:g} and {heights.max():g}."
        )
    fractions = y / dimensions.factor("y") / whole
    dimensions.notes.append("Scaled the table to L, B, T = {:g}, {:g}, {:g} m.".format(*size))
    return (x - x.min()) / np.ptp(x) * size[0], fractions * size[1] / 2, heights * size[2]


def _body(x: Floats, y: Floats, z: Floats, dimensions: Dimensions) -> OffsetBody:
    """Blanks below a station's offsets are outside the hull, and those above are over its deck."""
    sections, bridged = [], []
    for station, row in zip(x.tolist(), y, strict=True):
        filled = np.flatnonzero(np.isfinite(row))
        if len(filled) and len(filled) <= filled[-1] - filled[0]:
            bridged.append(f"{station:g}")
        if len(filled):
            points = np.column_stack([row[filled], z[filled]])
            below = [(0.0, level) for level in z[: filled[0]]]
            sections.append(OffsetSection(station, np.array([*below, *points])))
        elif station in (x[0], x[-1]):
            sections.append(OffsetSection(station, np.column_stack([0 * z, z])))
        else:
            bridged.append(f"{station:g}")
    if lower := [f"{section.x:g}" for section in sections if section.points[-1, 1] < z[-1]]:
        dimensions.warnings.append(
            f"The top cells are blank at x = {', '.join(lower[:8])} m, so the deck is lower there."
        )
    if bridged:
        dimensions.warnings.append(f"Faired across blank cells at x = {', '.join(bridged[:8])} m.")
    return OffsetBody(tuple(sections), "waterlines")

"""Points listed section by section: in columns x, y, z, or in blocks under a header line."""

import re
from collections.abc import Sequence

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.offsets import words
from stability_wb.formats.offsets.dimensions import Dimensions
from stability_wb.formats.tables.grid_file import Cell, CellGrid, CellRow
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting import OffsetBody, OffsetSection, body_of_outlines

_KNUCKLE = re.compile(r"k|kn|knuckle|chine|corner", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf\w*|[\d.]+e\+?\d+)|#.*[!?A]", re.IGNORECASE)
_Block = tuple[list[CellRow], list[CellRow]]


def read_point_list(grid: CellGrid, dimensions: Dimensions) -> OffsetBody | None:
    """None if the table is not such a list."""
    for index, row in enumerate(grid.rows[:50]):
        if columns := _headed_columns(row.cells):
            dimensions.notes.append("Read points from the columns headed as x, y and z.")
            return _from_columns(grid.rows[index + 1 :], columns, row.cells, dimensions)
    rows = [CellRow(row.line, _filled(row.cells)) for row in grid.rows]
    if 2 * sum(_is_point(row, 2) for row in rows) > len(rows) > 4:
        return _from_blocks(rows, dimensions)
    triples = [row.cells[:3] for row in rows if _is_point(row, 3)]
    if 2 * len(triples) <= len(rows) or "table_waterlines" in dimensions.given:
        return None
    values = np.array([[words.measure(cell) for cell in cells] for cells in triples])
    along = int(np.ptp(values, axis=0).argmax())
    if 1.5 * len(np.unique(values[:, along])) > len(values):
        return None
    across, up = (column for column in range(3) if column != along)
    order = ", ".join("xyz"[(along, across, up).index(column)] for column in range(3))
    dimensions.warnings.append(f"The columns have no headings, and were taken as {order}.")
    return _from_columns(rows, (along, across, up), (None,) * 3, dimensions)


def _filled(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    return tuple(cell for cell in cells if cell is not None)


def _is_point(row: CellRow, count: int) -> bool:
    numbers, marks = row.cells[:count], row.cells[count:]
    are_numbers = all(
        words.measure(c) is not None or _NOT_FINITE.fullmatch(str(c)) for c in numbers
    )
    return len(numbers) == count and are_numbers and len(_knuckles([row])) == len(marks)


def _knuckles(rows: Sequence[CellRow]) -> tuple[int, ...]:
    marked = (any(isinstance(c, str) and _KNUCKLE.fullmatch(c) for c in row.cells) for row in rows)
    return tuple(index for index, is_marked in enumerate(marked) if is_marked)


def _headed_columns(cells: Sequence[Cell]) -> tuple[int, ...] | None:
    """The columns of x, y and z, if the row names each of them once."""
    if any(isinstance(cell, float) for cell in cells):
        return None
    columns = []
    for axis, kinds in words.AXIS_WORDS.items():
        for kind in (re.compile(rf"^\W*{axis}(?![a-z\d])", re.IGNORECASE), *kinds):
            if named := [i for i, cell in enumerate(cells) if cell and kind.search(str(cell))]:
                break
        if len(named) != 1 or words.NAMED_LINE.search(str(cells[named[0]])):
            return None
        columns += named
    return tuple(columns) if len(set(columns)) == 3 else None


def _from_columns(
    rows: Sequence[CellRow],
    columns: Sequence[int],
    headings: Sequence[Cell],
    dimensions: Dimensions,
) -> OffsetBody:
    factors = [dimensions.factor(a, [headings[c]]) for a, c in zip("xyz", columns, strict=True)]
    stations: dict[Cell, list[tuple[CellRow, list[float]]]] = {}
    station: Cell = None
    for row in rows:
        x, y, z = ((*row.cells, *[None] * (max(columns) + 1))[column] for column in columns)
        if all(words.measure(cell) is None for cell in (x, y, z)):
            continue  # a note, or the headings again
        if y is None and z is None and row is not rows[-1]:
            station = x
            continue
        if not (words.is_blank(x) or words.is_ditto(x)):
            station = x if words.has_own_unit(x) or words.is_text(x) else words.measure(x)
        words.length(
            words.number_in(station) if words.STATION.search(str(station)) else station, row.line, 1
        )
        point = [words.length(y, row.line, factors[1]), words.length(z, row.line, factors[2])]
        stations.setdefault(station, []).append((row, point))
    listed = list(stations.values())
    if len(listed) < 2 or 2 * sum(len(points) == 1 for points in listed) > len(listed):
        raise InputError("The points do not form sections. List several at each x, and several x.")
    positions = dimensions.positions("x", [[headings[columns[0]], *stations]], len(stations))
    return _body(
        positions,
        [np.array([point for _, point in points]) for points in listed],
        [_knuckles([row for row, _ in points]) for points in listed],
        dimensions,
    )


def _from_blocks(rows: list[CellRow], dimensions: Dimensions) -> OffsetBody | None:
    blocks = _counted_blocks(rows) or _headed_blocks(rows)
    if len(blocks) < 2:
        return None
    labels = [words.joined(row.cells).lower() for row in blocks[0][0]]
    is_z_first = any(re.search(r"\b(z|height)\b.*\b(y|half)\b", label) for label in labels)
    dimensions.notes.append(f"Read sections as blocks of {'z, y' if is_z_first else 'y, z'}.")
    y, z = (1, 0) if is_z_first else (0, 1)
    across, up = dimensions.factor("y"), dimensions.factor("z")
    outlines = [
        np.array(
            [
                (words.length(r.cells[y], r.line, across), words.length(r.cells[z], r.line, up))
                for r in points
            ]
        )
        for _, points in blocks
    ]
    x = dimensions.positions("x", _header_fields(blocks), len(blocks))
    return _body(x, outlines, [_knuckles(points) for _, points in blocks], dimensions)


def _counted_blocks(rows: list[CellRow]) -> list[_Block]:
    """Blocks whose header, x and a count, looks like a point. Empty if that is not the layout."""
    first = next(index for index, row in enumerate(rows) if _is_point(row, 2))
    if not all(_is_point(row, 2) for row in rows[first:-1]):
        return []
    blocks = []
    while first < len(rows) and _is_point(rows[first], 2):
        count = rows[first].cells[1]
        if not isinstance(count, float) or count % 1 or count < 1:
            return []
        points = [row for row in rows[first + 1 : first + 1 + int(count)] if _is_point(row, 2)]
        if len(points) < count:
            raise _cut_short(rows[first], int(count), len(points))
        blocks.append(([rows[first]], points))
        first += 1 + int(count)
    return blocks


def _headed_blocks(rows: list[CellRow]) -> list[_Block]:
    blocks: list[_Block] = []
    header: list[CellRow] = []
    for row in rows:
        if not _is_point(row, 2):
            header.append(row)
        elif header or not blocks:
            blocks.append((header, [row]))
            header = []
        else:
            blocks[-1][1].append(row)
    if header and words.measure(header[0].cells[0]) is not None:
        raise InputError(f"No points follow line {header[0].line}. The file may be cut short.")
    return blocks


def _header_fields(blocks: list[_Block]) -> list[list[Cell]]:
    """Each number that all headers hold, other than their count of points, with its label."""
    fields = []
    depth = min(len(header) for header, _ in blocks)
    for header, _ in blocks:
        text = " ; ".join(
            words.joined([c]) for row in header[len(header) - depth :] for c in row.cells
        )
        found = re.findall(
            r"([^\d]*?)((?:(?<![\w.])-)?\.?\d[\d.]*(?:e[+-]?\d+|-\d+-\d)?(?: ?(?:mm|m|ft)\b)?)",
            text[:400],
        )
        fields.append([(label, _as_cell(number)) for label, number in found])
    for (header, points), found in zip(blocks, fields, strict=True):
        if len(found) != len(fields[0]) or not found:
            line = (header or points)[-1].line
            raise InputError(
                f"Line {line} is neither a point nor a header like the others. Correct it."
            )
    headings: list[list[Cell]] = []
    for column in zip(*fields, strict=True):
        numbers = [number for _, number in column]
        agrees = [
            number == len(points) for number, (_, points) in zip(numbers, blocks, strict=True)
        ]
        if len(fields[0]) > 1 and 2 * sum(agrees) >= len(agrees):
            if not all(agrees):
                header, points = blocks[agrees.index(False)]
                raise _cut_short(header[-1], numbers[agrees.index(False)], len(points))
        elif len(set(numbers)) > 1:
            label = re.sub(r"(?i)no\b", "", column[0][0])
            headings.append([label, *numbers])
    return headings


def _as_cell(text: str) -> Cell:
    try:
        return float(text)
    except ValueError:
        return text


def _cut_short(header: CellRow, stated: Cell, found: int) -> InputError:
    return InputError(
        f"Line {header.line} announces {words.joined([stated])} points, but {found} follow. "
        "The file may be cut short."
    )


def _body(
    x: Floats, outlines: list[Floats], knuckles: list[tuple[int, ...]], dimensions: Dimensions
) -> OffsetBody:
    dimensions.require_all()
    sections = zip(x.tolist(), outlines, knuckles, strict=True)
    return body_of_outlines([OffsetSection(*section) for section in sections])

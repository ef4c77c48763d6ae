"""A table set for paper: in parts that fit the width, each as strips that may go on any page."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from stability_wb.progress import checkpoint
from stability_wb.report.booklet.blocks import TONES
from stability_wb.report.booklet.picture import (
    FAINT,
    INK,
    NAVY,
    RULE,
    Label,
    Picture,
    Shape,
    rectangle,
)
from stability_wb.report.booklet.printed import Head, PrintedGrid, PrintedRow, keyed
from stability_wb.report.booklet.typeface import width_of, wrapped
from stability_wb.rules.criterion import Verdict

SIZE, _NOTE_SIZE, _LINE, _PAD, _GUTTER = 7.2, 6.5, 8.8, 4.0, 14.0
_AIR = 2.8  # above and below the lines of a row, together
_NARROW = 100.0  # text is not wrapped to less
_MOST_LINES = 24  # of a strip; a longer row is continued in the next
_HEAD_GROUND = "#e9eef3"


class TablePart(NamedTuple):
    head: Picture
    strips: list[Picture]


def parts_of(grid: PrintedGrid, width: float) -> list[TablePart]:
    """A table that is too wide is split between columns, and each part repeats the first."""
    least, most = zip(*(_needs(grid, index) for index in range(len(grid.heads))), strict=True)
    if sum(least) > width and (numbered := keyed(grid)) is not grid:
        return parts_of(numbered, width)
    parts: list[TablePart] = []
    for columns in _groups(least, width):
        widths = _shared([least[i] for i in columns], [most[i] for i in columns], width)
        heads = [grid.heads[i] for i in columns]
        strips = []
        for row in grid.rows:
            checkpoint()
            entries = tuple(row.entries[i] for i in columns)
            note = "" if parts else row.note  # in the first part only
            strips += _strips(PrintedRow(entries, note, row.total), heads, widths)
        parts.append(TablePart(_head(heads, widths, grid.headed), strips))
    return parts


def _needs(grid: PrintedGrid, index: int) -> tuple[float, float]:
    """The width that a column needs, and that at which none of it is wrapped."""
    head = grid.heads[index]
    entries = [(row.entries[index], row.total) for row in grid.rows]
    body = max(
        (width_of(e.text, SIZE, total or e.tone == Verdict.FAIL) for e, total in entries), default=0
    )
    words = [*head.title.split(), head.unit] if grid.headed else [""]
    longest = min(_NARROW, max(width_of(word, SIZE, True) for word in words))
    whole = width_of(head.title, SIZE, True) if grid.headed else 0
    edges = _edges(head)
    return max(longest, min(body, _NARROW)) + edges, max(body, whole, longest) + edges


def _edges(head: Head) -> float:
    padding = 4 * _PAD if head.indented else 2 * _PAD
    return padding + _GUTTER if head.parted else padding


def _groups(least: Sequence[float], width: float) -> list[list[int]]:
    def filled(limit: float) -> list[list[int]]:
        groups = [[0]]
        for index in range(1, len(least)):
            if len(groups[-1]) > 1 and sum(least[i] for i in groups[-1]) + least[index] > limit:
                groups.append([0])
            groups[-1].append(index)
        return groups

    # As few parts as can be, and then as even.
    count = len(filled(width))
    return next(g for share in range(50, 101, 2) if len(g := filled(width * share / 100)) == count)


def _shared(least: Sequence[float], most: Sequence[float], width: float) -> list[float]:
    """Spare room goes first to the columns that would wrap, the narrowest of them first."""
    widths = list(least)
    order = sorted(range(len(widths)), key=lambda i: most[i] - least[i])
    for done, index in enumerate(order):
        even_share = (width - sum(widths)) / (len(order) - done)
        widths[index] += min(most[index] - least[index], even_share)
    spare = (width - sum(widths)) / len(widths)
    return [each + spare for each in widths]


def _cells(heads: Sequence[Head], widths: Sequence[float]) -> Iterator[tuple[Head, float, float]]:
    """Each column with the left edge and the width of its text."""
    for head, width, right in zip(heads, widths, accumulate(widths), strict=True):
        room = width - _edges(head)
        yield head, right - _PAD - room, room


def _label(head: Head, left: float, room: float, line: int, text: str) -> Label:
    y = _AIR / 2 + _LINE * line + 0.78 * _LINE
    return Label(left, y, text, SIZE) if head.words else Label(left + room, y, text, SIZE, "end")


def _head(heads: Sequence[Head], widths: Sequence[float], headed: bool) -> Picture:
    picture = Picture(sum(widths), 0.0)
    if headed:
        cells = list(_cells(heads, widths))
        titles = [wrapped(head.title, room, SIZE, True, most=4) for head, _, room in cells]
        depth = max(map(len, titles))
        with_units = depth + 1 if any(head.unit for head in heads) else depth
        picture.height = _LINE * with_units + _AIR + 1
        picture.add(Shape(rectangle(0, 0, picture.width, picture.height), _HEAD_GROUND))
        for cell, lines in zip(cells, titles, strict=True):
            for line, text in enumerate(lines, depth - len(lines)):
                picture.add(_label(*cell, line, text)._replace(bold=True, colour=NAVY))
            picture.add(_label(*cell, depth, cell[0].unit)._replace(colour=FAINT))
    picture.line([(0, 0), (picture.width, 0)], NAVY, 0.7)
    return picture


def _strips(row: PrintedRow, heads: Sequence[Head], widths: Sequence[float]) -> list[Picture]:
    width = sum(widths)
    cells = list(_cells(heads, widths))
    labels: list[tuple[int, Label]] = []
    for cell, entry in zip(cells, row.entries, strict=True):
        bold = row.total or entry.tone == Verdict.FAIL
        colour = TONES[entry.tone][0] if entry.tone else INK
        for line, text in enumerate(wrapped(entry.text, cell[2], SIZE, bold)):
            label = _label(*cell, line % _MOST_LINES, text)
            labels.append((line, label._replace(bold=bold, colour=colour)))
    depth = 1 + max(line for line, _ in labels)
    note_lines = wrapped(row.note, width - 4 * _PAD, _NOTE_SIZE) if row.note else []
    for text in note_lines:
        label = _label(Head("", "", True), 3 * _PAD, 0, depth % _MOST_LINES, text)
        labels.append((depth, label._replace(size=_NOTE_SIZE, colour=FAINT)))
        depth += 1
    strips = []
    for start in range(0, depth, _MOST_LINES):
        strip = Picture(width, _LINE * min(_MOST_LINES, depth - start) + _AIR)
        for (_, left, room), entry in zip(cells, row.entries, strict=True):
            if entry.tone in (Verdict.FAIL, Verdict.NOT_EVALUATED):
                ground = rectangle(left - _PAD, 0.2, room + 2 * _PAD, strip.height - 0.2)
                strip.add(Shape(ground, TONES[entry.tone][1]))
        for head, left, _ in cells:
            if head.parted:
                x = left - _PAD - _GUTTER / 2
                strip.line([(x, 0), (x, strip.height)], RULE, 0.4)
        strip.add(*(label for line, label in labels if start <= line < start + _MOST_LINES))
        strips.append(strip)
    strips[-1].line([(0, strips[-1].height), (width, strips[-1].height)], RULE, 0.3)
    return strips

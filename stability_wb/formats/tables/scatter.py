"""A wave scatter table: periods along the top, heights down the side, occurrences between."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from stability_wb.errors import InputError, within
from stability_wb.files import FilePath
from stability_wb.formats.tables.grid_file import Cell, CellRow, read_grid
from stability_wb.model.inputs import MAX_ROWS
from stability_wb.rules.sgisc.sea import scatter_of

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_LABEL = re.compile(rf"[^\d<>≤≥-]*{_NUMBER}(?:\s*(?:-|–|to)\s*{_NUMBER})?[^\d+]*")
_TOTAL = re.compile(r"(sum|total|all|σ)", re.IGNORECASE)
_WORD = r"(?<![a-z])({})(?![a-z])"
_HEIGHT = re.compile(_WORD.format(r"hs|hm0|h1/3|heights?|m"), re.IGNORECASE)
_PERIOD = re.compile(_WORD.format(r"tz|tm?02|t2|periods?|s|sec"), re.IGNORECASE)
_OTHER_MEASURE = re.compile(_WORD.format(r"tp|te|tm?01|peak|ft|feet|cm"), re.IGNORECASE)
_NONE = ("-", "–", "—")

State = tuple[float, float, float]


def read_scatter(path: FilePath) -> tuple[State, ...]:
    """Read a wave scatter table, for the ship's input `scatter`.

    Parameters
    ----------
    path : str or path-like
        CSV, text or an Excel workbook, with periods along the top and heights down the left.

    Returns
    -------
    tuple of (float, float, float)
        For each sea state that occurs: Hs in m, Tz in s, and its occurrences.

    Raises
    ------
    InputError
        If the file cannot be read, is laid out otherwise, or gives other measures than Hs and Tz.
    MissingPackageError
        For a workbook, if openpyxl is not installed.
    """
    grid = read_grid(path)
    with within(str(path)):
        widest = max(len(_periods(row)) for row in grid.rows)
        if widest < 2:
            raise InputError(
                "there is no row of periods Tz. Put them above the occurrences, with the heights "
                "Hs down the left and 'Hs/Tz' in the corner."
            )
        # A title may hold a number or two.
        top = next(n for n, row in enumerate(grid.rows) if len(_periods(row)) > max(1, widest / 2))
        _check_heading(grid.rows, top)
        states = _states(grid.rows[top], grid.rows[top + 1 :], grid.keeps_blanks)
        if not 0 < len(states) <= MAX_ROWS:
            raise InputError(f"the table must list from 1 to {MAX_ROWS} sea states that occur.")
        scatter_of(states)
    return states


def _check_heading(rows: Sequence[CellRow], top: int) -> None:
    heading, periods = rows[top], _periods(rows[top])
    first = min(periods)
    above = rows[top - 1].cells if top else ()
    along, corner = _words([*above[first:], *heading.cells[first:]]), _words(heading.cells[:first])
    down = _words(cell for row in rows[top + 1 :] for cell in row.cells[:first])
    height, period = _HEIGHT.search(corner), _PERIOD.search(corner)
    if (
        (_HEIGHT.search(along) and not _PERIOD.search(along))
        or (_PERIOD.search(down) and not _HEIGHT.search(down))
        or (height and period and period.start() < height.start())
    ):
        raise InputError(
            f"line {heading.line} seems to have the heights along the top. Put the periods there, "
            "the heights down the left, and 'Hs/Tz' in the corner."
        )
    if other := _OTHER_MEASURE.search(f"{_words(above)} {corner} {along} {down}"):
        raise InputError(
            f"the table says '{other[0]}'. Give Hs in metres, and the zero-crossing period Tz."
        )
    if any(a >= b for a, b in pairwise(periods.values())):
        raise InputError(f"line {heading.line}: the periods Tz must rise along the row.")


def _states(heading: CellRow, rows: Sequence[CellRow], keeps_blanks: bool) -> tuple[State, ...]:
    periods = _periods(heading)
    states, heights = [], set()
    first = min(periods)
    totals = {n for n, cell in enumerate(heading.cells) if _TOTAL.match(str(cell))}
    for row in rows:
        counts = {n: c for n, c in enumerate(row.cells) if n >= first and n not in totals}
        counts = {n: c for n, c in counts.items() if c is not None and c not in _NONE}
        if not counts or _TOTAL.match(_words(row.cells[:first])):
            continue
        with within(f"line {row.line}"):
            hs = _labelled(row.cells[first - 1])
            if hs is None and not any(isinstance(each, float) for each in counts.values()):
                continue  # units, or a footnote
            if any(isinstance(cell, float) for cell in row.cells[: first - 1]):
                raise InputError(
                    f"column {first} has no period above it. Head it with a number, and keep one "
                    "column of heights Hs."
                )
            if hs is None or hs in heights:
                raise InputError("the row needs a height Hs of its own at the left, as a number.")
            if not keeps_blanks and len(row.cells) <= max(periods):
                raise InputError("the row is short. Write 0 in each empty cell.")
            heights.add(hs)
            for column, count in counts.items():
                if not isinstance(count, float):
                    raise InputError(f"'{count}' is not a number.")
                if column not in periods:
                    raise InputError(
                        f"{count:g} has no period above it. Head its column with a number, or "
                        "with 'Sum' if it is a total."
                    )
                if count:
                    states.append((hs, periods[column], count))
    return tuple(states)


def _words(cells: Iterable[Cell]) -> str:
    return " ".join(cell for cell in cells if isinstance(cell, str))


def _periods(row: CellRow) -> dict[int, float]:
    """By column. The first cell is the corner, and in a row of occurrences it is a height."""
    corner = row.cells[0]
    if isinstance(corner, float) or (corner and corner[0].isdigit()):
        return {}
    labels = {n: _labelled(cell) for n, cell in enumerate(row.cells) if n}
    return {n: label for n, label in labels.items() if label is not None}


def _labelled(cell: Cell) -> float | None:
    """A number, the one in a label such as 'Tz 6.5 s', or the middle of a class such as '6-7'."""
    if not isinstance(cell, str):
        return cell
    found = _LABEL.fullmatch(cell[:100])
    ends = [float(each.replace(",", ".")) for each in found.groups() if each] if found else []
    return sum(ends) / len(ends) if ends else None

"""Rows of cells from CSV, text and Excel files, as people and spreadsheets save them."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from stability_wb.errors import InputError
from stability_wb.files import FilePath
from stability_wb.formats.reading import (
    EXPORT_AGAIN,
    UnreadableError,
    file_content,
    format_suffix,
    reading,
)
from stability_wb.formats.text import decoded
from stability_wb.optional import require
from stability_wb.progress import checkpoint

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
GRID_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", *WORKBOOK_SUFFIXES)
MAX_BYTES = 32 << 20
MAX_ROWS = 200_000
MAX_CELLS = 1_000_000

Cell = float | str | None

_PLAIN = r"[+-]?(\d+{0}?\d*|{0}\d+)([eE][+-]?\d+)?"
_GROUPED = r"[+-]?[1-9]\d{{0,2}}({1}\d{{3}})+({0}\d*)?"
_WITH_POINT = re.compile(f"{_PLAIN}|{_GROUPED}".format(r"\.", "[, '’]"), re.ASCII)
_WITH_COMMA = re.compile(f"{_PLAIN}|{_GROUPED}".format(",", "[. '’]"), re.ASCII)
_LONGEST_NUMBER = 40
_TYPOGRAPHY = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "\u200b": None})


@dataclass(frozen=True)
class CellRow:
    """line: counted from 1, as an editor or spreadsheet shows it. A blank cell is None."""

    line: int
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class CellGrid:
    """The rows that are not blank. They may differ in length. Every float is finite.

    keeps_blanks: False if only spaces part the cells, so that a blank one leaves no trace.
    is_encoding_guessed: it is not Unicode, so names may be garbled.
    has_other_sheets: filled sheets of the workbook were passed over.
    """

    rows: tuple[CellRow, ...]
    warnings: tuple[str, ...] = ()
    keeps_blanks: bool = True
    is_encoding_guessed: bool = False
    has_other_sheets: bool = False


def read_grid(path: FilePath, sheet: str | None = None) -> CellGrid:
    """sheet: the name of a workbook's sheet; by default the first that is visible and filled."""
    file = Path(path)
    with reading(file):
        content = table_content(file)
        if format_suffix(file) in WORKBOOK_SUFFIXES:
            grid = _workbook_grid(content, sheet)
        elif sheet:
            raise UnreadableError(f"it is not a workbook, so it has no sheet '{sheet}'.")
        else:
            grid = _text_grid(content)
        if not grid.rows:
            raise UnreadableError(f"the table is empty. {EXPORT_AGAIN}")
        rows, doubts = _with_numbers(grid.rows)
    return replace(grid, rows=rows, warnings=(*grid.warnings, *doubts))


def typed_sheets(path: FilePath) -> dict[str, tuple[CellRow, ...]]:
    """The rows of each visible sheet of a file that `read_grid` accepts, as the user sees them.

    Text such as 007 stays text, and a number formatted as per cent becomes text such as 98%.
    """
    file = Path(path)
    with reading(file):
        content = table_content(file)
        if format_suffix(file) not in WORKBOOK_SUFFIXES:
            return {"": _text_grid(content).rows}
        with _workbook(content) as load:
            sheets = (each for each in load(True).worksheets if each.sheet_state == "visible")
            return {each.title: _rows(enumerate(_shown_values(each), 1)) for each in sheets}


def table_content(file: Path) -> bytes:
    """The bytes of a file, unless they are too many for a table. Call within `reading`."""
    _limit(file.stat().st_size, MAX_BYTES, "bytes")
    content = file_content(file)
    _limit(len(content), MAX_BYTES, "bytes")
    return content


def _limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise UnreadableError(f"it holds more than {limit:,} {what}. Save the table alone.")


def _rows(lines: Iterable[tuple[int, Iterable[Any]]]) -> tuple[CellRow, ...]:
    rows, count = [], 0
    for line, values in lines:
        cells = tuple(map(_cell, values))
        count += len(cells)
        _limit(count, MAX_CELLS, "cells")
        _limit(line, MAX_ROWS, "rows")
        if line % 2000 == 0:
            checkpoint(text="Reading the table")
        if any(cell is not None for cell in cells):
            rows.append(CellRow(line, cells))
    return tuple(rows)


def _cell(value: Any) -> Cell:
    if type(value) in (int, float) and abs(value) < 1e300:
        return float(value)
    return None if value is None else str(value).translate(_TYPOGRAPHY).strip() or None


def _text_grid(content: bytes) -> CellGrid:
    text, guessed = decoded(content)
    _limit(text.count("\n"), MAX_ROWS, "rows")
    stated = re.match(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', text, re.IGNORECASE)
    if stated:
        text = "\n" * stated[0].count("\n") + text[stated.end() :]
    separator = stated[1] if stated else _separator(text)
    if separator == " ":
        _limit(text.count(" "), 20 * MAX_CELLS, "spaces")
        rows = _rows(enumerate(map(_words, text.split("\n")), 1))
    else:
        _limit(text.count(separator), MAX_CELLS, "cells")
        rows = _rows(_records(text, separator))
    return CellGrid(rows, keeps_blanks=separator != " ", is_encoding_guessed=guessed)


def _separator(text: str) -> str:
    """Judged on the lines richest in numbers, since titles hold commas and spaces of their own."""
    lines = [re.sub(r'"[^"]*"', "0", line[:2000]).strip(" ") for line in text.split("\n")[:500]]
    lines = [line for line in lines if re.search(r"\d", line) and line[0] != "#"] or lines
    lines = [line for line in lines if not re.search(r"[^\W\d]{3}", line)] or lines
    for mark in "\t;|":
        if 2 * sum(mark in line.rstrip("\t") for line in lines) > len(lines):
            return mark
    with_commas = [line for line in lines if "," in line]
    if not with_commas:
        return "\t" if any("\t" in line for line in lines) else " "
    spaced = sum(bool(re.search(r"\d +[-+]?\d", line)) for line in lines)
    words = (word for line in with_commas for word in line.split() if "," in word)
    are_numbers = [bool(_WITH_COMMA.fullmatch(w) or _WITH_POINT.fullmatch(w)) for w in words]
    return " " if 2 * spaced > len(lines) and sum(are_numbers) > 0.8 * len(are_numbers) else ","


def _words(line: str) -> list[str]:
    """Wide gaps, if a line of text has them, part its cells, so that "WL 1" stays one."""
    if '"' in line:
        return [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)]
    if not (re.search(r"[^\W\deE]", line) and re.search(r"\S\s{2,}\S", line)):
        return line.split()
    cells = re.split(r"\s{2,}", line.strip())
    return [w for c in cells for w in ([c] if re.search(r"[^\W\d]", c) else c.split())]


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            if any(cell.count("\n") > 1 and separator in cell for cell in record):
                raise UnreadableError(f"line {line} opens a quote that it does not close.")
            yield line, record
            line = reader.line_num + 1
    except csv.Error as error:
        raise UnreadableError(f"line {line} is not a row of a table ({error}).") from None


def _workbook_grid(content: bytes, name: str | None) -> CellGrid:
    with _workbook(content) as load:
        return _chosen_sheet(load(True), load(False), name)


@contextmanager
def _workbook(content: bytes) -> Iterator[Callable[[bool], Any]]:
    """Yields what opens it, with values if True or else formulas. Sheets are parsed on use."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _limit(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes unpacked")
    except zipfile.BadZipFile:
        raise UnreadableError(
            "it is not an Excel workbook, or is cut short or has a password. "
            "Save it again as .xlsx or CSV."
        ) from None
    openpyxl = require("openpyxl", "Reading an Excel workbook")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield lambda only: openpyxl.load_workbook(
                io.BytesIO(content), True, data_only=only, keep_links=False
            )
    except (InputError, MemoryError):
        raise
    except (ValueError, LookupError, TypeError, SyntaxError, OSError, zipfile.BadZipFile) as error:
        raise UnreadableError(
            f"the workbook is damaged ({error}). Save it again as .xlsx or CSV."
        ) from None


def _chosen_sheet(values: Any, formulas: Any, name: str | None) -> CellGrid:
    titles = [sheet.title for sheet in values.worksheets if name or sheet.sheet_state == "visible"]
    if name and name not in titles:
        raise UnreadableError(f"it has no sheet '{name}'. Choose one of {', '.join(titles)}.")
    for title in [name] if name else titles:
        rows = _rows(enumerate(_sheet_values(values[title], formulas[title]), 1))
        if rows:
            width = max(len(row.cells) for row in rows)
            _limit(width * len(rows), MAX_CELLS, "cells")
            padded = (CellRow(r.line, r.cells + (None,) * (width - len(r.cells))) for r in rows)
            later = [] if name else titles[titles.index(title) + 1 :]
            others = [other for other in later if any(map(any, values[other].values))]
            if not others:
                return CellGrid(tuple(padded))
            note = f"only the sheet '{title}' was read, not {', '.join(others)}."
            return CellGrid(tuple(padded), (note,), has_other_sheets=True)
    return CellGrid(())


def _sheet_values(values: Any, formulas: Any) -> Iterator[tuple[Any, ...]]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state them wrongly
    for stored, typed in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for result, source in zip(stored, typed, strict=True):
            if source.data_type == "f" and result.value is None and result.data_type == "n":
                raise UnreadableError(
                    f"cell {source.coordinate} has a formula whose value is not stored. "
                    "Open the workbook in a spreadsheet program and save it."
                )
        yield tuple(cell.value for cell in stored)


def _shown_values(sheet: Any) -> Iterator[Iterable[Any]]:
    sheet.reset_dimensions()
    return (map(_shown, row) for row in sheet.iter_rows())


def _shown(cell: Any) -> Any:
    # A per cent sign in quotes, or after a backslash, is only a label and scales nothing.
    if type(cell.value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{100 * cell.value:.12g}%"
    return cell.value


def _with_numbers(rows: tuple[CellRow, ...]) -> tuple[tuple[CellRow, ...], list[str]]:
    """Turn text into numbers. The file as a whole shows what 1,234 and 1.234 mean."""
    texts = {cell for row in rows for cell in row.cells if isinstance(cell, str)}
    with_point = _numbers(texts, _WITH_POINT, ",")
    with_comma = _numbers(texts, _WITH_COMMA, ".")
    shows_point = bool(with_point.keys() - with_comma.keys())
    shows_comma = bool(with_comma.keys() - with_point.keys())
    prefers_comma = shows_comma and not shows_point
    numbers = with_point | with_comma if prefers_comma else with_comma | with_point
    either = {text for text, value in with_point.items() if with_comma.get(text, value) != value}
    if not (shows_point and shows_comma):
        either = {text for text in either if ("." if prefers_comma else ",") in text}
    notes = []
    if either:
        line, text = next((r.line, c) for r in rows for c in r.cells if c in either)
        if shows_point == shows_comma:
            raise UnreadableError(
                f"'{text}' in line {line} could be {with_point[str(text)]:g} or "
                f"{with_comma[str(text)]:g}. Use decimal points throughout, and no thousands marks."
            )
        notes.append(f"'{text}' in line {line} was read as {numbers[str(text)]:g}, and so on.")
    converted = tuple(
        CellRow(row.line, tuple(numbers.get(c, c) if isinstance(c, str) else c for c in row.cells))
        for row in rows
    )
    return converted, notes


def _numbers(texts: set[str], spelling: re.Pattern[str], group: str) -> dict[str, float]:
    plain = str.maketrans({",": "."} | dict.fromkeys(f"{group} '’"))
    spelt = (text for text in texts if len(text) <= _LONGEST_NUMBER and spelling.fullmatch(text))
    return {text: value for text in spelt if math.isfinite(value := float(text.translate(plain)))}

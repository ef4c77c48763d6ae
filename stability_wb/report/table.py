"""A table of results, and its forms as text, CSV and JSON records."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from stability_wb.report.units import METRIC, Units, fixed
from stability_wb.rules.criterion import Criterion, Verdict


class Amount(NamedTuple):
    """A cell with a unit of its own, for columns that mix them."""

    value: float | None
    unit: str
    digits: int = 3
    prefix: str = ""
    bare: bool = False  # shown without its unit, which a neighbour gives


class Grade(NamedTuple):
    """A cell that is coloured by its verdict and by `margin`, a share of the limit.

    why: the criterion behind it, for a tooltip.
    """

    text: str
    verdict: Verdict
    margin: float | None = None
    why: Criterion | None = None


Cell = str | float | Amount | Grade | None

VERDICT_TEXT = {
    Verdict.PASS: "✓ pass",
    Verdict.FAIL: "✗ FAIL",
    Verdict.NOT_APPLICABLE: "not applicable",
    Verdict.NOT_EVALUATED: "? not evaluated",
}


class Place(Enum):
    """Where the screen has a column. Text, files and the booklet have them all in the table."""

    TABLE = auto()
    DETAILS = auto()
    NOWHERE = auto()


@dataclass(frozen=True)
class Column:
    """key: its name in JSON. digits: decimals shown, or None for one significant figure.

    detail: left out where there is little room, and shown as a tooltip.
    name: the user's words that the title is short for, which the screen shows in its place.
    """

    key: str
    title: str
    unit: str = ""
    digits: int | None = 3
    detail: bool = False
    name: str = ""
    place: Place = Place.TABLE

    def heading(self, units: Units = METRIC) -> str:
        return f"{self.title}, {units.label(self.unit)}" if self.unit else self.title


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]

    @classmethod
    def of_columns(cls, title: str, columns: Sequence[tuple[Column, Iterable[Any]]]) -> "Table":
        rows = zip(*(values for _, values in columns), strict=True)
        return cls.of_rows(title, [column for column, _ in columns], rows)

    @classmethod
    def of_rows(
        cls, title: str, columns: Iterable[Column], rows: Iterable[Iterable[Any]]
    ) -> "Table":
        return cls(title, tuple(columns), tuple(tuple(map(plain, row)) for row in rows))

    @classmethod
    def of_facts(cls, title: str, facts: Iterable[tuple[str, Cell]]) -> "Table":
        return cls.of_rows(title, (Column("item", "Item"), Column("value", "Value")), facts)

    def records(self) -> list[dict[str, Any]]:
        """One JSON object a row, in metres and tonnes."""
        return [
            {c.key: _bare(cell) for c, cell in zip(self.columns, row, strict=True)}
            for row in self.rows
        ]

    def lists(self) -> dict[str, list[Any]]:
        """One JSON list a column."""
        return {c.key: [_bare(row[i]) for row in self.rows] for i, c in enumerate(self.columns)}

    def shown(self, units: Units = METRIC) -> list[list[str]]:
        """Every cell as the user reads it."""
        return list(map(self.reader(units), range(len(self.rows))))

    def reader(self, units: Units) -> Callable[[int], list[str]]:
        """The same a row at a time, by its number."""
        digits = [self._digits(index, units) for index in range(len(self.columns))]
        return lambda row: [
            _text(*each, units) for each in zip(self.rows[row], self.columns, digits, strict=True)
        ]

    def is_text(self, index: int) -> bool:
        return all(isinstance(row[index], str | None) for row in self.rows)

    def as_text(self, units: Units = METRIC) -> str:
        """Aligned for a terminal."""
        lines = [[column.title for column in self.columns]]
        if any(column.unit for column in self.columns):
            lines.append([units.label(column.unit) for column in self.columns])
        lines += [[one_line(cell) for cell in row] for row in self.shown(units)]
        widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
        align = [str.ljust if self.is_text(i) else str.rjust for i in range(len(widths))]
        return "\n".join(
            "  ".join(f(cell, w) for f, cell, w in zip(align, line, widths, strict=True)).rstrip()
            for line in lines
        )

    def grid(self, units: Units = METRIC) -> list[list[str | float | None]]:
        """Headings and unrounded numbers for a spreadsheet; cells' own units get a column."""
        headings: list[str | float | None] = [column.heading(units) for column in self.columns]
        own_units = [next((c.unit for c in r if isinstance(c, Amount)), None) for r in self.rows]
        grid = [headings] + [
            [_converted(cell, c, units) for cell, c in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]
        if any(own_units):
            labels = ["Unit"] + [units.label(unit or "") for unit in own_units]
            grid = [[*row, label] for row, label in zip(grid, labels, strict=True)]
        return grid

    def _digits(self, index: int, units: Units) -> int | None:
        """The column's decimals, and more for a model or a dinghy."""
        column = self.columns[index]
        sizes = [abs(cell) for row in self.rows if isinstance(cell := row[index], float)]
        largest = max(sizes, default=0.0) / units.size(column.unit)
        if column.digits is None or column.unit not in _EXTENSIVE or largest < 1e-9:
            return column.digits
        return max(column.digits, 3 - math.floor(math.log10(largest)))


_EXTENSIVE = ("m²", "m³", "t", "t/cm", "t·m/cm", "m⁴", "t·m")


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def footnoted(text: str, recalled: bool) -> str:
    """With the dagger of a rule that is not checked against the official text."""
    return f"{text} †" if recalled else text


def one_line(text: str) -> str:
    """Users' text without line breaks or terminal control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def plain(value: Any) -> Any:
    """A Python value that JSON can hold; None for a number that is not finite."""
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _bare(cell: Cell) -> Any:
    if isinstance(cell, Grade):
        return cell.text
    return plain(cell.value) if isinstance(cell, Amount) else cell


def _converted(cell: Cell, column: Column, units: Units) -> str | float | None:
    value = _bare(cell)
    if not isinstance(value, float):
        return units.words(value) if isinstance(value, str) else value
    return value / units.size(cell.unit if isinstance(cell, Amount) else column.unit)


def _text(cell: Cell, column: Column, digits: int | None, units: Units) -> str:
    value = _converted(cell, column, units)
    if value is None:
        return "–"
    if isinstance(cell, Amount) and cell.bare:
        return cell.prefix + fixed(float(value), cell.digits)
    if isinstance(cell, Amount):
        return cell.prefix + units.text(_bare(cell), cell.unit, cell.digits)
    if isinstance(cell, Verdict):
        return VERDICT_TEXT[cell]
    if not isinstance(value, float):
        return str(value)
    return f"{value:z.0e}" if digits is None else fixed(value, digits)

"""Where a table's stations and waterlines are, and in what unit: from the file, or the user."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from stability_wb.errors import InputError, within
from stability_wb.formats.offsets import words
from stability_wb.formats.tables.grid_file import Cell, CellRow
from stability_wb.formats.tables.lists import parse_list
from stability_wb.geometry.arrays import Floats
from stability_wb.model import checks

TABLE_OPTIONS = ("table_stations", "table_waterlines", "table_size")
_SPACING = r"(?:spacing|interval|spaced)[\s:=]*(?:of|is|at)?\s*([^;,]*)"


class MissingDimensions(InputError):
    """The table does not say where its stations or waterlines are, or how large the hull is.

    counts: for each of TABLE_OPTIONS that is needed, how many numbers it takes.
    """

    def __init__(self, counts: dict[str, int]):
        self.counts = counts
        wanted = {
            "table_stations": "the x of its {} stations",
            "table_waterlines": "the heights of its {} waterlines",
            "table_size": "L,B,T, since its half-breadths are fractions of B/2",
        }
        asks = (f"--{n.replace('_', '-')}, {wanted[n].format(c)}" for n, c in counts.items())
        super().__init__(
            f"The table lacks positions or dimensions. Give {'; and '.join(asks)}. Lists follow "
            f"the order of the table. In Python and the ship file: {', '.join(counts)}."
        )


class _AxisHeading(NamedTuple):
    """are_numbers: the values only number the lines. certainty: ranks it as their positions."""

    values: Floats
    are_numbers: bool
    certainty: tuple[bool, float] = (False, 0.0)


@dataclass
class Dimensions:
    """What the user gave, in metres, and the record of what was inferred while reading."""

    unit: str
    given: dict[str, Floats]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    missing: dict[str, int] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)
    stated: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, unit: str, **options: Any) -> "Dimensions":
        given = {}
        for name, value in options.items():
            if value is not None:
                with within(name):
                    listed = parse_list(value) if isinstance(value, str) else value
                    given[name] = checks.numbers(listed, "The list")
        size = given.get("table_size", np.ones(3))
        if len(size) != 3 or size.min() <= 0:
            raise InputError("table_size must be three lengths above zero: L, B and T.")
        return cls(unit, given)

    def read_remarks(self, rows: Sequence[CellRow]) -> None:
        """Note the units that titles and headings state, for one axis or for all."""
        worded = [row.cells for row in rows if any(map(words.is_text, row.cells))][:200]
        self.remarks = [words.joined(cells)[:400] for cells in worded]
        cells = [cell[:400] for row in worded for cell in row[:200] if isinstance(cell, str)]
        lines = zip(self.remarks, worded, strict=True)
        sentences = [remark for remark, row in lines if all(map(_is_one_word, row))]
        for text in (*cells, *sentences):
            for clause in re.split(r"[;,]|\. |(?<=[)\]]) ", text):
                if unit := words.unit_in([clause.strip()]):
                    for axis in words.axes_in(clause) or ["all"]:
                        self.stated.setdefault(axis, unit)

    def factor(self, axis: str, labels: Sequence[Cell] = ()) -> float:
        """Metres in a unit along an axis."""
        stated = words.unit_in(labels) or self.stated.get(axis) or self.stated.get("all")
        others = set(self.stated.values())
        unit = stated or (others.pop() if len(others) == 1 and self.unit == "m" else self.unit)
        if unit != self.unit:
            said = self.notes if stated and self.unit == "m" else self.warnings
            text = f"Read {axis} in {unit}, which the table states{'' if stated else ' elsewhere'}."
            if text not in said:
                said.append(text)
        return words.METRES[unit]

    def option(self, name: str, count: int) -> Floats | None:
        values = self.given.get(name)
        self.used.add(name)
        if values is not None and len(values) != count:
            kind = name.removeprefix("table_")
            raise InputError(f"{name} lists {len(values)} numbers, but there are {count} {kind}.")
        return values

    def positions(self, axis: str, headings: Sequence[Sequence[Cell]], count: int) -> Floats:
        """Of the stations (x) or waterlines (z). Each heading is its labels, then `count` cells.

        If they are unknown, that is recorded for `require_all`.
        """
        name = "table_stations" if axis == "x" else "table_waterlines"
        if (given := self.option(name, count)) is not None:
            return given
        found = [each for line in headings if (each := self._heading(axis, line, count))]
        if lengths := [each for each in found if not each.are_numbers]:
            return max(lengths, key=lambda each: each.certainty).values
        if found and (spacing := self._spacing(axis)):
            self.notes.append(f"Took a spacing of {spacing:g} m along {axis} from the notes.")
            return found[0].values * spacing
        if found and axis == "x" and "table_size" in self.given:
            return found[0].values
        self.missing[name] = count
        return np.arange(float(count))

    def require_all(self) -> None:
        if self.missing:
            raise MissingDimensions(
                {n: self.missing[n] for n in TABLE_OPTIONS if n in self.missing}
            )

    def _heading(self, axis: str, line: Sequence[Cell], count: int) -> _AxisHeading | None:
        labels, cells = line[: len(line) - count], line[len(line) - count :]
        zero = words.BASELINE if axis == "z" else re.compile(r"^a\.?p\.?$", re.IGNORECASE)
        numbers = [words.number_in(cell) for cell in cells]
        numbers = [
            0.0 if n is None and zero.search(str(c)) else n
            for n, c in zip(numbers, cells, strict=True)
        ]
        if None in numbers:
            return None
        values = np.array([words.measure(number) for number in numbers], float)
        text = words.joined([*labels, *(cell for cell in cells if isinstance(cell, str))])
        has_unit = any(map(words.has_own_unit, numbers)) or bool(words.unit_in(line))
        steps = np.abs(np.diff(values))
        if axis == "x":
            is_named = has_unit or bool(words.LENGTH.search(text))
            is_counted = not (values * 8 % 1).any() and steps.max(initial=0) <= 1
            is_counted |= (
                not (values % 0.5).any() and steps.max(initial=0) <= 2 and np.ptp(values) == 20
            )
            is_counted |= not (values % 1).any() and bool(
                re.search(r"(?i)\bfr(ames?)?(?![a-z])", text)
            )
            are_numbers = is_counted and bool(words.STATION.search(text))
        else:
            is_named = has_unit or bool(words.HEIGHT.search(text))
            are_numbers = (
                not (values % 1).any() and (steps == 1).all() and any(map(words.is_text, cells))
            )
        if are_numbers and not is_named:
            return _AxisHeading(values, are_numbers=True)
        factor = self.factor(axis, line)
        lengths = np.array([words.measure(number, factor) for number in numbers], float)
        uneven = float((steps != 1).mean()) if count > 1 else 0.0
        return _AxisHeading(lengths, are_numbers=False, certainty=(is_named, uneven))

    def _spacing(self, axis: str) -> float | None:
        name = (words.STATION if axis == "x" else words.WATERLINE).pattern
        for remark in self.remarks:
            if found := re.search(rf"{name}\s*{_SPACING}", remark, re.IGNORECASE):
                return words.measure(words.number_in(found[found.re.groups]), self.factor(axis))
        return None


def _is_one_word(cell: Cell) -> bool:
    return not isinstance(cell, str) or " " not in cell


def require_order(values: Floats, kinds: str, may_repeat: bool) -> None:
    steps = np.diff(values) * (1 if values[-1] > values[0] else -1)
    wrong = np.flatnonzero(steps < 0 if may_repeat else steps <= 0)
    if len(wrong):
        first, second = values[wrong[0] : wrong[0] + 2]
        raise InputError(
            f"The {kinds} are out of order: {second:g} follows {first:g}. Correct them."
        )

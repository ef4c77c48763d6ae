"""The lines of a loading sheet as they are stored or typed, and the tables that they make."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from stability_wb.errors import InputError
from stability_wb.formats.freecad.schema import Values
from stability_wb.formats.tables.cells import parse_number
from stability_wb.gui.qt import tr
from stability_wb.model.checks import named
from stability_wb.report.intact.on_board import COLUMNS
from stability_wb.report.units import Units
from stability_wb.solver.loading_sheet import (
    GROUP_TITLES,
    LIGHTSHIP,
    OTHER_LIQUIDS,
    WEIGHTS,
    group_of,
)

COLUMN = {column.key: column for column in COLUMNS}
NAME, MASS, FILL, DENSITY = "name", "mass_t", "fill_percent", "density_t_m3"
CENTRE = "lcg_m", "tcg_m", "vcg_m"
# The columns that set a tank, with their keys in the ship file. A pasted row is set by its first.
MEASURE_KEYS = {FILL: "fraction", MASS: "mass", "volume_m3": "volume", "sounding_m": "sounding"}
GROWING = LIGHTSHIP, WEIGHTS, OTHER_LIQUIDS  # the groups to which rows can be added
_numbers = count()


@dataclass(frozen=True, eq=False)
class SheetLine:
    """A weight or a tank.

    given: by column, a stored number in metres and tonnes, or text as it was typed.
    stored: its row in the document, which it stays until it is edited.
    number: identifies it through edits, and keeps stored fills in their order.
    """

    group: str
    given: Mapping[str, float | str] = field(default_factory=dict)
    stored: Values = field(default_factory=dict)
    is_edited: bool = True
    number: int = field(default_factory=lambda: next(_numbers))

    @property
    def name(self) -> str:
        return str(self.given.get(NAME, "")).strip()

    @property
    def is_weight(self) -> bool:
        return self.group in (LIGHTSHIP, WEIGHTS)

    def takes(self, key: str) -> bool:
        """Whether that column can be typed in."""
        if key == NAME:
            return self.group in GROWING
        return key in ((MASS, *CENTRE) if self.is_weight else (*MEASURE_KEYS, DENSITY))

    def typed(self, key: str, text: str) -> "SheetLine":
        """One measure of a tank takes the place of any other."""
        replaced = MEASURE_KEYS if key in MEASURE_KEYS and not self.is_weight else (key,)
        given = {k: value for k, value in self.given.items() if k not in replaced}
        return replace(self, given=given | ({key: text} if text.strip() else {}), is_edited=True)

    def emptied(self) -> "SheetLine":
        return replace(self, given={NAME: self.name}, is_edited=True)

    def value(self, key: str, units: Units) -> float | None:
        """In metres and tonnes. Raises if what was typed is no number."""
        given = self.given.get(key)
        if not isinstance(given, str):
            return given
        try:
            return parse_number(given.strip()) * units.size(COLUMN[key].unit)
        except InputError as error:
            raise self._fault(key, str(error)) from None

    def as_row(self, units: Units) -> Values | None:
        """For the document; None if there is nothing to store."""
        if not self.is_edited:
            return self.stored
        if not self.given:
            return None
        return self._as_weight(units) if self.is_weight else self._as_fill(units)

    def _as_weight(self, units: Units) -> Values:
        mass, x, y, z = (self.value(key, units) for key in (MASS, *CENTRE))
        if mass is None:
            raise self._fault(MASS, tr("enter a number."))
        row = {key: value for key, value in self.stored.items() if key != "cog"}
        row |= {"name": self.name, "mass": mass}
        if x is None and y is None and z is None and row.keys() & {"mesh", "x"}:
            return row
        if x is None or z is None:
            raise InputError(tr("{}: enter its LCG and VCG.").format(self.name or tr("A weight")))
        return row | {"cog": [x, y or 0.0, z]}

    def _as_fill(self, units: Units) -> Values | None:
        key = next((key for key in MEASURE_KEYS if key in self.given), FILL)
        amount, density = self.value(key, units) or 0.0, self.value(DENSITY, units)
        if not amount and density is None:
            return None
        if not self.name:
            raise self._fault(NAME, tr("enter the name of its compartment."))
        amount = round(amount / 100, 12) if key == FILL else amount
        row = {"compartment": self.name, MEASURE_KEYS[key]: amount}
        return row if density is None else row | {"density": density}

    def _fault(self, key: str, problem: str) -> InputError:
        name = self.name or tr(GROUP_TITLES[self.group])
        return InputError(f"{name}, {tr(COLUMN[key].title)}: {problem}")


Lines = tuple[SheetLine, ...]


def weight_line(group: str, row: Values) -> SheetLine:
    given = {NAME: row.get("name", ""), MASS: row.get("mass")}
    given |= zip(CENTRE, row.get("cog", ()), strict=False)
    return SheetLine(group, _without_none(given), row, is_edited=False)


def first_lines(ship: Values, condition: Values) -> Lines:
    """In the sheet's order: weights, every tank, and any fill that is of none of them."""
    groups = {row["name"]: group_of(row.get("purpose", "void")) for row in ship["Compartments"]}
    tanks = {name: SheetLine(group, {NAME: name}) for name, group in groups.items()}
    tanks = {name: line for name, line in tanks.items() if line.group != OTHER_LIQUIDS}
    fills: dict[int | None, list[SheetLine]] = {}
    for row in condition["Fills"]:
        tank = tank_named(tanks.values(), row.get("compartment", ""))
        line = _fill_line(tank.group if tank else OTHER_LIQUIDS, row)
        fills.setdefault(tank.number if tank else None, []).append(line)
    lines = (
        *(weight_line(LIGHTSHIP, row) for row in ship["Lightship"]),
        *(weight_line(WEIGHTS, row) for row in condition["Weights"]),
        *(line for tank in tanks.values() for line in fills.get(tank.number, [tank])),
        *fills.get(None, []),
    )
    return tuple(line for group in GROUP_TITLES for line in lines if line.group == group)


def tank_named(lines: Iterable[SheetLine], name: str) -> SheetLine | None:
    """By the solver's way of matching names."""
    tanks = {line.name: line for line in lines if not line.is_weight}
    try:
        return named(tanks, name, "tank")
    except InputError:
        return None


def stored_rows(lines: Lines, units: Units) -> dict[int, Values]:
    """By the number of each line that has something to store. Raises at the first bad one."""
    tanks = [line for line in lines if line.group not in GROWING]
    rows = {}
    for line in lines:
        if (row := line.as_row(units)) is None:
            continue
        if line.group == OTHER_LIQUIDS and tank_named(tanks, line.name):
            raise InputError(tr("'{}' has a row of its own. Fill it there.").format(line.name))
        rows[line.number] = row
    return rows


def stored_tables(lines: Lines, units: Units) -> tuple[list[Values], list[Values], list[Values]]:
    """The lightship, the weights and the fills."""
    rows = stored_rows(lines, units)
    kept = [line for line in lines if line.number in rows]
    fills = sorted(line.number for line in kept if not line.is_weight)
    return (
        [rows[line.number] for line in kept if line.group == LIGHTSHIP],
        [rows[line.number] for line in kept if line.group == WEIGHTS],
        [rows[number] for number in fills],
    )


def with_lines(lines: Lines, changed: Sequence[SheetLine]) -> Lines:
    """Each in the place of the line with its number, or else at the end."""
    return tuple({line.number: line for line in (*lines, *changed)}.values())


def without_lines(lines: Lines, numbers: set[int]) -> Lines:
    """A tank of the ship is emptied, and keeps one line."""
    left = {(line.group, line.name) for line in lines if line.number not in numbers}
    kept = []
    for line in lines:
        if line.number not in numbers:
            kept.append(line)
        elif line.group not in GROWING and (line.group, line.name) not in left:
            kept.append(line.emptied())
            left.add((line.group, line.name))
    return tuple(kept)


def _fill_line(group: str, row: Values) -> SheetLine:
    given = {column: row.get(key) for column, key in MEASURE_KEYS.items()}
    if isinstance(fraction := given[FILL], int | float):
        given[FILL] = 100 * fraction
    given |= {NAME: row.get("compartment", ""), DENSITY: row.get("density")}
    return SheetLine(group, _without_none(given), row, is_edited=False)


def _without_none(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}

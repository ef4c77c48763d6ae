"""What the solver makes of the lines of a loading sheet. It is worked out off the main thread."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from stability_wb.errors import InputError, NoSolutionError, StabilityError
from stability_wb.gui.loading.lines import Lines
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import free_surface_of, tank_load
from stability_wb.solver.load import require_afloat, unchecked_load
from stability_wb.solver.loading_sheet import (
    LoadingSheet,
    LoadItem,
    empty_item,
    sheet_of_load,
    tank_item,
)
from stability_wb.solver.position import level_position


@dataclass(frozen=True)
class WorkedSheet:
    """items: by the number of their line. faults: the same, of the fills that are refused.

    sheet: None if there are no totals. level_lcg: with which the ship would float level.
    """

    items: Mapping[int, LoadItem] = field(default_factory=dict)
    faults: Mapping[int, str] = field(default_factory=dict)
    sheet: LoadingSheet | None = None
    level_lcg: float | None = None
    problem: StabilityError | None = None


def worked_out(ship: Ship, name: str, lines: Lines, stored: Collection[int]) -> WorkedSheet:
    """stored: the numbers of the lines that made the condition of this name."""
    condition = ship.condition(name)
    try:
        load = unchecked_load(ship, condition)
    except InputError as error:
        return _tank_by_tank(ship, condition, lines, stored, error)
    sheet = sheet_of_load(ship, condition, load)
    items: dict[int, LoadItem] = {}
    for group in sheet.groups:
        own = [line for line in lines if line.group == group.key]
        weights = [line.number for line in own if line.is_weight and line.number in stored]
        items |= dict(zip(weights, group.items, strict=False))
        tanks = {item.name: item for item in group.items}
        for line in (line for line in own if not line.is_weight):
            with suppress(InputError):  # an empty tank that has lost its space has no figures
                room = ship.layout.room(line.name)
                items[line.number] = tanks.get(room.name) or empty_item(room)
    try:
        require_afloat(ship, load)
    except NoSolutionError as error:
        return WorkedSheet(items, sheet=sheet, problem=error)
    return WorkedSheet(items, sheet=sheet, level_lcg=level_position(ship, load).cob[0])


def _tank_by_tank(
    ship: Ship, condition: Condition, lines: Lines, stored: Collection[int], problem: InputError
) -> WorkedSheet:
    """The load is refused, but each sound tank still has its figures."""
    tanks = [line for line in lines if not line.is_weight]
    filled = sorted(line.number for line in tanks if line.number in stored)
    fills = dict(zip(filled, condition.fills, strict=False))
    items, faults = {}, {}
    for line in tanks:
        fill = fills.get(line.number)
        try:
            room = ship.layout.room(fill.compartment if fill else line.name)
            items[line.number] = empty_item(room)
            if fill is not None:
                surface = free_surface_of(tank_load(room, fill), condition)
                items[line.number] = tank_item(surface.tank)
        except InputError as error:
            if fill is not None:
                faults[line.number] = str(error)
    return WorkedSheet(items, faults, problem=problem)

"""A load set out as a loading computer does: by groups, with subtotals and totals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Point, as_point
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import TankLoad
from stability_wb.solver.load import (
    Load,
    chosen_condition,
    reserve_of,
    unchecked_load,
    with_cargo_tanks_slack,
)

LIGHTSHIP, WEIGHTS, OTHER_LIQUIDS = "lightship", "weights", "other-liquids"
GROUP_TITLES = {
    LIGHTSHIP: "Lightship",
    WEIGHTS: "Fixed weights",
    **{key: purpose.title for key, purpose in PURPOSES.items() if purpose.density},
    OTHER_LIQUIDS: "Other liquids",
}


@dataclass(frozen=True)
class LoadItem:
    """A line of a loading sheet: a weight, a tank or a total. What it does not have is None.

    Attributes
    ----------
    name : str
        That of the weight, the tank or the group.
    mass : float
        In tonnes.
    cog : (float, float, float) or None
        In m, upright and on even keel. An empty tank or group has none.
    free_surface_moment : float or None
        In t·m, as it counts in GM by the condition's method.
    capacity, volume : float or None
        What a tank can take, and what it holds, in m³.
    fraction : float or None
        The share of the capacity that is filled.
    density : float or None
        In t/m³.
    sounding : float or None
        In m above the tank's lowest point.
    """

    name: str
    mass: float
    cog: Point | None = None
    free_surface_moment: float | None = None
    capacity: float | None = None
    volume: float | None = None
    fraction: float | None = None
    density: float | None = None
    sounding: float | None = None


@dataclass(frozen=True)
class LoadGroup:
    """The lightship, the fixed weights, or the tanks of one purpose.

    Attributes
    ----------
    key : str
        "lightship", "weights", a purpose, or "other-liquids" for those in dry spaces.
    items : tuple of LoadItem
        In the ship's order, with the empty tanks.
    total : LoadItem
        Their sum, under the group's title.
    """

    key: str
    items: tuple[LoadItem, ...]
    total: LoadItem


@dataclass(frozen=True)
class LoadingSheet:
    """All that is on board in one condition.

    Attributes
    ----------
    condition : str
        Its name.
    groups : tuple of LoadGroup
        Those that have an item.
    lightship, deadweight : LoadItem or None
        None if no lightship is added, since the weights then include the ship itself.
    displacement : LoadItem
        The total.
    free_surface : str
        The method in words; empty if there is no liquid.
    free_surface_correction, fluid_kg : float
        The free-surface moments over the displacement, and the KG with that added, in m.
    fluid_kg_by_the_code : float
        The same with full cargo tanks corrected as at 98 %, as the intact rules judge it.
    floats : bool
        Whether the hull can carry it.
    """

    condition: str
    groups: tuple[LoadGroup, ...]
    lightship: LoadItem | None
    deadweight: LoadItem | None
    displacement: LoadItem
    free_surface: str
    free_surface_correction: float
    fluid_kg: float
    fluid_kg_by_the_code: float
    floats: bool


def loading_sheet(
    ship: Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    *,
    condition: Condition | str | None = None,
) -> LoadingSheet:
    """List the weights and every tank by groups, with subtotals and totals.

    Parameters
    ----------
    ship : Ship
        The ship.
    mass : float, optional
        In tonnes, with `cog`, in place of a condition.
    cog : (float, float, float), optional
        The centre of that mass, in m.
    condition : Condition or str, optional
        Or the name of one of the ship's; by default its only one.

    Returns
    -------
    LoadingSheet
        Also of a load that the hull cannot carry.

    Raises
    ------
    InputError
        If the condition is unknown or has no mass, or a tank is unknown or overfilled.
    """
    chosen = chosen_condition(ship, mass, cog, condition)
    return sheet_of_load(ship, chosen, unchecked_load(ship, chosen))


def sheet_of_load(ship: Ship, condition: Condition, load: Load) -> LoadingSheet:
    """load: that of the condition, intact."""
    count = len(ship.lightship) if condition.with_lightship else 0
    items: dict[str, list[LoadItem]] = {key: [] for key in GROUP_TITLES}
    items[LIGHTSHIP] += map(_weight_item, load.weights[:count])
    items[WEIGHTS] += map(_weight_item, load.weights[count:])
    filled = {tank.name: tank for tank in load.tanks}
    for room in ship.layout.rooms.values():
        key = group_of(room.compartment.purpose)
        if room.name in filled:
            items[key].append(tank_item(filled[room.name]))
        elif key != OTHER_LIQUIDS:
            items[key].append(empty_item(room, _density_in(condition, room)))
    groups = tuple(
        LoadGroup(key, tuple(listed), _subtotal(GROUP_TITLES[key], listed))
        for key, listed in items.items()
        if listed
    )
    carried = [group.total for group in groups if group.key != LIGHTSHIP]
    moment = load.free_surface_correction * load.mass
    judged = with_cargo_tanks_slack(load, condition)
    return LoadingSheet(
        condition=condition.name,
        groups=groups,
        lightship=_total("Lightship", items[LIGHTSHIP]) if count else None,
        deadweight=_total("Deadweight", carried) if count else None,
        displacement=LoadItem("Displacement", load.mass, load.cog, moment),
        free_surface=load.free_surface,
        free_surface_correction=load.free_surface_correction,
        fluid_kg=load.cog[2] + load.free_surface_correction,
        fluid_kg_by_the_code=judged.cog[2] + judged.free_surface_correction,
        floats=bool(reserve_of(ship, load) > 0),
    )


def group_of(purpose: str) -> str:
    """The group of a liquid in a space of this purpose."""
    return purpose if purpose in GROUP_TITLES else OTHER_LIQUIDS


def tank_item(tank: TankLoad) -> LoadItem:
    return LoadItem(
        name=tank.name,
        mass=tank.mass,
        cog=tank.cog if tank.mass else None,
        free_surface_moment=tank.free_surface_moment,
        capacity=tank.room.capacity,
        volume=tank.volume,
        fraction=tank.fraction,
        density=tank.density,
        sounding=float(tank.sounding),
    )


def empty_item(room: Room, density: float | None = None) -> LoadItem:
    try:
        capacity = room.capacity
    except InputError:  # it lies outside the hull, which spoils no load while it is empty
        capacity = None
    density = density or PURPOSES[room.compartment.purpose].density
    return LoadItem(room.name, 0.0, None, 0.0, capacity, 0.0, 0.0, density, 0.0)


def _density_in(condition: Condition, room: Room) -> float | None:
    name = room.name.casefold()
    return next((f.density for f in condition.fills if f.compartment.casefold() == name), None)


def _weight_item(weight: Weight) -> LoadItem:
    return LoadItem(weight.name, weight.mass, weight.cog)


def _total(name: str, items: Sequence[LoadItem]) -> LoadItem:
    mass = float(sum(item.mass for item in items))
    levers = [item.mass * np.array(item.cog) for item in items if item.cog]
    moments = [item.free_surface_moment for item in items if item.free_surface_moment is not None]
    cog = as_point(np.sum(levers, axis=0) / mass) if mass else None
    return LoadItem(name, mass, cog, float(sum(moments)) if moments else None)


def _subtotal(name: str, items: Sequence[LoadItem]) -> LoadItem:
    """With the capacity and the contents, if they are tanks."""
    capacity = float(sum(item.capacity or 0.0 for item in items))
    if not capacity:
        return _total(name, items)
    volume = float(sum(item.volume or 0.0 for item in items))
    return replace(
        _total(name, items), capacity=capacity, volume=volume, fraction=volume / capacity
    )

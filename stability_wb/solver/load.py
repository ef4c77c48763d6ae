"""A loading condition reduced to what the equilibrium needs."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError, NoSolutionError, within
from stability_wb.geometry.arrays import Point, as_point
from stability_wb.geometry.mesh import Mesh
from stability_wb.model import checks
from stability_wb.model.basis import require_floatable
from stability_wb.model.compartment import Opening
from stability_wb.model.condition import FREE_SURFACE_METHODS, Condition, Weight
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import (
    FreeSurface,
    Liquid,
    TankLoad,
    free_surface_of,
    nominally_full,
    tank_load,
)
from stability_wb.solver.waves import Wave
from stability_wb.store import per_mesh


class Flood(NamedTuple):
    """A space open to the sea, of which `permeability` gives no buoyancy."""

    mesh: Mesh
    permeability: float


@dataclass(frozen=True)
class Load:
    """The mass on board and its centre, upright and on even keel.

    liquids: the part of that mass which shifts. virtual_rise: of G, for free surfaces that are
    allowed for by their moments; `cog` does not include it. gm_correction: what the rules add to
    the upright GM that the liquids give. free_surface: the method in words, if there is a tank.
    open_to_sea: the names of breached rooms. flood_water: what of the mass has come in from it.
    ignored: openings that are taken to let no water in.
    """

    name: str
    mass: float
    cog: Point
    liquids: tuple[Liquid, ...] = ()
    floods: tuple[Flood, ...] = ()
    virtual_rise: float = 0.0
    gm_correction: float = 0.0
    weights: tuple[Weight, ...] = ()
    tanks: tuple[TankLoad, ...] = ()
    free_surface: str = ""
    surfaces: tuple[FreeSurface, ...] = ()
    open_to_sea: frozenset[str] = frozenset()
    ignored: frozenset[Opening] = frozenset()
    flood_water: float = 0.0
    wave: Wave | None = None

    @property
    def free_surface_correction(self) -> float:
        """What the liquids take from the upright GM on even keel."""
        return sum(tank.free_surface_moment for tank in self.tanks) / self.mass


def load_of(ship: Ship, condition: Condition) -> Load:
    """Add up a condition, and refuse one that the hull cannot carry."""
    load = unchecked_load(ship, condition)
    require_afloat(ship, load)
    return load


@per_mesh(64)
def unchecked_load(ship: Ship, condition: Condition) -> Load:
    """The load of a condition, whether or not the hull can carry it."""
    require_floatable(ship, condition)
    lightship = ship.lightship if condition.with_lightship else ()
    weights = (*lightship, *condition.weights)
    with within(f"Condition '{condition.name}'"):
        tanks = [tank_load(ship.layout.room(fill.compartment), fill) for fill in condition.fills]
        for name, count in Counter(tank.name for tank in tanks).items():
            if count > 1:
                raise InputError(f"'{name}' is filled {count} times. Keep one of its fills.")
    surfaces = [free_surface_of(t, condition) for t in tanks if t.mass]
    items: list[Weight | TankLoad] = [*weights, *(surface.tank for surface in surfaces)]
    masses = np.array([item.mass for item in items])
    mass = float(masses.sum())
    if mass <= 0:
        raise InputError(f"Condition '{condition.name}' has no mass. Add a weight to it.")
    method = FREE_SURFACE_METHODS[condition.free_surface]
    if condition.rule_98:
        method += " and the 98 % rule"
    cog = as_point(masses @ np.array([item.cog for item in items]) / mass)
    load = Load(condition.name, mass, cog, weights=weights, free_surface=method if surfaces else "")
    return _with_surfaces(load, tuple(surfaces))


def without_tanks(load: Load, names: Collection[str]) -> Load:
    """The load less the contents of some tanks."""
    lost = [each for each in load.surfaces if each.tank.name in names]
    if not lost:
        return load
    kept = tuple(each for each in load.surfaces if each.tank.name not in names)
    mass = load.mass - sum(each.tank.mass for each in lost)
    if mass <= 1e-9 * load.mass:
        raise InputError(f"Condition '{load.name}' has nothing but liquid. Add the lightship.")
    moments = (
        load.mass * at - sum(each.tank.mass * each.tank.cog[axis] for each in lost)
        for axis, at in enumerate(load.cog)
    )
    cog = as_point(moment / mass for moment in moments)
    return _with_surfaces(replace(load, mass=mass, cog=cog), kept)


def with_cargo_tanks_slack(load: Load, condition: Condition) -> Load:
    """With nominally full cargo tanks corrected as at 98 %, which IS Code B 3.1.2 requires.

    The same load if it has none that is not so corrected already.
    """
    surfaces = tuple(nominally_full(each, condition) for each in load.surfaces)
    if all(new is old for new, old in zip(surfaces, load.surfaces, strict=True)):
        return load
    method = f"{load.free_surface}, with full cargo tanks as at 98 %"
    return _with_surfaces(replace(load, free_surface=method), surfaces)


def _with_surfaces(load: Load, surfaces: tuple[FreeSurface, ...]) -> Load:
    return replace(
        load,
        liquids=tuple(each.liquid for each in surfaces if each.liquid),
        virtual_rise=sum(each.fixed_moment for each in surfaces) / load.mass,
        gm_correction=-sum(each.initial_moment for each in surfaces) / load.mass,
        tanks=tuple(each.tank for each in surfaces),
        surfaces=surfaces,
    )


def reserve_of(ship: Ship, load: Load) -> float:
    """Tonnes of buoyancy to spare when the whole hull is under water."""
    lost = sum(flood.permeability * flood.mesh.volume for flood in load.floods)
    return (ship.envelope.volume * (1 - 1e-9) - lost) * ship.density - load.mass


def require_afloat(ship: Ship, load: Load) -> None:
    if (reserve := reserve_of(ship, load)) <= 0:
        what, remedy = "the whole hull displaces", "Reduce the mass, or check the hull's unit."
        if load.floods:
            what, remedy = "the hull that is left displaces", "Subdivide it further."
        raise NoSolutionError(
            f"{ship.name} sinks in condition '{load.name}': it weighs {load.mass:.6g} t and "
            f"{what} {load.mass + reserve:.6g} t. {remedy}"
        )


def chosen_condition(
    ship: Ship, mass: float | None, cog: Sequence[float] | None, condition: Condition | str | None
) -> Condition:
    """The loading that a caller means: a mass and its centre, or a condition, or the only one."""
    if mass is None and cog is None:
        if isinstance(condition, Condition):
            return condition
        if condition is not None:
            return ship.condition(condition)
        if len(ship.conditions) == 1:
            return ship.conditions[0]
        names = ", ".join(f"'{each.name}'" for each in ship.conditions)
        raise InputError(
            f"Say how {ship.name} is loaded: give a mass and a centre of gravity (cog)"
            + (f", or one of its conditions: {names}." if names else ".")
        )
    if condition is not None:
        raise InputError("Give either a condition, or a mass and a centre of gravity, not both.")
    if mass is None or cog is None:
        raise InputError("Give both the mass and the centre of gravity (cog).")
    total = checks.positive(mass, "The mass")
    weight = Weight("Ship", total, checks.point(cog, "The centre of gravity"))
    return Condition(f"{total:.6g} t", (weight,), with_lightship=False)

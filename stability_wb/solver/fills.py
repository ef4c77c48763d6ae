"""What a fill puts in its tank, and how the free surface is allowed for."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Point, as_point
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.condition import Condition, Fill
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.liquids import settled
from stability_wb.store import per_mesh

NOMINALLY_FULL = 0.98
_ROUNDING = 1e-9  # of the capacity
_AS_PRINTED = 2e-4  # a capacity copied from a table may be rounded up by this share


@dataclass(frozen=True, eq=False)
class TankLoad:
    """A tank's contents, upright and on even keel. free_surface_moment: t·m, as it counts in GM."""

    room: Room
    fraction: float
    density: float
    cog: Point
    sounding: float
    free_surface_moment: float

    @property
    def name(self) -> str:
        return self.room.name

    @property
    def volume(self) -> float:
        return self.fraction * self.room.capacity

    @property
    def mass(self) -> float:
        return self.volume * self.density


class Liquid(NamedTuple):
    """A liquid that shifts. volume and density count the steel in the tank as part of it."""

    mesh: Mesh
    volume: float
    density: float
    cog: Point


class FreeSurface(NamedTuple):
    """A tank acts as a `liquid` or by a `fixed_moment`. `initial_moment` is for GM alone.

    by_rule_98: it is corrected as the IS Code has it for a tank filled to 98 % or more.
    """

    tank: TankLoad
    liquid: Liquid | None = None
    fixed_moment: float = 0.0
    initial_moment: float = 0.0
    by_rule_98: bool = False


def tank_load(room: Room, fill: Fill) -> TankLoad:
    density = fill.density or PURPOSES[room.compartment.purpose].density
    if density is None:
        raise InputError(
            f"'{room.name}' is not a tank. Give its fill a density, or change its purpose."
        )
    fraction = _fraction(room, fill, density)
    cog, level, inertia = _contents(room.mesh, fraction)
    moment = _net_share(room) * density * inertia  # the moment of inertia method: IS Code B 3.1
    return TankLoad(room, fraction, density, cog, level - room.mesh.bounds[0, 2], moment)


def free_surface_of(tank: TankLoad, condition: Condition) -> FreeSurface:
    moment = tank.free_surface_moment
    if condition.rule_98 and _is_nominally_full(tank):
        if _is_cargo(tank):
            return _as_at_98(tank, 0.0, condition)
        return FreeSurface(replace(tank, free_surface_moment=0.0), by_rule_98=True)
    if condition.free_surface == "maximum" and tank.fraction < 1:
        moment = max(moment, greatest_moment(tank.room, tank.density))
    return _surface(tank, tank.fraction, moment, condition)


def nominally_full(surface: FreeSurface, condition: Condition) -> FreeSurface:
    """That of a cargo tank at 98 % or more, as at 98 % and never less than it was; else itself."""
    tank = surface.tank
    if surface.by_rule_98 or not (_is_cargo(tank) and _is_nominally_full(tank)):
        return surface
    return _as_at_98(tank, tank.free_surface_moment, condition)


def upright_moment(tank: TankLoad) -> float:
    """The free-surface moment at 0° of heel, with a full cargo tank at 98 %, in t·m."""
    if not (_is_cargo(tank) and _is_nominally_full(tank)):
        return tank.free_surface_moment
    return _net_density(tank) * _contents(tank.room.mesh, NOMINALLY_FULL)[2]


def _is_cargo(tank: TankLoad) -> bool:
    return tank.room.compartment.purpose == "liquid-cargo"


def _is_nominally_full(tank: TankLoad) -> bool:
    return tank.fraction >= NOMINALLY_FULL - _ROUNDING


def _net_density(tank: TankLoad) -> float:
    return tank.density * _net_share(tank.room)


def _as_at_98(tank: TankLoad, least_moment: float, condition: Condition) -> FreeSurface:
    """IS Code B 3.1.2: GM takes the surface at 5° of heel, and GZ the shift at 98 %."""
    moment = max(
        least_moment, _net_density(tank) * _contents(tank.room.mesh, NOMINALLY_FULL, 5.0)[2]
    )
    return _surface(tank, NOMINALLY_FULL, moment, condition)._replace(by_rule_98=True)


def _surface(tank: TankLoad, fraction: float, moment: float, condition: Condition) -> FreeSurface:
    mesh, density = tank.room.mesh, _net_density(tank)
    tank = replace(tank, free_surface_moment=moment)
    if fraction == 1:
        return FreeSurface(tank)
    if condition.free_surface != "shift":
        return FreeSurface(tank, fixed_moment=moment)
    cog, _, inertia = _contents(mesh, fraction)
    liquid = Liquid(mesh, fraction * mesh.volume, density, cog)
    return FreeSurface(tank, liquid, initial_moment=moment - density * inertia)


def greatest_moment(room: Room, density: float) -> float:
    """The largest free-surface moment at any level."""
    return density * _net_share(room) * _greatest_inertia(room.mesh)


def _net_share(room: Room) -> float:
    return 1 - room.compartment.steel_deduction


def _fraction(room: Room, fill: Fill, density: float) -> float:
    measure, amount = fill.amount
    bottom, top = room.mesh.bounds[:, 2]
    most, unit, scale = {
        "fraction": (1.0, "%", 100),
        "mass": (room.capacity * density, "t", 1),
        "volume": (room.capacity, "m³", 1),
        "sounding": (top - bottom, "m", 1),
    }[measure]
    if amount > most * (1 + (_ROUNDING if measure == "fraction" else _AS_PRINTED)):
        raise InputError(
            f"'{room.name}' is overfilled: {scale * amount:.6g} {unit} is given, and it takes "
            f"{scale * most:.6g} {unit}. Reduce its {measure}."
        )
    fraction = amount / most
    if measure == "sounding":
        fraction = cut_level(room.mesh, bottom + amount).volume[0] / room.volume
    if fraction > 1 - _ROUNDING:
        return 1.0
    return 0.0 if fraction < _ROUNDING else float(fraction)


@per_mesh(64)
def _contents(mesh: Mesh, fraction: float, heel: float = 0.0) -> tuple[Point, float, float]:
    """Centroid, level and transverse inertia; the inertia is that of the worse side."""
    if fraction in (0, 1):
        return as_point(mesh.centroid), float(mesh.bounds[int(fraction), 2]), 0.0
    heels = np.radians([heel, -heel] if heel else [0.0])
    frames = frames_of(heels, np.zeros(len(heels)))
    sides = [settled([mesh], fraction * mesh.volume, frame) for frame in frames]
    inertia = max(float(side.inertias[1, 0]) for side in sides)
    return as_point(sides[0].centroid[0]), float(sides[0].level[0]), inertia


@per_mesh(1)
def _greatest_inertia(mesh: Mesh) -> float:
    heights = np.linspace(mesh.bounds[0, 2], mesh.bounds[1, 2], 201)
    return float(cut_level(mesh, heights).inertia_transverse.max())

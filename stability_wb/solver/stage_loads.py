"""The loads at the intermediate stages of flooding, by added weight."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stability_wb.geometry.arrays import as_point
from stability_wb.geometry.cutting import cut
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import Liquid
from stability_wb.solver.flooding import FloodingStage
from stability_wb.solver.liquids import settled, shared_forest
from stability_wb.solver.load import Load

_FULL = 1 - 1e-9


def stage_loads(
    ship: Ship,
    intact: Load,
    ends: Sequence[tuple[FloodingStage, Sequence[Room]]],
    shares: Sequence[float],
) -> list[Load]:
    """For each final stage, the load with each share of its water, and old contents besides.

    ends: each final stage, with the rooms that lose their contents.
    """
    wet_volumes = iter(_wet_volumes([final for final, _ in ends]))
    stages: list[tuple[Load, float, list[tuple[Mesh, float, float]]]] = []
    for final, rooms in ends:
        emptied = {room.name: room.mesh for room in rooms}
        before = {emptied[tank.name]: tank for tank in intact.tanks if tank.name in emptied}
        floods = [(*flood, next(wet_volumes)) for flood in final.load.floods]
        for share in shares:
            water, contents = 0.0, []
            for mesh, permeability, wet in floods:
                sea = share * wet * permeability * ship.density
                added, fraction = sea, share * wet / mesh.volume
                if tank := before.get(mesh):
                    added += (1 - share) * tank.mass
                    fraction += (1 - share) * tank.fraction
                if fraction > 1e-9 and added > 0:
                    water += sea
                    contents.append((mesh, fraction, added))
            stages.append((final.load, water, contents))
    slack = [each[:2] for _, _, contents in stages for each in contents if each[1] <= _FULL]
    centres = iter(_upright_centres(slack))
    loads = []
    for load, water, contents in stages:
        mass, moment, liquids = load.mass, [load.mass * at for at in load.cog], list(load.liquids)
        for mesh, fraction, added in contents:
            centre = as_point(next(centres) if fraction <= _FULL else mesh.centroid)
            mass += added
            moment = [each + added * at for each, at in zip(moment, centre, strict=True)]
            if fraction <= _FULL:
                volume = fraction * mesh.volume
                liquids.append(Liquid(mesh, volume, added / volume, centre))
        loads.append(
            replace(
                load,
                mass=mass,
                cog=as_point(each / mass for each in moment),
                liquids=tuple(liquids),
                floods=(),
                virtual_rise=load.virtual_rise * load.mass / mass,
                flood_water=water,
            )
        )
    return loads


def _wet_volumes(finals: Sequence[FloodingStage]) -> list[float]:
    """Of each flooded space of each in turn, at its equilibrium."""
    places: dict[Mesh, int] = {}
    bodies, frames, levels = [], [], []
    for final in finals:
        residual = final.sides[0]
        frame, level = residual.sweep.sea_at(residual.side * residual.heel)
        for flood in final.load.floods:
            bodies.append(places.setdefault(flood.mesh, len(places)))
            frames.append(frame)
            levels.append(level)
    if not bodies:
        return []
    forest = shared_forest(tuple(places))
    cuts = cut(forest, np.array(frames), np.array(levels), np.array(bodies), np.zeros(3))
    return cuts.volume.tolist()


def _upright_centres(fills: Sequence[tuple[Mesh, float]]) -> list[list[float]]:
    if not fills:
        return []
    volumes = [fraction * mesh.volume for mesh, fraction in fills]
    return settled([mesh for mesh, _ in fills], volumes, np.eye(3)).centroid.tolist()

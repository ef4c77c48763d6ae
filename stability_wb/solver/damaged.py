"""A condition with a damage: lost buoyancy, progressive flooding and intermediate stages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import as_point
from stability_wb.geometry.cutting import cut
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import Liquid, upright_centroid
from stability_wb.solver.flooding import LAST_HEEL, FloodingStage, flooded_stages
from stability_wb.solver.liquids import shared_forest
from stability_wb.solver.load import Load, load_of, require_afloat
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.spreading import (
    Permeability,
    Spread,
    immersed_openings,
    own_permeability,
)

# Of one damage. Beyond this many, water is followed only through the deepest opening.
_MOST_SPREADS = 32


@dataclass(frozen=True, eq=False)
class Flooding:
    """What a damage leads to. rooms: all that flood. inlets: the openings that spread it.

    intermediate: if any are asked for, the stages on the way to `final`, by equal shares of its
    water. otherwise: how it ends if the immersed openings let no water in, or only some do.
    A rule must hold for those too, so that progressive flooding never earns a pass.
    """

    condition: Condition
    damage: Damage
    rooms: tuple[Room, ...]
    inlets: tuple[str, ...]
    final: FloodingStage
    intermediate: tuple[FloodingStage, ...] = ()
    otherwise: tuple["Flooding", ...] = ()

    @property
    def outcomes(self) -> tuple["Flooding", ...]:
        return self, *self.otherwise


def flood(
    ship: Ship,
    condition: Condition,
    damages: Iterable[Damage],
    *,
    stages: int = 0,
    permeability: Permeability = own_permeability,
    intact: Load | None = None,
    last: float = LAST_HEEL,
) -> list[Flooding]:
    """Flood each damage until no unprotected opening to a dry space is under water.

    stages: how many intermediate ones to solve. intact: in place of the condition's own load.
    last: the greatest heel.
    """
    ship, cases = ship.hull_alone, list(damages)
    intact = intact or load_of(ship, condition)
    breaches = [Spread(each.breached(ship.layout)) for each in cases]
    every = _spreads(ship, condition, breaches, intact, permeability, last)
    shares = [step / (stages + 1) for step in range(1, stages + 1)]
    on_the_way = [
        stage_load(ship, intact, final, spread.opened, share)
        for spread, final in chain(*every)
        for share in shares * bool(final.sides)
    ]
    solved = iter(flooded_stages(ship, condition, on_the_way, last))
    floodings = []
    for damage, spreads in zip(cases, every, strict=True):
        first, *others = (
            Flooding(
                condition,
                damage,
                spread.rooms,
                spread.inlets,
                final,
                tuple(next(solved) for _ in shares * bool(final.sides)),
            )
            for spread, final in spreads
        )
        floodings.append(replace(first, otherwise=tuple(others)) if others else first)
    return floodings


def _spreads(
    ship: Ship,
    condition: Condition,
    breaches: Sequence[Spread],
    intact: Load,
    permeability: Permeability,
    last: float,
) -> list[list[tuple[Spread, FloodingStage]]]:
    """For each breach, every extent that the water can reach by one opening after another.

    The first is where it ends if the deepest opening always floods first.
    """
    found: list[list[tuple[Spread, FloodingStage]]] = [[] for _ in breaches]
    seen = [{each.key} for each in breaches]
    waiting = [(case, spread, True) for case, spread in enumerate(breaches)]
    while waiting:
        loads = [spread.load(intact, permeability) for _, spread, _ in waiting]
        solved = zip(waiting, flooded_stages(ship, condition, loads, last), strict=True)
        waiting = []
        for (case, spread, is_deepest), stage in solved:
            wet = immersed_openings(stage)
            tied = [(opening, side) for opening, side in wet if opening.compartment]
            if wet and not wet[0][0].compartment:
                name, tied = wet[0][0].name, []
                spread = spread._replace(inlets=(*spread.inlets, name))
                stage = replace(stage, loss=f"floods through '{name}'", sides=())
            for rank, (opening, side) in enumerate(tied):
                further, leads = spread.through(opening, side, intact), is_deepest and not rank
                if leads or (further.key not in seen[case] and len(seen[case]) < _MOST_SPREADS):
                    seen[case].add(further.key)
                    waiting.append((case, further, leads))
            if tied:  # as it lies if those let no water in
                shut = replace(stage.load, ignored=frozenset(opening for opening, _ in tied))
                (stage,) = flooded_stages(ship, condition, [shut], last)
            found[case].insert(0 if is_deepest else len(found[case]), (spread, stage))
    return found


def stage_load(
    ship: Ship, intact: Load, final: FloodingStage, rooms: Sequence[Room], share: float
) -> Load:
    """By added weight: each space holds `share` of its final water, and old contents besides.

    rooms: those that lose their contents.
    """
    rest, emptied = final.sides[0], {room.name: room.mesh for room in rooms}
    before = {emptied[tank.name]: tank for tank in intact.tanks if tank.name in emptied}
    frame, level = rest.sweep.sea_at(rest.side * rest.heel)
    load = replace(final.load, floods=())
    mass, moment, water, liquids = load.mass, load.mass * np.array(load.cog), 0.0, []
    for mesh, permeability in final.load.floods:
        wet = float(
            cut(shared_forest((mesh,)), frame[None], np.array([level]), origin=np.zeros(3)).volume[
                0
            ]
        )
        tank = before.get(mesh)
        sea = share * wet * permeability * ship.density
        added = sea + (1 - share) * (tank.mass if tank else 0.0)
        fraction = min(
            1.0, share * wet / mesh.volume + (1 - share) * (tank.fraction if tank else 0.0)
        )
        if fraction > 1e-9 and added > 0:
            full = fraction > 1 - 1e-9
            centre = upright_centroid(mesh, 1.0 if full else fraction)
            mass, moment, water = mass + added, moment + added * np.array(centre), water + sea
            volume = fraction * mesh.volume
            liquids += [] if full else [Liquid(mesh, volume, added / volume, centre)]
    return replace(
        load, mass=mass, cog=as_point(moment / mass), liquids=load.liquids + tuple(liquids),
        virtual_rise=load.virtual_rise * load.mass / mass, flood_water=water,
    )  # fmt: skip


def damaged_stability(ship: Ship, flooding: Flooding, quick: bool = False) -> LoadedShip:
    """The final stage, to be heeled at will. Raises if the ship has sunk.

    quick: its curve is the stage's own, which may cover one side only.
    """
    ship = ship.hull_alone
    load = replace(
        flooding.final.load, name=f"{flooding.condition.name}, damage {flooding.damage.name}"
    )
    if flooding.final.loss.startswith("floods"):
        raise NoSolutionError(
            f"{ship.name} in condition '{load.name}' {flooding.final.loss}, which leads to no one "
            "compartment. Tie that opening to a compartment, or raise it."
        )
    require_afloat(ship, load)
    stability = LoadedShip(ship, flooding.condition, load)
    if flooding.final.sides and flooding.final.sweep and quick:
        stability.sweep = flooding.final.sweep
    return stability


def stability_of(ship: Ship, condition: Condition, damage: Damage | str | None) -> LoadedShip:
    """The ship in a condition, intact or with a damage given as such or by its name."""
    if damage is None:
        return LoadedShip(ship, condition)
    case = damage if isinstance(damage, Damage) else ship.damage(damage)
    return damaged_stability(ship, flood(ship, condition, [case])[0])

"""A condition with a damage: lost buoyancy, progressive flooding and intermediate stages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from stability_wb.errors import NoSolutionError
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.solver.fate import Fate
from stability_wb.solver.flooding import FloodingStage, flooded_stages
from stability_wb.solver.leaning import Enough
from stability_wb.solver.load import Load, load_of, require_afloat
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.spreading import (
    Permeability,
    Spread,
    immersed_openings,
    own_permeability,
)
from stability_wb.solver.stage_loads import stage_loads

# Of one damage. Beyond this many, water is followed only through the deepest opening.
_MOST_SPREADS = 32


@dataclass(frozen=True, eq=False)
class Flooding:
    """What a damage leads to.

    Attributes
    ----------
    condition : Condition
        The loading before the damage.
    damage : Damage
        The damage.
    rooms : tuple of Room
        All that flood.
    inlets : tuple of str
        The openings that spread the flooding.
    final : FloodingStage
        The final stage, by lost buoyancy.
    intermediate : tuple of FloodingStage
        If any are asked for, the stages on the way to `final`, by equal shares of its water.
    otherwise : tuple of Flooding
        How it ends if the immersed openings let no water in, or only some do. A rule must hold for
        those too, so that progressive flooding never earns a pass.
    outcomes : tuple of Flooding
        This one, then those.
    all_stages : list of FloodingStage
        The final and intermediate stages of every outcome.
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

    @property
    def all_stages(self) -> list[FloodingStage]:
        return [stage for each in self.outcomes for stage in (each.final, *each.intermediate)]


def flood(
    ship: Ship,
    condition: Condition,
    damages: Iterable[Damage],
    *,
    stages: int = 0,
    permeability: Permeability = own_permeability,
    intact: Load | None = None,
    enough: Enough | None = None,
    only_if_spreading: bool = False,
) -> list[Flooding]:
    """Flood each damage until no unprotected opening to a dry space is under water.

    stages: how many intermediate ones to solve. intact: in place of the condition's own load.
    enough: as for `flooded_stages`. only_if_spreading: no stages for a breach that floods freely.
    """
    ship, cases = ship.hull_alone, list(damages)
    intact = intact or load_of(ship, condition)
    breaches = [Spread(each.breached(ship.layout)) for each in cases]
    every = _spreads(ship, condition, breaches, intact, permeability, enough)
    shares = [step / (stages + 1) for step in range(1, stages + 1)]

    def has_stages(spreads: Sequence[tuple[Spread, FloodingStage]]) -> bool:
        return stages > 0 and (len(spreads) > 1 or not only_if_spreading)

    ends = [
        (final, spread.opened) for spread, final in chain(*filter(has_stages, every)) if final.sides
    ]
    on_the_way = stage_loads(ship, intact, ends, shares)
    solved = iter(flooded_stages(ship, condition, on_the_way, enough))
    floodings = []
    for damage, spreads in zip(cases, every, strict=True):
        outcomes = []
        for spread, final in spreads:
            intermediate = (
                tuple(islice(solved, stages)) if final.sides and has_stages(spreads) else ()
            )
            outcomes.append(
                Flooding(condition, damage, spread.rooms, spread.inlets, final, intermediate)
            )
        first, *others = outcomes
        floodings.append(replace(first, otherwise=tuple(others)) if others else first)
    return floodings


def _spreads(
    ship: Ship,
    condition: Condition,
    breaches: Sequence[Spread],
    intact: Load,
    permeability: Permeability,
    enough: Enough | None,
) -> list[list[tuple[Spread, FloodingStage]]]:
    """For each breach, every extent that the water can reach by one opening after another.

    The first is where it ends if the deepest opening always floods first.
    """
    found: list[list[tuple[Spread, FloodingStage]]] = [[] for _ in breaches]
    seen = [{each.key} for each in breaches]
    waiting = [(case, spread, True) for case, spread in enumerate(breaches)]
    while waiting:
        loads = [spread.load(intact, permeability) for _, spread, _ in waiting]
        solved = zip(waiting, flooded_stages(ship, condition, loads, enough), strict=True)
        waiting = []
        for (case, spread, is_deepest), stage in solved:
            wet = immersed_openings(stage)
            inlets = [(opening, side) for opening, side in wet if opening.compartment]
            if wet and not wet[0][0].compartment:
                name = wet[0][0].name
                inlets = []
                spread = spread._replace(inlets=(*spread.inlets, name))
                stage = replace(stage, fate=Fate.DOWNFLOODS, inlet=name, sides=())
            for rank, (opening, side) in enumerate(inlets):
                further = spread.through(opening, side, intact)
                leads = is_deepest and rank == 0
                if leads or (further.key not in seen[case] and len(seen[case]) < _MOST_SPREADS):
                    seen[case].add(further.key)
                    waiting.append((case, further, leads))
            if inlets:  # as it lies if those let no water in
                shut = replace(stage.load, ignored=frozenset(opening for opening, _ in inlets))
                (stage,) = flooded_stages(ship, condition, [shut], enough)
            found[case].insert(0 if is_deepest else len(found[case]), (spread, stage))
    return found


def damaged_stability(ship: Ship, flooding: Flooding, quick: bool = False) -> LoadedShip:
    """The final stage, to be heeled at will. Raises if the ship has sunk.

    quick: its curve is the stage's own, which may cover one side only.
    """
    ship = ship.hull_alone
    final = flooding.final
    load = replace(final.load, name=f"{flooding.condition.name}, damage {flooding.damage.name}")
    if final.fate is Fate.DOWNFLOODS:
        raise NoSolutionError(
            f"{ship.name} in condition '{load.name}' {final.fate_text}, which leads to no one "
            "compartment. Tie that opening to a compartment, or raise it."
        )
    require_afloat(ship, load)
    known = final.sweep if quick and final.sides else None
    return LoadedShip(ship, flooding.condition, load, sweep=known)


def stability_of(ship: Ship, condition: Condition, damage: Damage | str | None) -> LoadedShip:
    """The ship in a condition, intact or with a damage given as such or by its name."""
    if damage is None:
        return LoadedShip(ship, condition)
    case = damage if isinstance(damage, Damage) else ship.damage(damage)
    return damaged_stability(ship, flood(ship, condition, [case])[0])

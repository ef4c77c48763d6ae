"""What water does in a compartment that it reaches through an opening."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from stability_wb.errors import InputError
from stability_wb.geometry.clipping import clip
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.audit import overlaps
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import Opening
from stability_wb.solver.fills import TankLoad
from stability_wb.solver.flooding import FloodingStage, Residual
from stability_wb.solver.liquids import settled
from stability_wb.solver.load import Flood, Load, without_tanks
from stability_wb.store import per_mesh

Permeability = Callable[[Room], float]
_FULL = 1 - 1e-6


def own_permeability(room: Room) -> float:
    return room.compartment.floodable_share


class Spread(NamedTuple):
    """How far the water has got.

    opened: rooms that are open to the sea, and have lost their contents.
    topped_up: tanks that keep theirs, and take in water above them. inlets: the ways in.
    """

    opened: tuple[Room, ...]
    topped_up: tuple[Room, ...] = ()
    inlets: tuple[str, ...] = ()

    @property
    def rooms(self) -> tuple[Room, ...]:
        return self.opened + self.topped_up

    @property
    def key(self) -> tuple[frozenset[Room], frozenset[Room]]:
        """The same for two spreads that differ only in their order."""
        return frozenset(self.opened), frozenset(self.topped_up)

    def through(self, opening: Opening, side: Residual, intact: Load) -> "Spread":
        """With the compartment of an opening that is under water, as the ship lies on `side`."""
        assert opening.compartment is not None
        room, inlets = side.ship.layout.room(opening.compartment), (*self.inlets, opening.name)
        for overlap in overlaps((*self.rooms, room)):
            raise InputError(f"{overlap.text} That space would flood twice. Keep one of them.")
        tank = next((each for each in intact.tanks if each.name == room.name), None)
        if tank is None or _can_run_out(tank, opening, side):
            return Spread((*self.opened, room), self.topped_up, inlets)
        return Spread(self.opened, (*self.topped_up, room), inlets)

    def load(self, intact: Load, permeability: Permeability) -> Load:
        load = flooded_load(intact, self.opened, permeability)
        if not self.topped_up:
            return load
        names = {room.name for room in self.topped_up}
        tanks = [each for each in load.tanks if each.name in names]
        ullages = tuple(
            Flood(_ullage(tank.room.mesh, tank.sounding), permeability(tank.room))
            for tank in tanks
            if tank.fraction < _FULL
        )
        # Under the sea water the contents have no free surface of their own.
        covered = {tank.room.mesh for tank in tanks}
        return replace(
            load,
            floods=load.floods + ullages,
            liquids=tuple(each for each in load.liquids if each.mesh not in covered),
            open_to_sea=load.open_to_sea | names,
        )


def flooded_load(
    intact: Load, rooms: Sequence[Room], permeability: Permeability = own_permeability
) -> Load:
    """The load with these rooms open to the sea and their contents lost."""
    names = frozenset(room.name for room in rooms)
    floods = tuple(Flood(room.mesh, permeability(room)) for room in rooms)
    return replace(without_tanks(intact, names), floods=floods, open_to_sea=names)


def immersed_openings(stage: FloodingStage) -> list[tuple[Opening, Residual]]:
    """The unprotected ones that are under water at equilibrium, the deepest first."""
    wet = [
        (height, opening, side)
        for side in stage.sides
        for opening, height in side.opening_heights.items()
        if opening.kind == "unprotected" and height <= 0
    ]
    return [(opening, side) for _, opening, side in sorted(wet, key=lambda each: each[0])]


def _can_run_out(tank: TankLoad, opening: Opening, side: Residual) -> bool:
    """Whether the mouth of the opening lies under the surface of the contents."""
    mesh, (frame, _) = tank.room.mesh, side.sweep.sea_at(side.side * side.heel)
    if tank.fraction < _FULL:
        surface = settled([mesh], tank.fraction * mesh.volume, frame).level[0]
    else:
        surface = (mesh.vertices[mesh.faces] @ frame[2]).max()
    return bool(frame[2] @ opening.position < surface)


@per_mesh(8)
def _ullage(tank: Mesh, sounding: float) -> Mesh:
    return clip(tank, (0, 0, -1), -(tank.bounds[0, 2] + sounding))

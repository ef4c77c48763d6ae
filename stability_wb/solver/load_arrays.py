"""Many loads as arrays, made once for all the batches that solve them."""

from collections.abc import Sequence
from typing import Generic, TypeVar

import numpy as np

from stability_wb.geometry.arrays import Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import Liquid
from stability_wb.solver.load import Flood, Load

S = TypeVar("S", Flood, Liquid)


class SpaceLists(Generic[S]):
    """The flooded spaces, or the liquids, of each load.

    kinds: those that differ. bodies: for each kind, its place in `meshes`.
    """

    def __init__(self, of_load: Sequence[Sequence[S]]) -> None:
        numbers: dict[S, int] = {}
        listed = [numbers.setdefault(space, len(numbers)) for each in of_load for space in each]
        places: dict[Mesh, int] = {}
        self.kinds: list[S] = list(numbers)
        self.bodies = np.array([places.setdefault(each.mesh, len(places)) for each in numbers], int)
        self.meshes = tuple(places)
        self._listed = np.array(listed, int)
        self.counts = np.array([len(each) for each in of_load])
        self._starts = np.cumsum(self.counts) - self.counts

    def of(self, loads: Integers) -> tuple[Integers, Integers]:
        """For each space of these loads: its load's place in `loads`, and its kind."""
        owners, entries = ranges(self._starts[loads], self.counts[loads])
        return owners, self._listed[entries]


def ranges(starts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """Runs of consecutive numbers, end to end: which run each is of, and the number."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners]


class LoadArrays:
    """needed: the volume that carries each mass. cog: with the virtual rise.

    permeability: by kind of flooded space. liquids: by kind, the volume, the density relative to
    the sea's, and the upright centre.
    """

    def __init__(self, ship: Ship, loads: Sequence[Load]) -> None:
        self.needed = np.array([load.mass / ship.density for load in loads])
        self.cog = np.array([(*load.cog[:2], load.cog[2] + load.virtual_rise) for load in loads])
        self.waves = [load.wave for load in loads]
        self.floods: SpaceLists[Flood] | None = None
        self.tanks: SpaceLists[Liquid] | None = None
        if any(load.floods for load in loads):
            self.floods = SpaceLists([load.floods for load in loads])
            self.permeability = np.array([each.permeability for each in self.floods.kinds])
        if any(load.liquids for load in loads):
            self.tanks = SpaceLists([load.liquids for load in loads])
            self.liquids = np.array(
                [(t.volume, t.density / ship.density, *t.cog) for t in self.tanks.kinds]
            )

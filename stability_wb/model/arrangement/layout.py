"""The compartments of a ship as they stand: each with its mesh."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

from stability_wb.errors import InputError, within
from stability_wb.geometry.mesh import Mesh
from stability_wb.model import checks
from stability_wb.model.arrangement import shaped
from stability_wb.model.arrangement.cells import is_empty, may_meet, mesh_of, skin_of
from stability_wb.model.arrangement.grid import MAX_SPACES, Plate, Space, enclosed_spaces, plates_of
from stability_wb.model.arrangement.matching import holds, matched
from stability_wb.model.compartment import Anchor, Bulkhead, Cell, Compartment, Side
from stability_wb.store import per_mesh

MAX_BULKHEADS, MAX_COMPARTMENTS = 1000, MAX_SPACES


@dataclass(frozen=True, eq=False)
class Room:
    """A compartment as it stands in its hull.

    Attributes
    ----------
    hull : Mesh
        That of the whole ship.
    compartment : Compartment
        Its definition, with `spaces` brought up to date with the bulkheads.
    cells : tuple of Cell
        The parts of the hull that make it up.
    named : bool
        False for a space that no compartment of the ship has claimed.
    name : str
        That of the compartment, or one like "Space 1" if it is not `named`.
    mesh : Mesh
        Its closed surface, m. Reading it raises an InputError if the room is outside the
        hull.
    skin : Mesh
        The same without the faces between its cells, for drawing.
    volume : float
        Moulded, m³.
    capacity : float
        The volume that a liquid can use, after the steel deduction, m³.
    """

    hull: Mesh
    compartment: Compartment
    cells: tuple[Cell, ...]
    named: bool = True

    @property
    def name(self) -> str:
        return self.compartment.name

    @cached_property
    def mesh(self) -> Mesh:
        """The same object for as long as the room keeps its shape, so it can key a cache."""
        with within(f"Compartment '{self.name}'"):
            mesh = mesh_of(self.hull, self.cells)
            if is_empty(mesh, self.hull):
                raise InputError("it lies outside the hull. Check its limits or its solid.")
        return mesh

    @property
    def skin(self) -> Mesh:
        return skin_of(self.hull, self.cells)

    @property
    def volume(self) -> float:
        return self.mesh.volume

    @property
    def capacity(self) -> float:
        """The volume that a liquid can use."""
        return self.volume * (1 - self.compartment.steel_deduction)


@dataclass(frozen=True, eq=False)
class Layout:
    """The compartments of a ship, as its hull and bulkheads make them.

    Attributes
    ----------
    hull : Mesh
        The hull that they divide.
    rooms : dict of str to Room
        By name, with one for each enclosed space that no compartment has claimed.
    lost : tuple of Compartment
        Those whose space no longer exists.
    idle_bulkheads : tuple of str
        The names of the bulkheads that close off nothing.
    losses : dict of str to str
        By name, what became of each compartment that has lost any of its spaces.
    warnings : tuple of str
        The losses and the idle bulkheads, as sentences.
    """

    hull: Mesh
    rooms: dict[str, Room]
    lost: tuple[Compartment, ...]
    idle_bulkheads: tuple[str, ...]
    losses: dict[str, str] = field(default_factory=dict)

    def room(self, name: str) -> Room:
        """Look up a compartment.

        Parameters
        ----------
        name : str
            In any letter case, if that is not ambiguous.

        Returns
        -------
        Room
            The compartment with its mesh.

        Raises
        ------
        InputError
            If there is none of that name, or it has lost its space.
        """
        if name in self.losses and name not in self.rooms:
            raise InputError(
                f"{self.losses[name]} Correct that, or remove it from where it is used."
            )
        return checks.named(self.rooms, name, "compartment")

    @property
    def warnings(self) -> tuple[str, ...]:
        idle = (
            f"Bulkhead '{n}' closes off nothing. Check its extent." for n in self.idle_bulkheads
        )
        return (*self.losses.values(), *idle)


def lay_out(
    hull: Mesh,
    bulkheads: Sequence[Bulkhead],
    compartments: Sequence[Compartment],
    undivided: bool = False,
) -> Layout:
    """Give each compartment its cells, and make one of every space that is left over.

    Compartments with cells of their own are taken out of the enclosed spaces. A hull with no
    bulkheads is one space if it is `undivided`, or if just one compartment asks for a space.
    """
    if len(bulkheads) > MAX_BULKHEADS or len(compartments) > MAX_COMPARTMENTS:
        raise InputError(
            f"A ship is limited to {MAX_BULKHEADS} bulkheads and {MAX_COMPARTMENTS} compartments."
        )
    undivided |= sum(bool(each.spaces) for each in compartments) == 1
    spaces = _spaces(hull, tuple(bulkheads)) if bulkheads or undivided else []
    bounding = {side.bulkhead for space in spaces for side in space.anchor.sides}
    if spaces and (modelled := [mesh_of(hull, c.cells) for c in compartments if c.cells]):
        spaces = [space for space in (_without(hull, s, modelled) for s in spaces) if space.cells]
    anchors = [anchor for each in compartments for anchor in each.spaces]
    found = iter(matched(hull, anchors, spaces, _plates(bulkheads)))
    claims = {each.name: [(anchor, next(found)) for anchor in each.spaces] for each in compartments}
    owners = {n: name for name, pairs in claims.items() for _, n in pairs if n is not None}
    rooms, lost, losses = {}, [], {}
    for each in compartments:
        own = [spaces[number] for _, number in claims[each.name] if number is not None]
        # Two of its own spaces that have become one are no loss.
        adrift = [
            anchor
            for anchor, number in claims[each.name]
            if number is None and not any(holds(space, anchor.point) for space in own)
        ]
        if cells := (*each.cells, *(cell for space in own for cell in space.cells)):
            current = replace(each, spaces=(*(space.anchor for space in own), *adrift))
            rooms[each.name] = Room(hull, current, cells)
        else:
            lost.append(each)
        if adrift:
            whole = "Part of compartment" if cells else "Compartment"
            losses[each.name] = f"{whole} '{each.name}' {_fate(adrift[0], spaces, owners)}."
    used = {each.name.casefold() for each in compartments}
    names = (name for number in count(1) if (name := f"Space {number}").casefold() not in used)
    unclaimed = (space for number, space in enumerate(spaces) if number not in owners)
    real = (s for s in unclaimed if not is_empty(mesh_of(hull, s.cells), hull))
    for space, name in zip(real, names, strict=False):
        rooms[name] = Room(hull, Compartment(name, spaces=(space.anchor,)), space.cells, False)
    idle = tuple(each.name for each in bulkheads if each.name not in bounding)
    return Layout(hull, rooms, tuple(lost), idle, losses)


def space_sides(hull: Mesh, bulkheads: Sequence[Bulkhead]) -> Counter[frozenset[Side]]:
    """How many spaces each set of bulkheads encloses."""
    return Counter(space.anchor.sides for space in _spaces(hull, tuple(bulkheads)))


def _fate(anchor: Anchor, spaces: Sequence[Space], owners: dict[int, str]) -> str:
    holders = [number for number, space in enumerate(spaces) if holds(space, anchor.point)]
    owner = owners.get(holders[0]) if len(holders) == 1 else None
    place = f", and '{owner}' has its place" if owner else ""
    if anchor.sides:
        return f"is no longer enclosed by its bulkheads{place}"
    point = ", ".join(f"{coordinate:g}" for coordinate in anchor.point)
    return (
        f"has no space of its own{place}: its point ({point}) must be inside the hull, in a free "
        "space between bulkheads and not on one"
    )


def _plates(bulkheads: Sequence[Bulkhead]) -> list[Plate]:
    return [plate for each in bulkheads if each.surface is None for plate in plates_of(each)]


@per_mesh(16)
def _spaces(hull: Mesh, bulkheads: tuple[Bulkhead, ...]) -> list[Space]:
    plates = _plates(bulkheads)
    spaces = enclosed_spaces(hull, plates)
    others = [each for each in bulkheads if each.surface is not None]
    return shaped.divided(hull, spaces, others, plates) if others else spaces


def _without(hull: Mesh, space: Space, solids: Sequence[Mesh]) -> Space:
    cells = []
    for cell in space.cells:
        near = tuple(solid for solid in solids if may_meet(mesh_of(hull, (cell,)), solid))
        cell = replace(cell, outside=(*cell.outside, *near))
        if not is_empty(mesh_of(hull, (cell,)), hull):
            cells.append(cell)
    return replace(space, cells=tuple(cells))

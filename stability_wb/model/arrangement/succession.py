"""Which compartment each space belongs to, once bulkheads have been added or removed."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, product

from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.cells import is_empty, may_meet, mesh_of
from stability_wb.model.arrangement.layout import Layout, Room, lay_out
from stability_wb.model.compartment import Anchor, Bulkhead, Cell, Compartment, Side


def common_part(first: Room, second: Room) -> Mesh | None:
    """What two rooms of one hull share; None if it is nothing."""
    if first.cells == second.cells:
        return first.mesh
    if not may_meet(first.mesh, second.mesh):
        return None
    common = (_common_cell(*pair) for pair in product(first.cells, second.cells))
    cells = tuple(cell for cell in common if cell is not None)
    mesh = mesh_of(first.hull, cells) if cells else None
    return None if mesh is None or is_empty(mesh, first.hull) else mesh


def _common_cell(first: Cell, second: Cell) -> Cell | None:
    pairs = ((first.x, second.x), (first.y, second.y), (first.z, second.z))
    x, y, z = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in pairs)
    inside = tuple(dict.fromkeys((*first.inside, *second.inside)))
    outside = tuple(dict.fromkeys((*first.outside, *second.outside)))
    is_some = all(low < high for low, high in (x, y, z)) and not {*inside} & {*outside}
    return Cell(x, y, z, inside, outside) if is_some else None


def successors(
    old: Layout, bulkheads: Sequence[Bulkhead], kept: Collection[str], have_moved: bool
) -> dict[str, list[Compartment]]:
    """For each compartment that is `kept`: itself and the parts that are split from it, or none if
    it has become part of another.

    have_moved: some bulkheads stand elsewhere now, so names go by their sides before their places.
    """
    parents = [room for room in old.rooms.values() if room.name in kept]
    matched = lay_out(old.hull, bulkheads, [*(room.compartment for room in parents), *old.lost])
    named = [room for room in matched.rooms.values() if room.named]
    holders = {anchor: room.name for room in named for anchor in room.compartment.spaces}
    modelled = [replace(r.compartment, spaces=()) for r in parents if r.compartment.cells]
    spaces = [r for r in lay_out(old.hull, bulkheads, modelled, True).rooms.values() if not r.named]
    owned = defaultdict(list)
    for space in spaces:
        (anchor,) = space.compartment.spaces
        holder = holders.get(anchor)
        # A compartment that was lost takes its space back.
        is_settled = holder is not None and (have_moved or holder not in old.rooms)
        owned[holder if is_settled else _owner(space, old.rooms.values(), kept)].append(anchor)
    taken = {name.casefold() for name in (*kept, *(each.name for each in old.lost))}
    return {
        room.name: list(_parts(room.compartment, owned[room.name], holders, taken))
        for room in parents
    }


def _owner(space: Room, rooms: Iterable[Room], kept: Collection[str]) -> str | None:
    """Of the rooms that it takes the most of, or that give it the most, the largest."""
    claims = []
    for room in rooms:
        if room.compartment.spaces and (common := common_part(space, room)):
            share = common.volume / min(space.volume, room.volume)
            is_much = share > 0.5 or _lies_within(room, space)
            size = room.volume if is_much else common.volume
            claims.append((is_much, is_much and room.name in kept, round(size, 6), room.name))
    return max(claims, key=lambda claim: claim[:3])[3] if claims else None


def _lies_within(room: Room, space: Room) -> bool:
    """Whether one whole cell of a room does, as the double bottom of a tank with a wing may."""
    cells = (replace(room, cells=(cell,)) for cell in room.cells)
    return any(
        (common := common_part(space, each)) and common.volume > 0.999 * each.volume
        for each in cells
        if not is_empty(mesh_of(room.hull, each.cells), room.hull)
    )


def _parts(
    parent: Compartment, anchors: Sequence[Anchor], holders: dict[Anchor, str], taken: set[str]
) -> Iterator[Compartment]:
    """Its spaces, grouped by the sides of whatever newly stands between them.

    The parts of a single space are each on their own, though only the sea may part them.
    """
    dividing = _between(anchors) - _between(parent.spaces)
    groups: dict[Hashable, list[Anchor]] = defaultdict(list)
    for anchor in anchors:
        groups[anchor if len(parent.spaces) == 1 else anchor.sides & dividing].append(anchor)
    undivided = groups.pop(frozenset(), [])
    # The group that the parent still holds comes first, and keeps the name.
    others = sorted(groups.values(), key=lambda g: all(holders.get(a) != parent.name for a in g))
    first = others.pop(0) if others else []
    if first or undivided or parent.cells:
        yield replace(parent, spaces=(*first, *undivided))
    for group in others:
        names = (f"{parent.name} ({number})" for number in count(2))
        name = next(each for each in names if each.casefold() not in taken)
        taken.add(name.casefold())
        yield replace(parent, name=name, cells=(), spaces=tuple(group))


def _between(anchors: Iterable[Anchor]) -> frozenset[Side]:
    """Both sides of each bulkhead that has some of these spaces on either."""
    sides = {side for anchor in anchors for side in anchor.sides}
    return frozenset(side for side in sides if side._replace(sign=-side.sign) in sides)

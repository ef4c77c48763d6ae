"""Every set of compartments that a rule's damage, or any lesser one, can open."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import groupby, pairwise
from math import inf
from operator import attrgetter
from typing import TypeVar

from stability_wb.errors import InputError
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import Limits
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.rules.damage.extents import DamageSpan, Extents, Machinery, extents_of
from stability_wb.rules.damage.pieces import Face, Piece, Zones
from stability_wb.store import remembered

MAX_CASES = 20_000

T = TypeVar("T")


class _DamageKind(Enum):
    SIDE = "Side"
    BOTTOM = "Bottom"
    RAKING = "Raking"


def damage_cases(ship: Ship, rule: str) -> tuple[Damage, ...]:
    """Every set of compartments that a rule's damage, or a lesser one, can open.

    Parameters
    ----------
    ship : Ship
        The subdivided ship.
    rule : str
        "marpol-28", "ibc", "igc" or "icll-27".

    Returns
    -------
    tuple of Damage
        Side damages to starboard and port, then bottom and raking ones. No two are the same.

    Raises
    ------
    InputError
        If the rule is unknown, or there are over 20,000 cases.
    """
    rooms = list(ship.layout.rooms.values())
    extents = extents_of(ship, rule)
    if not rooms:
        return ()
    machinery = _machinery(ship, rooms, extents)
    spared = machinery if extents.machinery == Machinery.EXEMPT else 0
    found: dict[int, _DamageKind] = {}
    for kind, sets in _by_kind(ship, rooms, extents, machinery):
        for bits in sets:
            if kind is _DamageKind.RAKING or not bits & spared:
                found.setdefault(bits, kind)
            if len(found) > MAX_CASES:
                raise InputError(
                    f"{ship.name} has over {MAX_CASES} damage cases. Merge small compartments."
                )
    cases = []
    for bits, kind in found.items():
        names = tuple(name for index, name in enumerate(ship.layout.rooms) if bits >> index & 1)
        cases.append(Damage(f"{kind.value}: {' + '.join(names)}", names))
    return tuple(cases)


def side_damages(ship: Ship, extents: Extents, draft: float, height: float) -> list[int]:
    """The sets of rooms, as bits, that side damage opens up to a height, from either side.

    draft: at which its depth is measured.
    """
    zones = Zones(ship.hull.mesh, list(ship.layout.rooms.values()), draft)
    found: dict[int, None] = {}
    for side in (-1, 1):
        pieces = [p for p in zones.from_side(side, extents.side_depth) if p.face.across[0] < height]
        for run in _runs(pieces, extents, 0):
            found |= dict.fromkeys(_sets(run, extents.side_length, inf))
    return list(found)


def _by_kind(
    ship: Ship, rooms: Sequence[Room], extents: Extents, machinery: int
) -> Iterator[tuple[_DamageKind, Iterator[int]]]:
    # Without a design draught the cases are still listed, but `unjudged` withholds a pass.
    draft = ship.design_draft
    draft = float(ship.hull.mesh.bounds[:, 2] @ (0.3, 0.7)) if draft is None else draft
    zones = Zones(ship.hull.mesh, rooms, draft)
    whole = extents.span in (DamageSpan.ONE_COMPARTMENT, DamageSpan.TWO_COMPARTMENTS)
    for side in (-1, 1):
        for run in _runs(zones.from_side(side, extents.side_depth), extents, machinery):
            yield _DamageKind.SIDE, _sets(run, inf if whole else extents.side_length, inf)
    if not extents.bottoms:
        return
    pieces, outer = zones.from_below(extents.bottom_height, ship.midships)
    starts = -inf, ship.ends[1] - 0.3 * ship.basis.length
    for run in _runs(pieces, extents, machinery):
        for bottom, start in zip(extents.bottoms, starts, strict=True):
            near = [piece for piece in run if piece.x[1] > start - bottom.length]
            yield _DamageKind.BOTTOM, _sets(near, *bottom, start)
    if extents.raking:
        torn = [piece for piece in outer if piece.x[1] > ship.ends[1] - extents.raking.length]
        yield _DamageKind.RAKING, _sets(torn, inf, extents.raking.width)


def _sets(
    pieces: Sequence[Piece], length: float, width: float, start: float = -inf
) -> Iterator[int]:
    """The rooms of each damage up to this size whose forward end passes `start`."""
    faces, limits = [piece.face for piece in pieces], [piece.x for piece in pieces]
    for along in _within(faces, limits, length, start):
        checkpoint()
        yield from _opened(frozenset(along), width)


@remembered(4096)
def _opened(faces: frozenset[Face], width: float) -> tuple[int, ...]:
    """The rooms at each place and depth. The inner face follows the shell, or is a plane."""
    listed, found = sorted(faces), {}
    for touched in _within(listed, [face.across for face in listed], width):
        for inward in (attrgetter("depth"), attrgetter("offset")):
            bits = 0
            for _, layer in groupby(sorted(touched, key=inward), inward):
                for face in layer:
                    bits |= face.room
                found[bits] = True
    return tuple(found)


def _within(
    items: Sequence[T], limits: Sequence[Limits], size: float, start: float = -inf
) -> Iterator[list[T]]:
    """The items in each run of zones that something of `size` can reach into at once."""
    zones = list(pairwise(sorted({end for pair in limits for end in pair})))
    for first, (low, inner) in enumerate(zones):
        for far, high in zones[first:]:
            if far - inner >= size:
                break
            if high > start and inner + size > start:
                yield [p for p, (a, b) in zip(items, limits, strict=True) if a < high and b > low]


def _runs(pieces: Sequence[Piece], extents: Extents, machinery: int) -> Iterator[list[Piece]]:
    """The stretches of the ship that one damage must keep within."""
    aft, abreast, forward = _about_machinery(pieces, machinery, extents.step)
    yield abreast
    for part, walled in ((aft, (False, bool(abreast))), (forward, (True, False))):
        if extents.span == DamageSpan.ANYWHERE:
            yield part
            continue
        groups = _main_compartments(part, extents.step)
        for first, last in dict.fromkeys(_spans(list(map(_ends, groups)), walled, extents)):
            yield [piece for group in groups[first : last + 1] for piece in group]


def _about_machinery(
    pieces: Sequence[Piece], machinery: int, step: float
) -> tuple[list[Piece], list[Piece], list[Piece]]:
    """The pieces aft of, between and forward of its bulkheads. A room may be in all three.

    If the damage cannot reach the machinery, it gives no relief and all count as aft.
    """
    rooms = _by_room(pieces)
    if machinery not in rooms:
        return list(pieces), [], []
    start, stop = _ends(rooms[machinery])
    parts: tuple[list[Piece], list[Piece], list[Piece]] = [], [], []
    for own in rooms.values():
        low, high = _ends(own)
        stepped = min(high, stop) - max(low, start) <= min(
            step, (high - low) / 2, (stop - start) / 2
        )
        for piece in own:
            if stepped:
                parts[0 if low < start else 2].append(piece)
            else:
                parts[bisect_left((start, stop), sum(piece.x) / 2)].append(piece)
    return parts


def _spans(
    ends: Sequence[Limits], walled: tuple[bool, bool], extents: Extents
) -> list[tuple[int, int]]:
    """Runs of main compartments. Bulkheads closer than the damage is long are taken as absent.

    walled: whether the first, and the last, ends on a bulkhead and not with the ship.
    """
    last = len(ends) - 1
    least = [(index, index) for index in range(last + 1)]
    if extents.span == DamageSpan.ONE_COMPARTMENT:
        return least

    def is_short(a: int, b: int) -> bool:
        if a > b or (a == 0 and not walled[0]) or (b == last and not walled[1]):
            return False
        aft = max(ends[a][0], ends[a - 1][1] if a else -inf)
        forward = min(ends[b][1], ends[b + 1][0] if b < last else inf)
        return forward - aft < extents.side_length

    least += [
        (a, b)
        for a in range(last)
        for b in range(a + 1, last + 1)
        if is_short(a + 1, b) or is_short(a, b - 1)
    ]
    if extents.span == DamageSpan.BETWEEN_BULKHEADS:
        return least
    return least + [(a, d) for a, b in least for c, d in least if c == b + 1]


def _main_compartments(pieces: Sequence[Piece], step: float) -> list[list[Piece]]:
    """Rooms that run side by side for more than a bulkhead's step belong together."""
    groups: list[list[Piece]] = []
    start = reach = -inf
    for (low, high), own in sorted((_ends(own), own) for own in _by_room(pieces).values()):
        shared = min(reach, high) - low
        if groups and shared > min(step, (high - low) / 2, (reach - start) / 2):
            groups[-1] += own
            reach = max(reach, high)
        else:
            groups.append(list(own))
            start, reach = low, high
    return groups


def _by_room(pieces: Sequence[Piece]) -> dict[int, list[Piece]]:
    rooms: dict[int, list[Piece]] = {}
    for piece in pieces:
        rooms.setdefault(piece.face.room, []).append(piece)
    return rooms


def _ends(pieces: Sequence[Piece]) -> Limits:
    return min(piece.x[0] for piece in pieces), max(piece.x[1] for piece in pieces)


def _machinery(ship: Ship, rooms: Sequence[Room], extents: Extents) -> int:
    """The bit of the main machinery space, if the rule sets it apart."""
    sizes = {
        n: room.volume for n, room in enumerate(rooms) if room.compartment.purpose == "machinery"
    }
    if not sizes or extents.machinery == Machinery.LIKE_THE_REST:
        return 0
    main = max(sizes, key=sizes.__getitem__)
    is_aft = rooms[main].mesh.centroid[0] < ship.ends[0] + ship.length / 3
    return 1 << main if is_aft or not extents.only_aft_machinery else 0

"""Every damage that the index counts, with its probability."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from stability_wb.errors import InputError
from stability_wb.progress import checkpoint
from stability_wb.rules.solas.probability import Statistics
from stability_wb.rules.solas.zoning import Exposed, Zoning

MAX_DAMAGES = 200_000


class Penetration(NamedTuple):
    """A damage of zones `first` to `last`, counted from 0, that goes at most `b` deep.

    p: that of its length and depth together, given its side. opened: at full height.
    """

    first: int
    last: int
    side: int
    b: float
    p: float
    opened: tuple[Exposed, ...]


class Height(NamedTuple):
    """A damage that stays below `deck`. extents: its rooms as bits, then those of lesser ones."""

    deck: float
    v: float
    extents: tuple[int, ...]


def penetrations(zoning: Zoning, statistics: Statistics, sides: Sequence[int]) -> list[Penetration]:
    """Each group of zones to each of its barriers, with its p·r: regulation 7-1."""
    # A typed Ls may differ a little from the hull's length, and the zones then keep their shares.
    stretch = round(statistics.length / (zoning.limits[-1] - zoning.limits[0]), 12)
    zones = list(pairwise(stretch * (x - zoning.limits[0]) for x in zoning.limits))
    found: list[Penetration] = []
    for first, aft in enumerate(zones):
        for last, forward in enumerate(zones[first:], first):
            if forward[0] - aft[1] >= statistics.longest:
                break
            checkpoint()
            for side in sides:
                exposed, before = zoning.exposed(first, last, side), 0.0
                for b, count in _barriers(exposed, zoning.breadth / 2):
                    within = statistics.of_group(aft, forward, b)
                    opened = tuple(exposed[:count])
                    found.append(Penetration(first, last, side, b, within - before, opened))
                    before = within
            require_few(len(found))
    return [each for each in found if abs(each.p) > 1e-14]


def require_few(count: int) -> None:
    if count > MAX_DAMAGES:
        raise InputError(
            f"The index has over {MAX_DAMAGES} damages. Merge small compartments, or list fewer "
            "zones, barriers and decks in the SOLAS settings."
        )


def _barriers(exposed: Sequence[Exposed], deepest: float) -> Iterator[tuple[float, int]]:
    """Each depth beyond which something new is opened, and how many parts lie outside it."""
    last = 0.0
    for count, part in enumerate(exposed):
        if part.b > last:
            yield part.b, count
            last = part.b
    yield deepest, len(exposed)


def heights(opened: Sequence[Exposed], statistics: Statistics, draft: float) -> list[Height]:
    """From the lowest deck above the water up to the unlimited damage: regulation 7-2.6."""
    found: list[Height] = []
    before = 0.0
    for deck in (*sorted({part.floor for part in opened if part.floor > draft}), inf):
        v, extents = statistics.v(deck, draft), _extents([p for p in opened if p.floor < deck])
        if found and found[-1].extents == extents:
            found[-1] = Height(deck, found[-1].v + v - before, extents)
        elif v > before:
            found.append(Height(deck, v - before, extents))
        before = v
    return found


def _extents(parts: Sequence[Exposed]) -> tuple[int, ...]:
    """The rooms of a damage that reaches down to each deck in turn, from the keel up."""
    by_bottom: dict[float, int] = {}
    rooms = 0
    for part in sorted(parts, key=lambda part: -part.top):
        rooms = by_bottom[part.top] = rooms | part.room
    return tuple(dict.fromkeys(reversed(by_bottom.values()))) or (0,)

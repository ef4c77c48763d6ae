"""The lines of a hull: its stations, waterlines and buttocks."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.knuckles import knuckles
from stability_wb.geometry.lines import closeness, crossings, section_loops, to_port, without_deck
from stability_wb.geometry.lofting.sampling import is_symmetric
from stability_wb.model import checks
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import checkpoint

MAX_LINES = 200
_SPACES = 20
_STATIONS = np.array([0, 0.5, 1, 1.5, *range(2, 19), 18.5, 19, 19.5, 20])
_FAMILIES = ("stations", "buttocks", "waterlines")  # by the axis that they are square to

Positions = float | Iterable[float] | None


class Line(NamedTuple):
    """Where one plane meets the hull.

    Attributes
    ----------
    position : float
        The plane's x, y or z, in m.
    label : str
        Such as "10", "WL 2" or "DWL".
    curves : tuple of ndarray
        Closed curves (n, 3) round both sides, in ship axes and m.
    """

    position: float
    label: str
    curves: tuple[Floats, ...]


@dataclass(frozen=True, eq=False)
class LinesPlan:
    """The lines of a hull, and its table of offsets. In m, and NaN where there is no hull.

    Attributes
    ----------
    ship : Ship
        The ship that was cut.
    stations, waterlines, buttocks : tuple of Line
        By rising x, z and y.
    profile : tuple of ndarray
        The section by the centreplane, as curves (n, 3).
    knuckles : tuple of ndarray
        The deck at side, transom and chines, as curves (n, 3).
    compared : LinesPlan or None
        A second hull, cut by the same planes.
    warnings : tuple of str
        Of planes that miss the hull, and of a hull that is not symmetric.
    half_breadths, inner_half_breadths : ndarray
        The greatest y by station and waterline, and the y of the inner side of a demihull or skeg.
    heights : ndarray
        The least z by station and buttock.
    keel : ndarray
        The least z of each station.
    deck_at_side : ndarray
        Its y and z at each station, (n, 2).
    """

    ship: Ship
    stations: tuple[Line, ...]
    waterlines: tuple[Line, ...]
    buttocks: tuple[Line, ...]
    profile: tuple[Floats, ...]
    knuckles: tuple[Floats, ...]
    compared: "LinesPlan | None" = None
    warnings: tuple[str, ...] = ()

    @property
    def half_breadths(self) -> Floats:
        """The greatest y by station and waterline; not a number where there is no hull."""
        return self._offsets(self.waterlines, 2, 1, max)

    @property
    def inner_half_breadths(self) -> Floats:
        """The same for the inner side of a demihull or a skeg."""
        sides = [
            line._replace(curves=tuple(c for c in line.curves if c[:, 1].min() > 0))
            for line in self.waterlines
        ]
        found = [
            [min(crossings(side.curves, 0, at.position)[:, 1], default=np.nan) for side in sides]
            for at in self.stations
        ]
        return np.array(found)

    @property
    def heights(self) -> Floats:
        """The least z by station and buttock."""
        return self._offsets(self.buttocks, 1, 2, min)

    @property
    def keel(self) -> Floats:
        """The least z of each station."""
        return np.array(
            [min((c[:, 2].min() for c in line.curves), default=np.nan) for line in self.stations]
        )

    @property
    def deck_at_side(self) -> Floats:
        """y and z at each station, (n, 2); not a number where the top has no edge."""
        edges = []
        for line in self.stations:
            opened = [c for c in map(without_deck, line.curves) if (c[0] != c[-1]).any()]
            edges.append(max((tuple(c[-1, 1:]) for c in opened), default=(np.nan, np.nan)))
        return np.array(edges)

    def _offsets(
        self, lines: tuple[Line, ...], axis: int, measured: int, pick: Callable[..., float]
    ) -> Floats:
        offsets = np.full((len(self.stations), len(lines)), np.nan)
        for row, column in np.ndindex(offsets.shape):
            met = crossings(self.stations[row].curves, axis, lines[column].position)[:, measured]
            offsets[row, column] = pick(met, default=np.nan)
        return offsets


def lines_plan(
    model: Hull | Ship,
    stations: Positions = None,
    waterlines: Positions = None,
    buttocks: Positions = None,
    *,
    compare: Hull | Ship | None = None,
) -> LinesPlan:
    """Cut a hull into stations, waterlines and buttocks.

    Parameters
    ----------
    model : Hull or Ship
        The hull, or the ship with its particulars.
    stations : float or iterable of float, optional
        Their x in m. By default twenty spaces between the perpendiculars, halved at the ends. They
        are numbered from 0 aft to 20 forward.
    waterlines, buttocks : float or iterable of float, optional
        Their z and y in m; by default at round distances.
    compare : Hull or Ship, optional
        A second hull to cut by the same planes.

    Returns
    -------
    LinesPlan
        The curves and the offsets.

    Raises
    ------
    InputError
        If a family has over 200 planes or none that meets the hull.
    """
    ship = as_ship(model)
    positions, warnings = [], []
    for axis, given in enumerate((stations, buttocks, waterlines)):
        kept, missed = _positions(ship, axis, given)
        positions.append(kept)
        if len(missed):
            listed = ", ".join(f"{each:g}" for each in missed[:8])
            if len(missed) > 8:
                listed += ", …"
            warnings.append(f"The {_FAMILIES[axis]} at {listed} m miss the hull, and are left out.")
    if not is_symmetric(ship.hull.mesh):
        warnings.append(
            f"{ship.name} is not symmetric about y = 0. The plans and tables show its port side."
        )
    other = None if compare is None else _cut(as_ship(compare), positions, ship)
    return replace(_cut(ship, positions, ship), compared=other, warnings=tuple(warnings))


def _cut(ship: Ship, positions: list[Floats], named_by: Ship) -> LinesPlan:
    mesh, families = ship.hull.mesh, []
    for axis, levels in enumerate(positions):
        lines = []
        for index, level in enumerate(levels.tolist()):
            checkpoint((axis + index / len(levels)) / 3, f"Cutting {_FAMILIES[axis]}")
            curves = tuple(section_loops(mesh, axis, level))
            lines.append(Line(level, _label(named_by, axis, level), curves))
        families.append(tuple(lines))
    stations, buttocks, waterlines = families
    profile = tuple(section_loops(mesh, 1, 0.0))
    return LinesPlan(ship, stations, waterlines, buttocks, profile, tuple(knuckles(mesh)))


def _label(ship: Ship, axis: int, level: float) -> str:
    if axis == 0:
        return f"{round(_SPACES * (level - ship.ends[0]) / ship.length, 2):zg}"
    if axis == 2 and level == ship.design_draft:
        return "DWL"
    return f"{'B' if axis == 1 else 'WL'} {round(level, 4):zg}"


def _positions(ship: Ship, axis: int, given: Positions) -> tuple[Floats, Floats]:
    """Those that meet the hull, and those given that do not."""
    mesh, name = ship.hull.mesh, _FAMILIES[axis]
    low, high = mesh.bounds[:, axis].tolist()
    if high <= 0 and axis == 1:
        raise InputError(
            f"{ship.name} lies wholly to starboard. Move its origin to the centreline."
        )
    if axis == 1:
        low = 0.0
    near = closeness(mesh)
    if given is None:
        levels = np.unique((_stations, _buttocks, _waterlines)[axis](ship))
    else:
        levels = np.unique(checks.numbers(given, name.capitalize()))
    if len(levels) > MAX_LINES:
        raise InputError(f"A lines plan takes {MAX_LINES} {name}, not {len(levels)}. Give fewer.")
    meets = (levels >= low - near) & (levels <= high + near)
    if not meets.any():
        raise InputError(
            f"None of the {name} meets {ship.name}. "
            f"Give {'xyz'[axis]} from {low:z.3f} to {high:z.3f} m."
        )
    return levels[meets], levels[~meets & (given is not None)]


def _stations(ship: Ship) -> Floats:
    """With one on a transom that overhangs, and one through the middle of a bulb or a stem."""
    (aft, forward), (stern, stem) = ship.ends, ship.hull.mesh.bounds[:, 0]
    space = ship.length / _SPACES
    stations = list(aft + space * _STATIONS)
    if aft - stern > 0.2 * space:
        has_transom = bool(section_loops(ship.hull.mesh, 0, stern))
        stations.append(stern if has_transom else (stern + aft) / 2)
    if stem - forward > 0.2 * space:
        stations.append((stem + forward) / 2)
    return np.array(stations)


def _waterlines(ship: Ship) -> Floats:
    keel, top = ship.hull.mesh.bounds[:, 2]
    step = round_step((top - keel) / 12)
    first = math.ceil(keel / step - 1e-6)
    levels = np.round(step * np.append(np.arange(first, top / step - 0.2), first + 0.5), 9)
    if ship.design_draft is None:
        return levels
    return np.append(levels[np.abs(levels - ship.design_draft) > 0.1 * step], ship.design_draft)


def _buttocks(ship: Ship) -> Floats:
    """A catamaran's are spaced to suit one hull, and include that hull's centre."""
    mesh = ship.hull.mesh
    loops = section_loops(mesh, 2, mesh.bounds[:, 2].mean())
    y = np.concatenate([part[:, 1] for loop in loops for part in to_port(loop)] or [np.zeros(1)])
    inner, side = y.min(), mesh.bounds[1, 1]
    step = round_step((side - inner) / 8)
    levels = np.round(step * np.arange(inner // step + 1, side / step - 0.1), 9)
    if inner == 0:
        return levels
    centre = round((inner + y.max()) / 2, 4)
    return np.append(levels[np.abs(levels - centre) > 0.1 * step], centre)


def round_step(least: float) -> float:
    """The first of 1, 2, 2.5 and 5, times a power of ten, that is not much below `least`."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(m * decade for m in (1, 2, 2.5, 5, 10) if m * decade >= 0.9 * least)

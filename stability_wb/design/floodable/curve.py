"""The floodable length along the ship, by either criterion."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from stability_wb.design.floodable.margin_line import MarginLine
from stability_wb.design.floodable.residual import ResidualStability
from stability_wb.design.floodable.strips import checked_permeability, permeabilities
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.cutting import cut_level
from stability_wb.model import checks
from stability_wb.model.basis import Topic
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.equilibrium import Status, find_equilibria
from stability_wb.solver.flooding import SINKS, UPENDS
from stability_wb.solver.load import Load, chosen_condition, reserve_of, unchecked_load

CRITERIA = ("margin-line", "igc")
MAX_STATIONS = 1001
_STATIONS = {"margin-line": 81, "igc": 21}


class FloodableStudy:
    """One ship, loading and criterion. It remembers the stations that it has solved.

    cause: why nothing at all may flood, if that is so. level: the loading is the design draught.
    damaged: the ship without the buoyancy of its superstructures.
    """

    def __init__(
        self, ship: Ship, condition: Condition | None, criterion: str, permeability: float | str
    ) -> None:
        ship.basis.require_plausible([Topic.DECK])
        self.ship, self.criterion, self.permeability = ship, criterion, permeability
        ship = self.damaged = ship.hull_alone
        self.level = condition is None
        self.condition = condition or _at_design_draft(ship)
        self.load = unchecked_load(ship, self.condition)
        self.aft, self.forward = ship.hull.mesh.bounds[:, 0].tolist()
        self._known: dict[float, tuple[float, str]] = {}
        self._method: MarginLine | ResidualStability
        self.cause, lcb, self.heel = _upright(ship, self.load)
        if self.cause:
            return
        if criterion == "igc":
            self._method = ResidualStability(ship, self.condition, self.load, permeability)
        else:
            shares = permeabilities(ship, permeability)
            self._method = MarginLine(ship, self.load.mass / ship.density, lcb, shares)
        self.cause = self._method.cause

    @property
    def stations(self) -> Floats:
        aft, forward = self.ship.ends if self.criterion == "igc" else (self.aft, self.forward)
        return np.linspace(aft, forward, _STATIONS[self.criterion])

    def damages(self, x: Floats) -> tuple[Floats, list[str]]:
        """The longest damage centred on each x, which may reach past an end; and what limits it."""
        if self.cause:
            return np.zeros(len(x)), [self.cause] * len(x)
        if len(new := np.array(list({*x.tolist()} - self._known.keys()))):
            most = 2 * np.maximum(new - self.aft, self.forward - new)
            lengths, words = self._method.lengths(new, most)
            for at, length, limit, word in zip(new.tolist(), lengths, most, words, strict=True):
                self._known[at] = length, word if length < limit else "whole hull"
        found = [self._known[at] for at in x.tolist()]
        return np.array([length for length, _ in found]), [word for _, word in found]

    def in_hull(self, x: Floats) -> Floats:
        """How much of that damage lies within the hull."""
        half = self.damages(x)[0] / 2
        return np.maximum(np.minimum(x + half, self.forward) - np.maximum(x - half, self.aft), 0)


@dataclass(frozen=True, eq=False)
class FloodableLength:
    """The floodable length along the ship.

    Attributes
    ----------
    x : ndarray
        The stations, in m.
    length : ndarray
        The floodable length centred on each, in m.
    governing : tuple of str
        What limits each.
    factor : float
        The factor of subdivision.
    study : FloodableStudy
        The ship and loading, which can be solved at further stations.
    permissible : ndarray
        `length` times `factor`, in m.
    criterion : str
        "margin-line" or "igc".
    """

    x: Floats
    length: Floats
    governing: tuple[str, ...]
    factor: float
    study: FloodableStudy = field(repr=False)

    @cached_property
    def permissible(self) -> Floats:
        return self.factor * self.length

    @property
    def criterion(self) -> str:
        return self.study.criterion

    def allowed(self, x: float | Iterable[float]) -> Floats:
        """The longest compartment that passes with its middle at each x, solved there.

        Towards an end of the hull it stays at the longest compartment that reaches that end.

        Parameters
        ----------
        x : float or iterable of float
            In m; they need not be stations of the curve.

        Returns
        -------
        ndarray
            A length in m for each x, with the factor of subdivision applied.

        Raises
        ------
        InputError
            If an x is not a finite number.
        NoSolutionError
            If the search for a length does not converge.
        """
        return self.factor * self.study.in_hull(checks.numbers(x, "Stations"))


def floodable_length(
    model: Hull | Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    *,
    condition: Condition | str | None = None,
    permeability: float | str = 1.0,
    criterion: str = "margin-line",
    stations: float | Iterable[float] | None = None,
    factor: float = 1.0,
    density: float | None = None,
) -> FloodableLength:
    """Find the longest length of hull, centred on each station, that may flood from side to side.

    Parameters
    ----------
    model : Hull or Ship
        The hull, or the ship with its particulars.
    mass : float, optional
        Displacement in t, with `cog`, in place of a condition.
    cog : sequence of float, optional
        The centre of gravity (x, y, z), in m.
    condition : Condition or str, optional
        The loading, or its name. With no loading, the margin line's curve is for the design draught
        on even keel.
    permeability : float or str
        From 0 to 1, or "compartments" for the mean by volume of the ship's own.
    criterion : str
        "margin-line", whose compartments end with the hull; or "igc", the residual stability of the
        IGC Code, whose damages may reach past it.
    factor : float
        The factor of subdivision, above 0 and at most 1.
    stations : float or iterable of float, optional
        Up to 1001 x, in m; by default 81 for the margin line and 21 for the IGC Code.
    density : float, optional
        Of the water, in t/m³; by default the ship's.

    Returns
    -------
    FloodableLength
        The lengths, and what limits each.

    Raises
    ------
    InputError
        If the loading or an option is not valid, or a station is off the ship.
    NoSolutionError
        If an equilibrium or the search does not converge.
    """
    ship = as_ship(model, density)
    criterion = checks.one_of(CRITERIA, criterion, "criterion")
    what = "The factor of subdivision"
    factor = checks.share(checks.positive(factor, what), what)
    given = None if stations is None else _checked_stations(ship, stations)
    unloaded = mass is None and cog is None and condition is None
    level = unloaded and criterion == "margin-line" and ship.design_draft is not None
    loading = None if level else chosen_condition(ship, mass, cog, condition)
    study = FloodableStudy(ship, loading, criterion, checked_permeability(ship, permeability))
    x = study.stations if given is None else given
    length, governing = study.damages(x)
    if criterion == "margin-line":
        room = 2 * np.maximum(np.minimum(x - study.aft, study.forward - x), 0)
        ends = np.where(x - study.aft < study.forward - x, "aft end", "forward end")
        governing = np.where(room < length, ends, governing).tolist()
        length = np.minimum(length, room)
    return FloodableLength(x, length, tuple(governing), factor, study)


def _checked_stations(ship: Ship, stations: float | Iterable[float]) -> Floats:
    x = checks.numbers(stations, "Stations")
    if len(x) > MAX_STATIONS:
        raise InputError(f"A floodable length curve is limited to {MAX_STATIONS} stations.")
    ends = *ship.hull.mesh.bounds[:, 0], *ship.ends
    slack = 1e-3 * ship.length
    if len(outside := x[(x < min(ends) - slack) | (x > max(ends) + slack)]):
        raise InputError(
            f"The station at x = {outside[0]:g} m is not on {ship.name}. "
            f"Give stations from {min(ends):.3f} to {max(ends):.3f} m."
        )
    return x


def _at_design_draft(ship: Ship) -> Condition:
    """With G at B, where it adds nothing to the trim that the classical method finds."""
    assert ship.design_draft is not None
    wet = cut_level(ship.hull.mesh, ship.design_draft)
    weight = Weight("Ship", wet.volume[0] * ship.density, tuple(wet.moment[0] / wet.volume[0]))
    return Condition(f"Design draught {ship.design_draft:g} m", (weight,), with_lightship=False)


def _upright(ship: Ship, load: Load) -> tuple[str, float, float]:
    """Why the intact ship is lost, if it is; the x of its B; and about how far it lists."""
    if reserve_of(ship, load) <= 0:
        return SINKS, np.nan, np.nan
    solved = find_equilibria(ship, [load], np.zeros(1), tolerance_factor=0.1)
    if solved.status[0] == Status.UPENDS:
        return UPENDS, np.nan, np.nan
    solved.require_converged(f"{ship.name} in condition '{load.name}'")
    wet, frame = solved.forces.buoyancy, frames_of(solved.heel, solved.pitch)[0]
    lcb = solved.centre[0] + wet.moment[0] @ frame[:, 0] / wet.volume[0]
    heel = np.degrees(np.arctan2(-solved.gz[0], solved.gm[0]))
    return "" if solved.gm[0] > 0 else "unstable", float(lcb), float(heel)

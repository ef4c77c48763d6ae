"""Proposes the fewest transverse bulkheads, and confirms them by flooding what they bound."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.design.floodable.curve import FloodableLength, floodable_length
from stability_wb.design.floodable.direct import DirectCheck, direct_checks
from stability_wb.design.floodable.placing import equal_holds, free_holds
from stability_wb.design.floodable.rebuilding import with_main_bulkheads
from stability_wb.design.floodable.subdivision import (
    checked_count,
    damage_length,
    limits_of,
    main_bulkheads,
    spans_of,
)
from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.model import checks
from stability_wb.model.compartment import PURPOSES, Bulkhead
from stability_wb.model.condition import Condition
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship

_PLACES = 400  # that a free bulkhead is tried at, and at most twice as many frames
_ROUNDS = 40
_TANKS_MOVED = "Nothing passes with the tanks as they are, so their bulkheads have moved too."


@dataclass(frozen=True, eq=False)
class BulkheadProposal:
    """The fewest transverse bulkheads that pass.

    Attributes
    ----------
    positions : tuple of float
        The x of the proposed bulkheads, in m.
    replaced : tuple of str
        The names of the bulkheads whose place they take.
    ship : Ship
        With the proposed bulkheads.
    direct : tuple of DirectCheck
        Each compartment, or pair if `count` is 2, flooded outright.
    rejected : tuple of DirectCheck
        What the direct calculation failed on the way.
    curve : FloodableLength
        That placed the bulkheads.
    count : int
        How many adjacent compartments may flood.
    shortest : float
        The least length of a hold, in m.
    notes, warnings : tuple of str
        Of the compartments that are kept, split or joined.
    confirmed : bool
        Whether all of `direct` pass.
    """

    positions: tuple[float, ...]
    replaced: tuple[str, ...]
    ship: Ship
    direct: tuple[DirectCheck, ...]
    rejected: tuple[DirectCheck, ...]
    curve: FloodableLength
    count: int
    shortest: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def confirmed(self) -> bool:
        return all(each.passes for each in self.direct)


def propose_bulkheads(
    ship: Hull | Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    *,
    condition: Condition | str | None = None,
    criterion: str = "margin-line",
    permeability: float | str = 1.0,
    factor: float = 1.0,
    count: int = 1,
    equal: bool = True,
    shortest: float | None = None,
    density: float | None = None,
    keep_tanks: bool = True,
) -> BulkheadProposal:
    """Propose the fewest holds between the fixed bulkheads, and confirm them by flooding each.

    Parameters
    ----------
    ship : Hull or Ship
        Its main transverse bulkheads are replaced, unless they are fixed.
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
    count : int
        How many adjacent compartments may flood, 1 or 2.
    equal : bool
        The holds between two fixed bulkheads are of one length, to the nearest frame.
    shortest : float, optional
        The least length of a new hold, in m; by default the rule's length of damage, since
        bulkheads closer than that do not count.
    density : float, optional
        Of the water, in t/m³; by default the ship's.
    keep_tanks : bool
        A bulkhead that bounds a tank stays too, unless nothing passes with it there.

    Returns
    -------
    BulkheadProposal
        The positions, and the ship with bulkheads there.

    Raises
    ------
    InputError
        If the loading or an option is not valid.
    NoSolutionError
        If no bulkheads pass.
    """
    count = checked_count(count)
    curve = floodable_length(
        ship,
        mass,
        cog,
        condition=condition,
        permeability=permeability,
        criterion=criterion,
        factor=factor,
        density=density,
    )
    ship, study = curve.study.ship, curve.study
    if study.cause:
        raise NoSolutionError(
            f"No bulkheads can save {ship.name} in condition '{study.load.name}', where nothing "
            f"may flood: {study.cause}. Change the loading."
        )
    if shortest is None:
        shortest = damage_length(ship.basis.length, curve.criterion)
    shortest = checks.positive(shortest, "The shortest hold")
    loose = [each for each in main_bulkheads(ship) if not each.fixed]
    of_tanks = _bounding_tanks(ship) if keep_tanks else set()
    if not (held := [each.name for each in loose if each.name in of_tanks]):
        return _proposal(curve, loose, count, equal, shortest)
    try:
        made = _proposal(curve, [b for b in loose if b.name not in held], count, equal, shortest)
    except NoSolutionError:
        made = _proposal(curve, loose, count, equal, shortest)
        return replace(made, warnings=(_TANKS_MOVED, *made.warnings))
    return replace(made, notes=(f"These bound tanks, and stay: {', '.join(held)}.", *made.notes))


def _bounding_tanks(ship: Ship) -> set[str]:
    """The bulkheads round the compartments that are meant for a liquid."""
    compartments = (room.compartment for room in ship.layout.rooms.values())
    tanks = (each for each in compartments if PURPOSES[each.purpose].density is not None)
    return {side.bulkhead for each in tanks for space in each.spaces for side in space.sides}


def _proposal(
    curve: FloodableLength, loose: Sequence[Bulkhead], count: int, equal: bool, shortest: float
) -> BulkheadProposal:
    ship, study = curve.study.ship, curve.study
    fixed = limits_of(ship, [each.position for each in main_bulkheads(ship) if each not in loose])
    frames, use = _frames(ship), _Use(curve)
    places = np.linspace(fixed[0], fixed[-1], _PLACES + 1) if frames is None else frames
    rejected: list[DirectCheck] = []
    for _ in range(_ROUNDS):
        if equal:
            limits = equal_holds(fixed, frames, use, count, shortest - 1e-9)
        else:
            limits = free_holds(fixed, places, use, count, shortest - 1e-9)
        if limits[-1] < fixed[-1]:
            raise _no_way(curve, fixed, limits[-1], count, shortest, rejected)
        afts, forwards = spans_of(limits, count)
        failing = forwards - afts > curve.allowed((afts + forwards) / 2) + 1e-9
        if not failing.any():
            direct = direct_checks(study, afts, forwards)
            if all(each.passes for each in direct):
                positions = tuple(np.setdiff1d(limits, fixed).tolist())
                made = with_main_bulkheads(ship, loose, positions)
                return BulkheadProposal(
                    positions=positions,
                    replaced=tuple(each.name for each in loose),
                    ship=made.ship,
                    direct=tuple(direct),
                    rejected=tuple(rejected),
                    curve=curve,
                    count=count,
                    shortest=shortest,
                    notes=made.notes,
                    warnings=made.warnings,
                )
            failing = np.array([not each.passes for each in direct])
            rejected += [each for each in direct if not each.passes]
        use.refused += zip(afts[failing], forwards[failing], strict=True)
    raise _no_way(curve, fixed, use.refused[-1][0], count, shortest, rejected)


class _Use:
    """The share of the permissible length that a span takes, with what has been refused."""

    def __init__(self, curve: FloodableLength) -> None:
        study = curve.study
        self._x = study.stations
        if curve.criterion != "igc":
            self._x = np.linspace(study.aft, study.forward, _PLACES + 1)
        self._allowed = np.maximum(curve.allowed(self._x), 1e-9)
        self.refused: list[tuple[float, float]] = []

    def __call__(self, aft: Floats, forward: Floats) -> Floats:
        shares = (forward - aft) / np.interp((aft + forward) / 2, self._x, self._allowed)
        for start, stop in self.refused:
            slack = 0.01 * (stop - start)  # or the next try would be all but the same
            shares[(aft <= start + slack) & (forward >= stop - slack)] = np.inf
        return shares * (1 - 1e-12)


def _frames(ship: Ship) -> Floats | None:
    if ship.frame_spacing is None:
        return None
    first, last = (ship.hull.mesh.bounds[:, 0] - ship.ends[0]) / ship.frame_spacing
    every = int((last - first) / (2 * _PLACES)) + 1
    return np.array([ship.frame_x(n) for n in range(int(first) - 1, int(last) + 2, every)])


def _no_way(
    curve: FloodableLength,
    fixed: Floats,
    reached: float,
    count: int,
    shortest: float,
    rejected: Sequence[DirectCheck],
) -> NoSolutionError:
    ahead = int(fixed.searchsorted(reached, "right"))
    aft, forward = fixed[ahead - 1 : ahead + 1]
    x = curve.study.stations
    near = x[np.abs(x - (aft + forward) / 2) <= (forward - aft + x[1] - x[0]) / 2]
    why = ""
    if len(near):
        allowed = curve.allowed(near)
        why = f" The permissible length is {allowed.min():.2f} m at x = "
        why += f"{near[allowed.argmin()]:.2f} m."
    if failed := [each for each in rejected if each.aft < forward and each.forward > aft]:
        why += f" Flooded directly, x = {failed[-1].aft:.2f} to {failed[-1].forward:.2f} m fails: "
        why += f"{failed[-1].governing}."
    what = "each compartment" if count == 1 else "each pair of compartments"
    return NoSolutionError(
        f"No bulkheads between x = {aft:.2f} and {forward:.2f} m of {curve.study.ship.name} let "
        f"{what} flood, with holds of at least {shortest:.2f} m.{why} Lighten the ship, lower G, "
        "free a fixed bulkhead, or allow shorter or unequal holds."
    )

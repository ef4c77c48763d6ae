"""The ship with its lightship's centre of gravity somewhere else."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import as_point
from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS, Solas
from stability_wb.rules.damage.summer_condition import summer_of
from stability_wb.rules.solas.loadings import MissingLoadingError, index_loadings


class Centre(NamedTuple):
    """A centre of gravity of the lightship.

    Attributes
    ----------
    lcg, kg : float
        Its x and z, in m.
    """

    lcg: float
    kg: float


def lightship_of(ship: Ship) -> tuple[float, Centre]:
    """Its mass and centre."""
    masses = np.array([each.mass for each in ship.lightship])
    if masses.sum() <= 0:
        raise InputError(f"{ship.name} has no lightship. Add its weights.")
    x, _, z = (masses @ np.array([each.cog for each in ship.lightship]) / masses.sum()).tolist()
    return float(masses.sum()), Centre(x, z)


def with_lightship_at(ship: Ship, lcg: float | None = None, kg: float | None = None) -> Ship:
    """Move the lightship's centre of gravity.

    All its weights move alike; their windage stays. The KGs typed for the damage rules follow.

    Parameters
    ----------
    ship : Ship
        It is not changed.
    lcg, kg : float, optional
        The new x and z, in m; by default as they are.

    Returns
    -------
    Ship
        With the lightship there.

    Raises
    ------
    InputError
        If the ship has no lightship, or a value is not finite.
    """
    mass, now = lightship_of(ship)
    forward = 0.0 if lcg is None else checks.finite(lcg, "The lightship's LCG") - now.lcg
    up = 0.0 if kg is None else checks.finite(kg, "The lightship's KG") - now.kg
    weights = [replace(w, cog=as_point(np.add(w.cog, (forward, 0, up)))) for w in ship.lightship]
    inputs = dict(ship.inputs)
    if "summer_kg" in inputs and (summer := summer_of(ship, ())):
        inputs["summer_kg"] += mass * up / summer.condition.weights[0].mass
    return replace(ship, lightship=tuple(weights), solas=_raised(ship, mass * up), inputs=inputs)


def _raised(ship: Ship, moment: float) -> Solas | None:
    solas = ship.solas
    if solas is None or all(getattr(solas, name).kg is None for name in DRAFTS):
        return solas
    try:
        loadings = index_loadings(ship)
    except MissingLoadingError:  # the index says so itself
        return solas
    typed: dict[str, Any] = {
        each.name: replace(given, kg=given.kg + moment / each.mass)
        for each in loadings
        if (given := getattr(solas, each.name)).kg is not None
    }
    return replace(solas, **typed)

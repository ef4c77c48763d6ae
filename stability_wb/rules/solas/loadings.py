"""The loadings at which the index is worked out: as typed, or from the loading conditions."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.cutting import Cuts, cut, tree_of
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.ship import Ship
from stability_wb.model.solas import IndexDraft, Solas
from stability_wb.rules.solas.editions import BY_YEAR
from stability_wb.solver.attitude import frames_of, pitch_of, trim_of
from stability_wb.solver.equilibrium import find_equilibria
from stability_wb.solver.load import load_of, with_cargo_tanks_slack
from stability_wb.solver.position import level_position


class MissingLoadingError(InputError):
    """Its text is what the index needs."""


@dataclass(frozen=True)
class Loading:
    """The intact ship at one of the index's draughts.

    Attributes
    ----------
    name : str
        "deepest", "partial" or "light".
    draft, trim : float
        The draught amidships and the trim by the stern, in m.
    mass : float
        Displacement in t.
    lcg, kg, gm : float
        In m.
    typed : bool
        Its KG is given in the settings, and not taken from the loading conditions.
    condition : Condition
        The same as a loading condition.
    """

    name: str
    draft: float
    trim: float
    mass: float
    lcg: float
    kg: float
    gm: float
    typed: bool

    @cached_property
    def condition(self) -> Condition:
        weight = Weight("Ship", self.mass, (self.lcg, 0.0, self.kg))
        return Condition(f"{self.name.title()} draught", (weight,), with_lightship=False)


class Service(NamedTuple):
    """A loading condition, upright.

    Attributes
    ----------
    name : str
        The condition's.
    mass : float
        Displacement in t.
    draft, trim, gm : float
        The draught amidships, the trim by the stern and the corrected GM, in m.
    """

    name: str
    mass: float
    draft: float
    trim: float
    gm: float


def in_service(ship: Ship) -> list[Service]:
    loads = [with_cargo_tanks_slack(load_of(ship, each), each) for each in ship.conditions]
    if not loads:
        return []
    solved = find_equilibria(
        ship, loads, np.zeros(len(loads)), np.arange(len(loads)), tolerance_factor=0.01
    )
    solved.require_converged(f"A loading condition of {ship.name}")
    up = frames_of(solved.heel, solved.pitch)[:, 2]
    drafts = (solved.level + up @ solved.centre - up[:, 0] * ship.midships) / up[:, 2]
    rows = np.column_stack([drafts, trim_of(solved.pitch, ship.length), solved.gm]).tolist()
    return [
        Service(load.name, load.mass, draft, trim, gm + load.gm_correction)
        for load, (draft, trim, gm) in zip(loads, rows, strict=True)
    ]


def index_loadings(
    ship: Ship, solas: Solas | None = None, service: list[Service] | None = None
) -> tuple[Loading, ...]:
    """A KG that is not typed gives the least GM of the conditions on either side of its draught,
    so that no condition lies below the limiting line that joins the three.
    """
    solas = solas or ship.solas or Solas()
    service = in_service(ship) if service is None else service
    deepest = solas.deepest.draft if solas.deepest.draft is not None else ship.design_draft
    if deepest is None:
        raise MissingLoadingError("the deepest draught, or the ship's design draught")
    light, light_trim = _light(ship, solas, service)
    if light > deepest:
        raise InputError(
            f"The light draught of {light:.3f} m is above the deepest, {deepest:.3f} m. "
            "Correct them in the SOLAS settings."
        )
    partial = light + 0.6 * (deepest - light)  # regulation 2
    places = {
        "deepest": (deepest, 0.0, [c.gm for c in service if c.draft >= partial]),
        "partial": (partial, 0.0, [c.gm for c in service]),
        "light": (light, light_trim, [c.gm for c in service if c.draft <= partial]),
    }
    loadings = []
    for name in BY_YEAR[solas.edition].weights:
        draft, trim, near = places[name]
        given = getattr(solas, name)
        gm = min(near or [c.gm for c in service], default=None)
        trim = trim if given.trim is None else given.trim
        loadings.append(_loading(ship, name, draft, trim, given.kg, gm))
    return tuple(loadings)


def at_trim(ship: Ship, loading: Loading, trim: float) -> Loading:
    """At the same draught, with its KG if that is typed and otherwise with its GM."""
    kg = loading.kg if loading.typed else None
    return _loading(ship, loading.name, loading.draft, trim, kg, loading.gm)


def with_loadings_typed(ship: Ship) -> Ship:
    """The ship with the index's draughts and KGs in its settings, so that it can do without the
    conditions that gave them.
    """
    if ship.solas is None:
        return ship
    typed: dict[str, Any] = {
        each.name: IndexDraft(None if each.name == "partial" else each.draft, each.kg, each.trim)
        for each in index_loadings(ship)
    }
    return replace(ship, solas=replace(ship.solas, **typed))


def _light(ship: Ship, solas: Solas, service: list[Service]) -> tuple[float, float]:
    """The draught and trim. The 1992 edition counts from the lightship, not from a service."""
    if solas.edition == "1992" and any(each.mass for each in ship.lightship):
        return level_position(ship, load_of(ship, Condition("Lightship"))).level, 0.0
    if solas.light.draft is not None:
        return solas.light.draft, 0.0
    if solas.edition == "1992" or not service:
        other = "a lightship" if solas.edition == "1992" else "a loading condition"
        raise MissingLoadingError(f"the light draught, or {other}")
    lightest = min(service, key=lambda each: each.draft)
    return lightest.draft, lightest.trim


def _wet(ship: Ship, draft: float, trim: float) -> tuple[np.ndarray, Cuts]:
    frames = frames_of(np.zeros(1), np.array([pitch_of(trim, ship.length)]))
    level = frames[:, 2] @ (ship.midships, 0, draft)
    return frames[0], cut(tree_of(ship.hull.mesh), frames, level, origin=np.zeros(3))


def _loading(
    ship: Ship, name: str, draft: float, trim: float, kg: float | None, gm: float | None
) -> Loading:
    keel, top = ship.hull.mesh.bounds[:, 2]
    frame, wet = _wet(ship, draft, trim)
    if not (keel < draft < top and wet.area[0] > 0):
        raise InputError(
            f"The {name} draught of {draft:g} m misses the hull, which spans z = {keel:.3f} to "
            f"{top:.3f} m. Correct it in the SOLAS settings."
        )
    volume, up = float(wet.volume[0]), frame[2]
    cob, bm = wet.moment[0] @ frame / volume, float(wet.inertias[1, 0]) / volume
    if kg is not None:
        bg = (kg - cob[2]) / up[2]
    elif gm is not None:
        bg = bm - gm
    else:
        raise MissingLoadingError(f"the KG at the {name} draught, or a loading condition")
    lcg, _, height = (cob + bg * up).tolist()
    mass = volume * ship.density
    return Loading(name, draft, trim, mass, lcg, kg=height, gm=float(bm - bg), typed=kg is not None)

"""The KGs at which the ship is not vulnerable by the second generation criteria, by draught."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from stability_wb.design.edge_search import find_edges
from stability_wb.design.limiting_kg import (
    LimitingCurve,
    lending_text,
    lent_conditions,
    level_load,
    max_kg,
    service_drafts,
)
from stability_wb.design.placed_conditions import placed_conditions
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.model.condition import Condition
from stability_wb.model.hull import Hull
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import checkpoint, watched_part
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.grounds import Grounds, grounds_of, withheld
from stability_wb.rules.loading_basis import other_readings
from stability_wb.rules.sets import GENERAL_AND_WEATHER
from stability_wb.rules.sgisc import parametric_roll
from stability_wb.rules.sgisc.assessment import MODES, SGISC, chosen_modes, settled
from stability_wb.rules.sgisc.choices import Resolution
from stability_wb.rules.sgisc.form import ImmersedHull
from stability_wb.rules.sgisc.limitations import sea_restrictions
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.rules.weather import restrictions
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.solver.loaded_ship import LoadedShip

MAX_DRAFTS = 50
_SCANNED = 24
_LEAST_GM = 0.002  # of the breadth
_ACCURACY = 2.5e-4  # of the breadth
# What was measured at one KG does not hold at another.
_MEASURED_ROLL = (
    "roll_period",
    "roll_damping_linear",
    "roll_damping_quadratic",
    "roll_damping_cubic",
)
Range = tuple[float, float]


@dataclass(frozen=True, eq=False)
class KGDomain:
    """The ranges of KG that are not vulnerable, by draught.

    KG is tried from the baseline to just under KM. It includes the rise for free surfaces, except
    for excessive acceleration, whose least KG is a solid one.

    Attributes
    ----------
    level : int
        The last level that was used.
    draft, km : ndarray
        The draughts, rising, and KM at each, in m.
    ranges : mapping of str to tuple
        For each mode and draught, every (least, greatest) KG in m that is not vulnerable, rising.
    is_code : LimitingCurve
        By the IS Code's general and weather criteria, at the same draughts.
    missing : tuple of str
        Why a mode lacks a level; KGs that only it could pass are left out.
    grounds : Grounds
        The rules, assumptions and warnings that the result rests on.
    exceptions : dict of str to str
        The ship's conditions that lie within the domain and are vulnerable, each with why.
    area : float
        Of the admissible domain, in m².
    """

    level: int
    draft: Floats
    km: Floats
    ranges: Mapping[str, tuple[tuple[Range, ...], ...]]
    is_code: LimitingCurve
    missing: tuple[str, ...]
    grounds: Grounds

    def limits(self, mode: str | None = None) -> Floats:
        """The least and the greatest KG of the widest range at each draught.

        Parameters
        ----------
        mode : str, optional
            A key of `ranges`. By default, of the KGs that pass every mode.

        Returns
        -------
        ndarray
            Shape (2, draughts), in m; NaN where no KG passes.

        Raises
        ------
        KeyError
            If the mode was not calculated.
        """
        ranges = (
            self.ranges[mode] if mode else map(_common, zip(*self.ranges.values(), strict=True))
        )
        none = (np.nan, np.nan)
        return np.transpose([max(each, key=lambda r: r[1] - r[0], default=none) for each in ranges])

    @cached_property
    def exceptions(self) -> dict[str, str]:
        """The ship's conditions whose corrected KG lies within the domain, and which are
        vulnerable all the same, each with why.
        """
        least, most = self.limits()
        reasons = {}
        for each in placed_conditions(self.is_code.ship)[0]:
            low, high = (np.interp(each.draft, self.draft, limit) for limit in (least, most))
            if not low <= each.kg <= high:
                continue
            with watched_part(0.99, each.name):
                found = settled(each.stability, self.level, list(self.ranges))
            if not found.passed and (failing := found.grounds.governing):
                solid = Measured("Its solid KG, {:.2f m}, is under the least.", each.solid_kg)
                reason = each.reason(failing, 0.0, found.grounds.where)
                reasons[each.name] = joined(reason, solid if each.solid_kg < low else "")
        return reasons

    @property
    def area(self) -> float:
        """Of the admissible domain, in m², by the trapezoidal rule."""
        width = np.nan_to_num(np.diff(self.limits(), axis=0)[0])
        return float(np.diff(self.draft) @ (width[1:] + width[:-1]) / 2)


def kg_domain(
    model: Hull | Ship,
    drafts: Iterable[float] | None = None,
    *,
    level: int = 2,
    modes: Iterable[str] | str | None = None,
    condition: Condition | str | None = None,
    density: float | None = None,
) -> KGDomain:
    """Find the KG limits on even keel, by the more permissive level of each failure mode.

    Surf-riding does not depend on KG, and is left out. Limits are found to 1/4000 of the breadth,
    from the side that passes.

    Parameters
    ----------
    model : Hull or Ship
        The hull, or the ship with its particulars.
    drafts : iterable of float, optional
        Up to 50, in m; by default eight over the range of service.
    level : int
        The last level of the second generation criteria to use, 1 or 2.
    modes : str or iterable of str, optional
        The failure modes; by default all.
    condition : Condition or str, optional
        Lends its deck cargo and windage. By default the limits cover all the conditions.
    density : float, optional
        Of the water, in t/m³; by default the ship's.

    Returns
    -------
    KGDomain
        The ranges of KG that pass, by mode and draught.

    Raises
    ------
    InputError
        If a draught, level, mode or condition is not valid, or surf-riding is the only mode.
    """
    ship = as_ship(model, density)
    keys = [key for key in chosen_modes(level, modes) if key != "surf_riding"]
    if not keys:
        raise InputError("Surf-riding does not depend on KG. Name another mode.")
    if drafts is None:
        every = service_drafts(ship)
        drafts = every[np.linspace(0, len(every) - 1, 8).round().astype(int)]
    table = hydrostatics(ship, np.unique(hydrostatics(ship, drafts).draft))
    if len(table.draft) > MAX_DRAFTS:
        raise InputError(f"The KG domain takes at most {MAX_DRAFTS} draughts. List fewer.")
    is_code = max_kg(ship, table.draft, rules=[GENERAL_AND_WEATHER], condition=condition)
    lent = [
        replace(each, inputs={k: v for k, v in each.inputs.items() if k not in _MEASURED_ROLL})
        for each in lent_conditions(ship, condition, table.draft)
    ]
    unknown = withheld(ship, [SGISC])
    ranges: dict[str, list[tuple[Range, ...]]] = {key: [] for key in keys}
    missing: dict[str, None] = dict.fromkeys(each.note for each in unknown)
    for row, km in enumerate(table.km.tolist()):
        with watched_part(row / len(table.km), f"draught {table.draft[row]:g} m"):
            base = max(km - ship.basis.size / 20, km / 2)
            stability = LoadedShip(ship, lent[row], level_load(ship, table, row, base))
            readings = stability, *(read for _, read in other_readings(stability, [SGISC]))
            forms = [ImmersedHull(each, Resolution()) for each in readings]
            scanned = km - np.geomspace(km, min(_LEAST_GM * ship.basis.size, km / 2), _SCANNED)
            for key in keys:
                passes = partial(_passing_on_all, forms, key, level, missing)
                accuracy = _ACCURACY * ship.basis.size
                ranges[key].append(() if unknown else passing_ranges(passes, scanned, accuracy))
    found = {key: tuple(each) for key, each in ranges.items()}
    limited = restrictions(ship) if "dead_ship" in keys else []
    limited += sea_restrictions(forms[0].scatter) if level == 2 else []
    assumptions = [lending_text(ship, condition)]
    grounds = grounds_of(ship, [SGISC], (), assumptions=assumptions, restrictions=limited)
    return KGDomain(level, table.draft, table.km, found, is_code, tuple(missing), grounds)


def _passing_on_all(
    forms: Sequence[ImmersedHull], key: str, level: int, missing: dict[str, None], kgs: Floats
) -> Booleans:
    return np.logical_and.reduce([passing_kgs(form, key, level, missing, kgs) for form in forms])


def passing_ranges(
    passes: Callable[[Floats], Booleans], scanned: Floats, accuracy: float
) -> tuple[Range, ...]:
    """Close in on every edge that the scan shows, from the passing side."""
    passed = passes(scanned)
    before = np.flatnonzero(passed[1:] != passed[:-1])
    good, bad = scanned[before + passed[before + 1]], scanned[before + passed[before]]
    good, _ = find_edges(lambda _, kgs: np.where(passes(kgs), np.inf, -np.inf), good, bad, accuracy)
    edges = np.concatenate([scanned[:1][passed[:1]], good, scanned[-1:][passed[-1:]]]).tolist()
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def passing_kgs(
    form: ImmersedHull, key: str, level: int, missing: dict[str, None], kgs: Floats
) -> Booleans:
    method, base = MODES[key], Vessel(form).kg
    vessels = [Vessel(form, kg - base) for kg in kgs.tolist()]

    def passes_at(number: int, vessel: Vessel) -> bool:
        checkpoint()
        result = (method.level1, method.level2)[number - 1](vessel)
        if result.verdict == Verdict.NOT_EVALUATED:
            missing[f"{method.title}, Level {number}: {result.criteria[-1].note}"] = None
        return result.passed

    passed = np.array([method.applies(each)[0] is False or passes_at(1, each) for each in vessels])
    if level == 2 and (vulnerable := [vessels[index] for index in np.flatnonzero(~passed)]):
        together = key == "parametric_roll" and vulnerable[0].speed is not None
        passed[~passed] = (
            parametric_roll.passes_level2(vulnerable)
            if together
            else [passes_at(2, v) for v in vulnerable]
        )
    return passed


def _common(of_modes: Sequence[Sequence[Range]]) -> list[Range]:
    common = [(-np.inf, np.inf)]
    for ranges in of_modes:
        overlaps = ((max(a, c), min(b, d)) for a, b in common for c, d in ranges)
        common = [(low, high) for low, high in overlaps if low <= high]
    return common

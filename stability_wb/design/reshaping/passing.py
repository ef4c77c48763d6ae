"""The least change of CVP, and the fall of KG beside it, at which a condition passes."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.design.edge_search import find_edge, signed_margin
from stability_wb.design.kg_domain import KGDomain, kg_domain, passing_kgs, passing_ranges
from stability_wb.design.reshaping.reshape import Reshaped, Reshaping, reshape
from stability_wb.design.reshaping.vertical import FoldError
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.model import checks
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, with_conditions
from stability_wb.progress import watched_part
from stability_wb.rules.check import Check, check, check_condition
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.grounds import Grounds, together
from stability_wb.rules.sets import RULE_SETS
from stability_wb.rules.sgisc.assessment import MODES, Vulnerability, chosen_modes, sgisc
from stability_wb.rules.sgisc.choices import Resolution
from stability_wb.rules.sgisc.form import ImmersedHull
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.solver.load import chosen_condition, unchecked_load
from stability_wb.solver.loaded_ship import LoadedShip

_STEPS = 4
_CVP_ACCURACY = 0.002
_KG_ACCURACY = 2.5e-4  # of the breadth
_DEEPEST_FALL = 0.1  # of the breadth


@dataclass(frozen=True, eq=False)
class Trial:
    """One hull that was tried.

    Attributes
    ----------
    reshaped : Reshaped
        The hull, and the ship on it.
    cvp : float
        Its vertical prismatic coefficient.
    kg, gm : float
        In m, as the loading carries over.
    failing : tuple of str
        The titles of the rules that it fails at that KG.
    fall : float or None
        The fall of KG from which it passes, in m; None if none was found.
    """

    reshaped: Reshaped
    cvp: float
    kg: float
    gm: float
    failing: tuple[str, ...]
    fall: float | None


@dataclass(frozen=True, eq=False)
class Remedy:
    """The least change of hull form, and the fall of KG beside it, at which a condition passes.

    Attributes
    ----------
    parent : Ship
        The ship as it was.
    condition : str
        The name of the condition.
    cvp : float
        The parent's vertical prismatic coefficient.
    greatest_fall : float
        The fall of KG that was allowed, in m.
    level : int
        The last level of the second generation criteria that was used.
    modes : tuple of str
        The failure modes that were judged.
    trials : tuple of Trial
        By rising CVP.
    chosen : Trial or None
        The nearest to the parent that passes. This and the next three are None if none does.
    ship : Ship or None
        On the chosen hull, with the condition's KG lowered.
    vulnerability : Vulnerability or None
        A fresh assessment of that ship.
    is_code : Check or None
        A fresh check of it by the IS Code.
    on_solid : bool
        Those two were made on the hull's B-rep.
    passed : bool
        Both pass.
    grounds : Grounds
        The rules, assumptions and warnings that the result rests on.
    """

    parent: Ship
    condition: str
    cvp: float
    greatest_fall: float
    level: int
    modes: tuple[str, ...]
    trials: tuple[Trial, ...]
    chosen: Trial | None = None
    ship: Ship | None = None
    vulnerability: Vulnerability | None = None
    is_code: Check | None = None
    on_solid: bool = False

    @property
    def passed(self) -> bool:
        return all(each is not None and each.passed for each in (self.vulnerability, self.is_code))

    @property
    def grounds(self) -> Grounds:
        rule = "IS Code and second generation criteria"
        alone = f"Only the condition '{self.condition}' is judged, and only intact."
        if self.vulnerability is None or self.is_code is None:
            return Grounds(rule, assumptions=(alone,))
        return together(rule, [self.is_code.grounds, self.vulnerability.grounds], alone)


def make_it_pass(
    ship: Ship,
    condition: Condition | str | None = None,
    *,
    cvp_change: float = 0.07,
    kg_fall: float | None = None,
    level: int = 2,
    modes: Iterable[str] | str | None = None,
    reshaping: Reshaping | None = None,
    solid: Callable[[Reshaped], Hull] | None = None,
) -> Remedy:
    """Search for the hull on which a condition meets the IS Code and is not vulnerable.

    The vertical prismatic coefficient CVP is varied, after J. Mar. Sci. Eng. 2021, 9, 1416. The
    least change is found to 0.002.

    Parameters
    ----------
    ship : Ship
        The parent.
    condition : Condition or str, optional
        The loading, or its name.
    cvp_change : float
        The most allowed, negative to lower CVP.
    kg_fall : float, optional
        The most by which KG may fall, in m; by default 3 % of it.
    level : int
        The last level of the second generation criteria to use, 1 or 2.
    modes : str or iterable of str, optional
        The failure modes; by default all.
    reshaping : Reshaping, optional
        Gives the draught, the law, protected zones and the rules for weights.
    solid : callable, optional
        Makes the `Hull` of a `Reshaped` from its B-rep, on which the result is then verified.

    Returns
    -------
    Remedy
        The trials, and the ship that passes if there is one.

    Raises
    ------
    InputError
        If the condition or an option is not valid, or there is no draught to reshape at.
    NoSolutionError
        If a shift or an equilibrium does not converge.
    """
    loading = chosen_condition(ship, None, None, condition)
    ship, keys = with_conditions(ship, [loading]), chosen_modes(level, modes)
    base = replace(reshaping or Reshaping(), cvp=None)
    start = reshape(ship, base)
    first = float(hydrostatics(start.hull, start.draft).cvp[0])
    last = first + checks.finite(cvp_change, "The change of CVP")
    last = _within_reach(ship, base, first, last)
    usual = 0.03 * unchecked_load(ship, loading).cog[2]
    allowed = checks.not_negative(usual if kg_fall is None else kg_fall, "The fall of KG")
    trials: dict[float, Trial] = {}

    def margin_at(cvp: float) -> float:
        with watched_part(min(len(trials) / (_STEPS + 5), 0.9), f"CVP {cvp:.3f}"):
            reshaped = start if cvp == first else reshape(ship, replace(base, cvp=cvp))
            trials[cvp] = _tried(reshaped, cvp, loading.name, keys, level, allowed)
        fall = trials[cvp].fall
        if not fall:  # no fall will do, or none is needed: neither tells how far off the edge is
            return signed_margin(fall is not None)
        return allowed - fall

    steps = list(dict.fromkeys(np.linspace(first, last, _STEPS + 1).tolist()))
    margins = [margin_at(cvp) for cvp in steps]
    chosen = None
    if passing := [step for step, margin in enumerate(margins) if margin >= 0]:
        good, bad = passing[0], max(passing[0] - 1, 0)
        ends = margins[good], margins[bad]
        # Each trial is a new hull, so one next to an end goes nearly the whole accuracy from it.
        cvp, _ = find_edge(margin_at, steps[good], steps[bad], _CVP_ACCURACY, ends, least_step=0.95)
        chosen = trials[cvp]
    remedy = Remedy(
        parent=ship,
        condition=loading.name,
        cvp=first,
        greatest_fall=allowed,
        level=level,
        modes=tuple(keys),
        trials=tuple(trials[cvp] for cvp in sorted(trials)),
    )
    if chosen is None:
        return remedy
    with watched_part(0.95, "verifying"):
        reshaped = chosen.reshaped.on(solid(chosen.reshaped)) if solid else chosen.reshaped
        final = lowered(reshaped.ship, loading.name, chosen.fall or 0.0)
        return replace(
            remedy,
            chosen=chosen,
            ship=final,
            vulnerability=sgisc(final, condition=loading.name, level=level, modes=modes),
            is_code=check(final, condition=loading.name, rules="is-code"),
            on_solid=solid is not None,
        )


def _within_reach(ship: Ship, base: Reshaping, first: float, last: float) -> float:
    """The CVP nearest to `last` that does not fold the hull."""
    while abs(last - first) > _CVP_ACCURACY / 10:
        try:
            reshape(ship, replace(base, cvp=last))
        except FoldError as error:
            reached = float(np.clip(last, *error.reachable)) - first
            last = first + min(reached, 0.98 * (last - first), key=abs)
        else:
            return last
    return first


def domains_of(remedy: Remedy) -> tuple[KGDomain, KGDomain] | None:
    """The KG domains of the parent and the chosen hull, over the same span of draughts below and
    above those at which they displace alike.
    """
    if remedy.chosen is None or remedy.ship is None or remedy.modes == ("surf_riding",):
        return None
    reshaped = remedy.chosen.reshaped
    found: list[KGDomain] = []
    offsets = reshaped.parent_draft * np.linspace(-0.25, 0.05, 4)
    for ship, draft in ((remedy.parent, reshaped.parent_draft), (remedy.ship, reshaped.draft)):
        with watched_part(len(found) / 2, "the KG domains"):
            domain = kg_domain(
                ship,
                draft + offsets,
                level=remedy.level,
                modes=remedy.modes,
                condition=remedy.condition,
            )
        found.append(domain)
    return found[0], found[1]


def lowered(ship: Ship, name: str, fall: float) -> Ship:
    """With KG lower by `fall` in a condition: by its own weights, or else by the lightship."""
    condition = ship.condition(name)
    own = sum(each.mass for each in condition.weights)
    moved = own
    if not own and condition.with_lightship:
        moved = sum(each.mass for each in ship.lightship)
    if not fall:
        return ship
    if not moved:
        raise InputError(f"Condition '{name}' has no weight to lower. Add the lightship to it.")
    drop = fall * unchecked_load(ship, condition).mass / moved

    def sunk(weights: Sequence[Weight]) -> tuple[Weight, ...]:
        return tuple(replace(each, cog=(*each.cog[:2], each.cog[2] - drop)) for each in weights)

    if not own:
        return replace(ship, lightship=sunk(ship.lightship))
    return with_conditions(ship, [replace(condition, weights=sunk(condition.weights))])


def _tried(
    reshaped: Reshaped, cvp: float, name: str, keys: Sequence[str], level: int, allowed: float
) -> Trial:
    ship = reshaped.ship
    form = ImmersedHull(LoadedShip(ship, ship.condition(name)), Resolution())
    vessel = Vessel(form)
    deepest = max(_DEEPEST_FALL * ship.basis.size, allowed)
    accuracy = _KG_ACCURACY * ship.basis.size
    scanned = np.unique([*deepest * np.linspace(0, 1, 9) ** 2, max(0.0, allowed - accuracy)])

    def meets(rule: str, falls: Floats) -> Booleans:
        if rule in MODES:
            return passing_kgs(form, rule, level, {}, vessel.kg - falls)
        raised = (Vessel(form, -fall).stability for fall in falls.tolist())
        return np.array(
            [check_condition(s, [RULE_SETS[rule]]).verdict == Verdict.PASS for s in raised]
        )

    def least_fall(rules: Sequence[str]) -> float | None:
        def passes(falls: Floats) -> Booleans:
            passed = np.ones(len(falls), bool)
            for rule in rules:
                if passed.any():
                    passed[np.flatnonzero(passed)] = meets(rule, falls[passed])
            return passed

        ranges = passing_ranges(passes, scanned, accuracy)
        return ranges[0][0] if ranges else None

    # Rolling is slow to simulate, so it joins the search only if it turns out to govern.
    quick = ["is-code", *(key for key in keys if key != "parametric_roll")]
    fall = least_fall(quick)
    failing = [rule for rule in quick if not meets(rule, np.zeros(1))[0]]
    if "parametric_roll" in keys:
        as_it_is, when_lowered = meets("parametric_roll", np.array([0, fall or 0.0]))
        if not as_it_is:
            failing.append("parametric_roll")
        if fall is not None and not when_lowered:
            fall = least_fall([*quick, "parametric_roll"])
    titles = tuple(MODES[rule].title if rule in MODES else "IS Code" for rule in failing)
    # One accuracy to spare, so that the hull's B-rep passes as its mesh does.
    if fall:
        fall = allowed if math.isclose(fall + accuracy, allowed) else fall + accuracy
    return Trial(reshaped, cvp, vessel.kg, vessel.gm, titles, fall)

"""Applies named sets of rules to loading conditions."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from stability_wb.errors import InputError
from stability_wb.model.basis import Topic
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.measured import joined
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import checkpoint
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.damage.check import damage_assumptions, damage_criteria
from stability_wb.rules.damage.matrix import case_named
from stability_wb.rules.grounds import Grounds, agreed, grounds_of, topics_of, withheld
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.loading_basis import loading_doubts, other_readings, windage_assumptions
from stability_wb.rules.sets import (
    Rule,
    RuleChoice,
    RuleSet,
    damage_sets,
    intact_instruments,
    rule_sets,
)
from stability_wb.rules.weather import restrictions
from stability_wb.solver.load import chosen_condition
from stability_wb.solver.loaded_ship import LoadedShip


@dataclass(frozen=True, eq=False)
class ConditionCheck:
    """The criteria of one condition, each at the side where it is worse.

    Attributes
    ----------
    condition : str
        Its name.
    criteria : tuple of Criterion
        The intact criteria, then those of damage.
    stability : LoadedShip
        The ship in this condition.
    verdict : Verdict
        The worst of the criteria.
    """

    condition: str
    criteria: tuple[Criterion, ...]
    stability: LoadedShip

    @property
    def verdict(self) -> Verdict:
        return overall(criterion.verdict for criterion in self.criteria)


@dataclass(frozen=True, eq=False)
class Check:
    """The verdict on one or more conditions.

    Attributes
    ----------
    sets : tuple of RuleSet
        The sets of rules that were applied.
    rules : tuple of str
        Their names.
    conditions : tuple of ConditionCheck
        The result of each condition.
    damage : Damage or None
        The one case that was judged, if only one.
    criteria : tuple of Criterion
        Those of all the conditions.
    verdict : Verdict
        The worst of the criteria.
    passed : bool
        True only if nothing failed and nothing was left unevaluated.
    grounds : Grounds
        What the verdict rests on.
    """

    sets: tuple[RuleSet, ...]
    conditions: tuple[ConditionCheck, ...]
    damage: Damage | None = None

    @property
    def rules(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.sets)

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return tuple(criterion for each in self.conditions for criterion in each.criteria)

    @property
    def verdict(self) -> Verdict:
        return overall(each.verdict for each in self.conditions)

    @property
    def passed(self) -> bool:
        """True only if nothing failed and nothing was left unevaluated."""
        return self.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE)

    @cached_property
    def grounds(self) -> Grounds:
        stabilities = [each.stability for each in self.conditions]
        ship = stabilities[0].ship
        several = len(stabilities) > 1
        intact = intact_instruments(self.sets, ship)
        damage = _damage_keys(self.sets)
        assumptions = [f"Only the damage '{self.damage.name}' is judged."] if self.damage else []
        for rule in damage:
            loads = [] if self.damage else [each.load for each in stabilities]
            assumptions += damage_assumptions(ship, rule, loads)
        is_windy = Topic.WINDAGE in topics_of(intact)
        if is_windy:
            assumptions += windage_assumptions(stabilities)
        titles = [each.title for each in self.sets]
        if "passenger" in intact and "passenger" not in self.rules:
            titles.append("crowding and turning, as a passenger ship")
        judged = [
            (each.condition if several else "", c)
            for each in self.conditions
            for c in each.criteria
        ]
        return grounds_of(
            ship,
            (*intact, *damage),
            judged,
            rule="; ".join(titles),
            assumptions=assumptions,
            restrictions=restrictions(ship) if is_windy and intact != ("pontoon",) else (),
            doubts=(doubt for each in stabilities for doubt in loading_doubts(each)),
        )


def check(
    model: Hull | Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    *,
    condition: Condition | str | None = None,
    rules: RuleChoice = None,
    damage: Damage | str | None = None,
    density: float | None = None,
) -> Check:
    """Judge one loading, or else every condition of the ship, by sets of rules.

    Parameters
    ----------
    model : Hull or Ship
        What is judged.
    mass : float, optional
        The displacement in t, given with `cog`.
    cog : sequence of float, optional
        The centre of gravity (x, y, z) in ship axes, in m.
    condition : Condition or str, optional
        A loading condition or its name, in place of `mass` and `cog`.
    rules : str, callable or iterable of them, optional
        Names of sets, or functions of a `Heeling`. By default the ship's own, or else the IS Code.
    damage : Damage or str, optional
        Judge this case alone, by the survival criteria of every set that has any.
    density : float, optional
        Of the water in t/m³, in place of the ship's.

    Returns
    -------
    Check
        The criteria of each condition, and the verdict.

    Raises
    ------
    InputError
        If the loading, a name or an input cannot be used, or a rule does not return criteria.
    NoSolutionError
        If the intact ship sinks, or founders by the head or stern when upright.
    """
    ship = as_ship(model, density)
    chosen = rule_sets(rules, ship) if damage is None else damage_sets(rules, ship)
    case = case_named(ship, damage, _damage_keys(chosen)) if isinstance(damage, str) else damage
    conditions = ship.conditions
    if not conditions or any(given is not None for given in (mass, cog, condition)):
        conditions = (chosen_condition(ship, mass, cog, condition),)
    results = []
    for index, each in enumerate(conditions):
        checkpoint(index / len(conditions), each.name)
        result = check_condition(LoadedShip(ship, each), chosen)
        damaged = [
            c for rule in _damage_keys(chosen) for c in damage_criteria(ship, each, rule, case)
        ]
        results.append(replace(result, criteria=(*result.criteria, *damaged)))
    return Check(chosen, tuple(results), case)


def _damage_keys(sets: Iterable[RuleSet]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.damage for each in sets if each.damage))


def check_condition(stability: LoadedShip, rules: Iterable[RuleSet]) -> ConditionCheck:
    """The intact criteria, and whatever withholds a pass under any of these rules."""
    ship = stability.ship
    stability = stability.by_the_code
    rules = tuple(rules)
    instruments = *intact_instruments(rules, ship), *_damage_keys(rules)
    unknown = withheld(ship, instruments, loading_doubts(stability))
    criteria = *intact_criteria(stability, rules), *unknown
    return ConditionCheck(stability.condition.name, criteria, stability)


def intact_criteria(stability: LoadedShip, rules: Sequence[RuleSet]) -> tuple[Criterion, ...]:
    """Each at its worse side, as every reading of the ship and of its windage agrees on it."""
    functions = list(dict.fromkeys(rule for each in rules for rule in each.intact))
    if not functions:
        return ()
    readings = other_readings(stability, intact_instruments(rules, stability.ship))
    others = [(question, _criteria(read, functions)) for question, read in readings]
    return agreed(_criteria(stability, functions), others)


def _criteria(stability: LoadedShip, rules: Sequence[Rule]) -> tuple[Criterion, ...]:
    starboard, port = Heeling(stability, 1), Heeling(stability, -1)
    criteria: dict[str, Criterion] = {}
    for rule in rules:
        for pair in _both_sides(rule, starboard, port):
            worse = _worse(*pair)
            earlier = criteria.get(worse.id)
            # Two sets may ask the same thing with different limits.
            if earlier is None or worse.severity < earlier.severity:
                criteria[worse.id] = worse
    return tuple(criteria.values())


def _both_sides(
    rule: Rule, starboard: Heeling, port: Heeling
) -> Iterable[tuple[Criterion, Criterion]]:
    """The rule's records in pairs. A user's rule may return anything, so they are checked."""
    first, second = (
        list(found) if isinstance(found, Iterable) else [found]
        for found in (rule(starboard), rule(port))
    )
    records = all(isinstance(each, Criterion) for each in first + second)
    if not records or [each.id for each in first] != [each.id for each in second]:
        raise InputError(
            f"The rule '{getattr(rule, '__name__', rule)}' must return a list of criteria, with "
            "the same ids for either side. Make each with a Requirement."
        )
    return zip(first, second, strict=True)


def _worse(starboard: Criterion, port: Criterion) -> Criterion:
    """The worse side's record, which says its side where the two really differ."""
    worse = min(starboard, port, key=lambda criterion: criterion.severity)
    if worse.verdict == starboard.verdict and math.isclose(
        starboard.severity[1], port.severity[1], rel_tol=1e-6, abs_tol=1e-6
    ):
        return starboard  # so that rounding does not choose the side of a symmetric ship
    difference = abs((starboard.margin or 0.0) - (port.margin or 0.0))
    if starboard.verdict == port.verdict and difference <= 0.005 * abs(worse.value or 0.0) + 1e-6:
        return worse
    side = "To starboard." if worse is starboard else "To port."
    return replace(worse, note=joined(side, worse.note))

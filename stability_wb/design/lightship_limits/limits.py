"""The limits of the lightship's centre of gravity, by each group of rules and by all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stability_wb.design.lightship_limits.demands import Demands, demands_of
from stability_wb.design.lightship_limits.judges import CaseCriterion, Judge, judges_of, worst_first
from stability_wb.design.lightship_limits.moving import Centre, lightship_of
from stability_wb.design.lightship_limits.region import (
    admissible_point,
    best_trimmed,
    for_kg,
    opposed,
    outline,
)
from stability_wb.design.lightship_limits.search import AFT, FORWARD, UP, CentreLimit, Search, Steps
from stability_wb.errors import InputError
from stability_wb.model.basis import Topic
from stability_wb.model.ship import Ship, as_ship
from stability_wb.rules.criterion import Verdict, overall
from stability_wb.rules.grounds import Grounds, grounds_of, topics_of
from stability_wb.rules.instruments import INSTRUMENTS
from stability_wb.rules.sets import RuleChoice, intact_instruments
from stability_wb.rules.weather import restrictions
from stability_wb.solver.load import load_of

STATIONS, MAX_STATIONS = 3, 25
_INTACT_STATIONS = 5
_DAMAGE_COST = 10


@dataclass(frozen=True)
class Limits:
    """The limits of the lightship's centre of gravity by one group of rules.

    Attributes
    ----------
    worst : CaseCriterion or None
        The worst criterion of the actual lightship.
    inside : Centre or None
        A lightship that passes: the actual one, if that does.
    kg, aft, forward : CentreLimit or None
        The limits up, aft and forward from `inside`.
    obstacles : tuple of CaseCriterion
        Why there is no `inside`, and so no limit.
    outline : tuple of Centre
        Points round the region, each of which passes.
    verdict : Verdict
        On the actual lightship.
    evaluated : bool
        False if an input lacks.
    """

    worst: CaseCriterion | None
    inside: Centre | None = None
    kg: CentreLimit | None = None
    aft: CentreLimit | None = None
    forward: CentreLimit | None = None
    obstacles: tuple[CaseCriterion, ...] = ()
    outline: tuple[Centre, ...] = ()

    @property
    def verdict(self) -> Verdict:
        """On the actual lightship."""
        return overall([self.worst.criterion.verdict] if self.worst else [])

    @property
    def evaluated(self) -> bool:
        return not any(_is_unknown(each) for each in self.obstacles)


@dataclass(frozen=True, eq=False)
class LightshipLimits:
    """The limits of the lightship's centre of gravity, by each group of rules and by all.

    Attributes
    ----------
    ship : Ship
        The ship that was judged.
    mass : float
        Of the lightship, in t.
    actual : Centre
        Its LCG and KG, in m.
    demands : Demands
        The rules of each group.
    step : float
        In m. Limits are rounded to it, towards the safe side.
    groups : mapping of str to Limits
        By "trim", "intact" and, if asked for, "damage".
    undamaged, together : Limits
        By the first two groups, and by all.
    verdict : Verdict
        On the actual lightship, by all.
    passed : bool
        Whether that is a pass.
    grounds : Grounds
        The rules, assumptions and warnings that the result rests on.
    """

    ship: Ship
    mass: float
    actual: Centre
    demands: Demands
    step: float
    groups: Mapping[str, Limits]
    undamaged: Limits
    together: Limits

    @property
    def verdict(self) -> Verdict:
        return self.together.verdict

    @property
    def passed(self) -> bool:
        return self.verdict == Verdict.PASS

    @cached_property
    def grounds(self) -> Grounds:
        ship, demands, worst = self.ship, self.demands, self.together.worst
        intact = intact_instruments((*demands.trim[1:], *demands.intact), ship)
        damage = demands.damage if "damage" in self.groups else ()
        titles = [each.title for each in (*demands.trim, *demands.intact)]
        titles += [INSTRUMENTS[key].title for key in damage]
        found = [(worst.case.condition, worst.criterion)] if worst else []
        return grounds_of(
            ship,
            (*intact, *damage),
            found,
            rule="; ".join(titles),
            assumptions=[] if "damage" in self.groups else ["Damage is not judged."],
            restrictions=restrictions(ship) if Topic.WINDAGE in topics_of(intact) else (),
        )


def lightship_limits(
    ship: Ship, *, rules: RuleChoice = None, damage: bool = True, stations: int = STATIONS
) -> LightshipLimits:
    """Find the greatest lightship KG, and the range of its LCG, for which every condition passes.

    After Brodogradnja 71(3), 2020, doi:10.21278/brod71304.

    Parameters
    ----------
    ship : Ship
        With a lightship, and conditions that include it.
    rules : str, callable or iterable of them, optional
        In place of the ship's own; those of its `ship_type` are added.
    damage : bool
        Also apply the damage rules, which take nearly all the time.
    stations : int
        At how many LCGs the top of the region is found, from 2 to 25; or 0 for no outline.

    Returns
    -------
    LightshipLimits
        The limits by each group of rules and by all.

    Raises
    ------
    InputError
        If no condition includes a lightship, or the rules or stations are not valid.
    NoSolutionError
        If a condition sinks.
    """
    ship = as_ship(ship)
    mass, actual = lightship_of(ship)
    _require_usable(ship, stations)
    demands = demands_of(ship, rules)
    intact_stations = max(stations, _INTACT_STATIONS) if stations else 0
    # Searches, of which those under damage take nearly all the time.
    cheap, dear = 9, 7
    if stations:
        cheap += intact_stations + 2
        dear += stations + 2
    steps = Steps(cheap + _DAMAGE_COST * dear if damage else cheap)
    finder = _Finder(Search(ship, actual), actual, judges_of(ship, demands, damage), steps)
    finder.find_trim()
    finder.find_group("intact")
    undamaged = together = finder.joint(["trim", "intact"], intact_stations)
    if damage:
        steps.cost = _DAMAGE_COST
        finder.find_group("damage")
        together = finder.joint(list(finder.groups), stations)
    step = finder.search.step
    return LightshipLimits(ship, mass, actual, demands, step, finder.groups, undamaged, together)


def _require_usable(ship: Ship, stations: int) -> None:
    if stations not in (0, *range(2, MAX_STATIONS + 1)):
        raise InputError(f"The stations must be 0, or a whole number from 2 to {MAX_STATIONS}.")
    if not any(each.with_lightship for each in ship.conditions):
        raise InputError(f"No loading condition of {ship.name} includes the lightship. Add one.")
    for condition in ship.conditions:
        load_of(ship, condition)  # refuses one that sinks


def _is_unknown(finding: CaseCriterion) -> bool:
    criterion = finding.criterion
    return criterion.verdict == Verdict.NOT_EVALUATED and not criterion.unsettled


class _Finder:
    def __init__(
        self, search: Search, actual: Centre, judges: Mapping[str, Judge], steps: Steps
    ) -> None:
        self.search, self.actual, self.judges, self.steps = search, actual, judges, steps
        self.groups: dict[str, Limits] = {}

    def find_trim(self) -> None:
        judge = self.judges["trim"]
        found = self._at_actual(judge)
        worst, inside = found[0], self.actual
        if not worst.met and not any(map(_is_unknown, found)):
            inside, found = best_trimmed(self.search, judge, self.actual)
        if obstacles := opposed(found):
            self.groups["trim"] = Limits(worst, obstacles=tuple(obstacles))
            return
        aft, forward = (self.search.limit_from([judge], inside, way) for way in (AFT, FORWARD))
        self.groups["trim"] = Limits(worst, inside, None, aft, forward)

    def find_group(self, name: str) -> None:
        judge = self.judges[name]
        found = self._at_actual(judge)
        worst = found[0] if found else None
        if unknown := opposed(filter(_is_unknown, found)):
            self.groups[name] = Limits(worst, obstacles=tuple(unknown))
        else:
            self.groups[name] = self._limits([judge], worst, [self.actual.lcg, *self._trimmed()])

    def joint(self, names: Sequence[str], stations: int) -> Limits:
        groups = [self.groups[name] for name in names]
        worst = worst_first(each.worst for each in groups if each.worst)[0]
        if obstacles := tuple(each for group in groups for each in group.obstacles):
            return Limits(worst, obstacles=obstacles)
        lcgs = self._trimmed()
        if groups[0].verdict == Verdict.PASS:
            lcgs.insert(0, self.actual.lcg)
        return self._limits([self.judges[name] for name in names], worst, lcgs, stations)

    def _at_actual(self, judge: Judge) -> list[CaseCriterion]:
        with self.steps.next("the actual lightship"):
            found = judge.every(self.actual, whole=True)
        if not judge.missing:
            judge.follow_worst(found, 3)
        return found

    def _trimmed(self) -> list[float]:
        """LCGs across the range that trim allows, its middle first."""
        trim = self.groups["trim"]
        if trim.aft is None or trim.forward is None:
            return []
        ends = trim.aft.centre.lcg, trim.forward.centre.lcg
        return np.interp((0.5, 0.05, 0.95), (0, 1), ends).round(self.search.digits).tolist()

    def _limits(
        self, judges: list[Judge], worst: CaseCriterion | None, lcgs: list[float], stations: int = 0
    ) -> Limits:
        search = self.search
        with self.steps.aside("an admissible lightship"):
            inside, obstacles = admissible_point(search, judges, lcgs, self.actual.kg)
        if inside is None:
            return Limits(worst, obstacles=tuple(obstacles))
        limits = []
        for way, title in ((UP, "greatest KG"), (AFT, "aftmost LCG"), (FORWARD, "foremost LCG")):
            ordered = for_kg(judges) if way == UP and len(judges) > 1 else judges
            with self.steps.next(title):
                limits.append(search.limit_from(ordered, inside, way))
        kg, aft, forward = limits
        points: tuple[Centre, ...] = ()
        if stations:
            points = outline(search, judges, inside, (kg, aft, forward), stations, self.steps)
        return Limits(worst, inside, kg, aft, forward, outline=points)

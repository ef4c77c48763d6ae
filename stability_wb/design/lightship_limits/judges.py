"""Judges of a trial lightship. Each remembers its results, and which of its cases govern."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from stability_wb.design.lightship_limits.covering import with_conditions_covered
from stability_wb.design.lightship_limits.demands import INDEX, Demands
from stability_wb.design.lightship_limits.moving import Centre, with_lightship_at
from stability_wb.errors import NoSolutionError
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.rules.check import check_condition
from stability_wb.rules.criterion import Criterion, Requirement, Verdict
from stability_wb.rules.damage.check import cases_of, check_cases, is_exempt, unjudged
from stability_wb.rules.damage.summer_condition import SUMMER, summer_of
from stability_wb.rules.grounds import withheld
from stability_wb.rules.sets import RuleSet
from stability_wb.rules.solas.index import subdivision_index
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.store import remembered

_EQUILIBRIUM = Requirement("lightship/equilibrium", "", "Has an equilibrium", "")
_DAMAGE = Requirement("lightship/damage", "", "Damage stability", "")
_FOLLOWED = 4  # cases that a search starts with


class Case(NamedTuple):
    """A condition, with a damage and its rule if there is one. The index has no condition."""

    condition: str = ""
    rule: str = ""
    damage: str = ""


class CaseCriterion(NamedTuple):
    """A criterion as judged in one case.

    Attributes
    ----------
    case : Case
        The condition, and any damage.
    criterion : Criterion
        Its value, limit and verdict.
    met : bool
        It passes, or does not apply.
    """

    case: Case
    criterion: Criterion

    @property
    def met(self) -> bool:
        return self.criterion.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE)


def worst_first(findings: Iterable[CaseCriterion]) -> list[CaseCriterion]:
    return sorted(findings, key=lambda each: each.criterion.severity)


def all_met(findings: Iterable[CaseCriterion]) -> bool:
    return all(each.met for each in findings)


# The criteria of each of some cases, which share their condition and rule.
Work = Callable[[Ship, Sequence[Case]], Sequence[Sequence[Criterion]]]


class Judge:
    """missing: what keeps every lightship from passing.

    may_fail_between: two LCGs that pass, as the index does where a trim is added.
    """

    def __init__(
        self,
        ship_at: Callable[[Centre], Ship],
        cases: Iterable[Case],
        work: Work,
        missing: Iterable[Criterion] = (),
        may_fail_between: bool = False,
    ) -> None:
        self._ship_at, self._work = ship_at, work
        self.may_fail_between = may_fail_between
        self._batches = _batches(cases)
        self._known: dict[tuple[Centre, Case], list[CaseCriterion]] = {}
        self._governing: list[Case] = []
        self.missing = [CaseCriterion(Case(), each) for each in missing]

    @property
    def governing_cases(self) -> list[Case]:
        """The cases that have lately been the worst."""
        return self._governing[:_FOLLOWED]

    def follow_worst(self, findings: Iterable[CaseCriterion], count: int) -> list[Case]:
        worst = list(dict.fromkeys(each.case for each in worst_first(findings)))[:count]
        self._governing = list(dict.fromkeys(worst + self._governing))
        return worst

    def knows(self, centre: Centre, cases: Iterable[Case]) -> bool:
        return all((centre, case) in self._known for case in cases)

    def some(self, centre: Centre, cases: Sequence[Case]) -> list[CaseCriterion]:
        for batch in _batches(case for case in cases if (centre, case) not in self._known):
            checkpoint()
            for case, criteria in zip(batch, self._solved(centre, batch), strict=True):
                self._known[centre, case] = [CaseCriterion(case, each) for each in criteria]
        return [each for case in cases for each in self._known[centre, case]]

    def every(self, centre: Centre, whole: bool = False) -> list[CaseCriterion]:
        """The full check, worst first. Unless `whole`, it ends with a condition that fails."""
        by_batch: list[list[CaseCriterion]] = []
        for batch in self._batches:
            by_batch.append(worst_first(self.some(centre, batch)))
            if not whole and not all_met(by_batch[-1]):
                break
        # The next check begins where this one came closest to failing.
        order = sorted(
            range(len(by_batch)), key=lambda n: [f.criterion.severity for f in by_batch[n][:1]]
        )
        self._batches[: len(order)] = [self._batches[n] for n in order]
        return worst_first([*self.missing, *(each for found in by_batch for each in found)])

    def _solved(self, centre: Centre, cases: Sequence[Case]) -> Sequence[Sequence[Criterion]]:
        try:
            return self._work(self._ship_at(centre), cases)
        except NoSolutionError as error:
            if len(cases) == 1:
                return [[_EQUILIBRIUM.failed(None, str(error))]]
        return [self._solved(centre, [case])[0] for case in cases]


def _batches(cases: Iterable[Case]) -> list[list[Case]]:
    return [list(same) for _, same in groupby(sorted(cases), key=lambda case: case[:2])]


def judges_of(ship: Ship, demands: Demands, damage: bool) -> dict[str, Judge]:
    """Of the trim, the intact ship and, if asked, the damaged one: the cheapest first."""
    conditions = {each.name: each for each in ship.conditions}

    @remembered(8)
    def ship_at(centre: Centre) -> Ship:
        return with_lightship_at(ship, *centre)

    def intact(
        rules: Sequence[RuleSet], moved: Ship, cases: Sequence[Case]
    ) -> list[Sequence[Criterion]]:
        stability = LoadedShip(moved, conditions[cases[0].condition])
        return [check_condition(stability, rules).criteria]

    judges = {
        name: Judge(ship_at, map(Case, conditions), partial(intact, rules))
        for name, rules in (("trim", demands.trim), ("intact", demands.intact))
    }
    if damage:
        judges["damage"] = _damage_judge(ship, ship_at, conditions, demands.damage)
    return judges


def _damage_judge(
    ship: Ship,
    ship_at: Callable[[Centre], Ship],
    conditions: dict[str, Condition],
    rules: Sequence[str],
) -> Judge:
    missing = [] if rules else [_DAMAGE.not_evaluated("the ship_type, or rules that cover damage")]
    cases = [Case(rule=INDEX)] if INDEX in rules else []
    damages: dict[tuple[str, str], Damage] = {}
    for rule in (each for each in rules if each != INDEX):
        judged = [name for name, each in conditions.items() if not is_exempt(ship, each, rule)]
        if not judged:
            missing.append(_DAMAGE.not_evaluated("a condition with cargo"))
        missing += unjudged(ship, rule) + withheld(ship, [rule])
        for each in () if missing else cases_of(ship, rule):
            damages[rule, each.name] = each
            cases += [Case(name, rule, each.name) for name in judged]
            if rule == "icll-27":
                cases.append(Case(SUMMER, rule, each.name))

    def work(moved: Ship, some: Sequence[Case]) -> list[Sequence[Criterion]]:
        condition, rule, _ = some[0]
        if rule == INDEX:
            return [subdivision_index(with_conditions_covered(moved)).criteria]
        chosen = [damages[rule, case.damage] for case in some]
        summer = summer_of(moved, ()) if condition == SUMMER else None
        loading = summer.condition if summer else conditions[condition]
        return [each.criteria for each in check_cases(moved, loading, chosen, rule)]

    return Judge(ship_at, [] if missing else cases, work, missing, INDEX in rules)

"""Every condition against every damage case."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from stability_wb.errors import InputError
from stability_wb.model import checks
from stability_wb.model.basis import Doubt
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.damage.check import (
    CaseCheck,
    cases_of,
    check_cases,
    damage_assumptions,
    is_exempt,
    summer_conditions,
    unjudged,
)
from stability_wb.rules.damage.survival import (
    SURVIVAL,
    UNCHOSEN,
    public_name,
    requirement,
    requirement_ids,
)
from stability_wb.rules.grounds import Grounds, grounds_of, withheld
from stability_wb.rules.sets import RuleChoice, damage_rules
from stability_wb.solver.load import load_of


@dataclass(frozen=True, eq=False)
class DamageMatrix:
    """Loading conditions by damage cases.

    Attributes
    ----------
    ship : Ship
        The ship that is judged.
    judged_by : tuple of str
        The damage rules, or "unchosen" if the ship has none.
    conditions : tuple of str
        The names of those that are judged.
    cases : tuple of Damage
        The damage cases.
    cells : mapping of (str, str) to CaseCheck
        By the names of condition and case, with the criteria of every rule that asks for that pair.
    exempt : tuple of str
        The conditions that all the rules leave out.
    unjudged : tuple of Criterion
        Why there can be no pass, whatever the cells say.
    pending : int
        How many cells have not been worked out yet.
    assumptions : tuple of str
        What was assumed for want of an input.
    doubts : tuple of Doubt
        About the conditions' KG.
    rules : tuple of str
        The names of the rules whose criteria judged it.
    rule : str
        Of those, the one that governs.
    is_rule_chosen : bool
        Whether the ship or the caller named a damage rule.
    verdict : Verdict
        Over all the criteria.
    passed : bool
        Whether the verdict is a pass, or no rule applies.
    grounds : Grounds
        What the verdict rests on.
    """

    ship: Ship = field(repr=False)
    judged_by: tuple[str, ...]
    conditions: tuple[str, ...]
    cases: tuple[Damage, ...]
    cells: Mapping[tuple[str, str], CaseCheck]
    exempt: tuple[str, ...] = ()
    unjudged: tuple[Criterion, ...] = ()
    pending: int = 0
    assumptions: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the rules whose criteria judged it."""
        return tuple(map(public_name, self.judged_by))

    @property
    def rule(self) -> str:
        """Of several, the one that governs."""
        governing = self.grounds.governing
        for rule in self.judged_by:
            if governing and governing.id in requirement_ids(rule):
                return public_name(rule)
        return self.rules[0]

    @property
    def is_rule_chosen(self) -> bool:
        return UNCHOSEN not in self.judged_by

    @property
    def verdict(self) -> Verdict:
        verdicts = [cell.verdict for cell in self.cells.values()]
        if self.pending or self.unjudged:
            verdicts.append(Verdict.NOT_EVALUATED)
        if self.exempt:
            verdicts.append(Verdict.NOT_APPLICABLE)
        return overall(verdicts)

    @property
    def passed(self) -> bool:
        return self.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE)

    @cached_property
    def grounds(self) -> Grounds:
        found = [(f"{name}; {case}", cell.worst) for (name, case), cell in self.cells.items()]
        found += [("", each) for each in self.unjudged]
        return grounds_of(
            self.ship, self.judged_by, found, assumptions=self.assumptions, doubts=self.doubts
        )


def damage_matrix(
    ship: Ship,
    *,
    rules: RuleChoice = None,
    conditions: Iterable[Condition | str] | None = None,
    damages: Iterable[Damage | str] | None = None,
    stages: int | None = None,
) -> DamageMatrix:
    """Judge loading conditions against damage cases, by lost buoyancy at free trim.

    Parameters
    ----------
    ship : Ship
        The subdivided ship.
    rules : str or iterable of str, optional
        One or more that cover damage, of which all are judged; by default the ship's own. If it has
        none, the criteria are those of MARPOL I/28.3, and no space or condition is exempt.
    conditions : iterable of Condition or str, optional
        Conditions or their names; by default all the ship's.
    damages : iterable of Damage or str, optional
        Damages or their names; by default the ship's own, with all those of the rules.
    stages : int, optional
        Intermediate stages of flooding, up to 20; by default five for the tankers' rules.

    Returns
    -------
    DamageMatrix
        A cell for each pair. A ship that is lost in a case fails it.

    Raises
    ------
    InputError
        If the ship has no condition or no compartments, or a name is unknown.
    NoSolutionError
        If the intact ship sinks, or the solver does not converge.
    """
    return partial_matrix(ship, damage_rules(rules, ship), conditions, damages, stages)


def partial_matrix(
    ship: Ship,
    rules: Sequence[str],
    conditions: Iterable[Condition | str] | None = None,
    damages: Iterable[Damage | str] | None = None,
    stages: int | None = None,
    only_condition: str | None = None,
    only_touching: Collection[str] = (),
) -> DamageMatrix:
    """As `damage_matrix`, but worked out only for one condition and the cases of some rooms."""
    loadings = [
        c if isinstance(c, Condition) else ship.condition(c) for c in conditions or ship.conditions
    ]
    if not loadings:
        raise InputError(f"{ship.name} has no loading condition. Add one.")
    loads = [load_of(ship, each) for each in loadings]
    doubts = [doubt for load in loads for doubt in ship.basis.kg_doubts(load.name, load.cog[2])]
    missing = withheld(ship, rules, doubts)
    own = None if damages is None else tuple(_as_damage(ship, each, rules) for each in damages)
    work: list[tuple[str, Condition, tuple[Damage, ...]]] = []
    assumptions = [] if own is None else ["Only the damages that are named are judged."]
    for rule in rules:
        cases = cases_of(ship, rule) if own is None else own
        if not cases:
            raise InputError(f"{ship.name} has no compartments to damage. Add bulkheads.")
        judged = loadings
        if own is None:
            judged = [each for each in loadings if not is_exempt(ship, each, rule)]
            judged += summer_conditions(ship, rule, loads)
            missing += unjudged(ship, rule)
        if stages == 0 and SURVIVAL[rule].stages:
            missing.append(requirement(rule, "stages").not_evaluated("stages above 0"))
        elif stages is not None and stages < SURVIVAL[rule].stages:
            assumptions.append(f"{stages} intermediate stages are judged, where five are usual.")
        assumptions += damage_assumptions(ship, rule, loads if own is None else ())
        work += [(rule, condition, cases) for condition in judged]
    cells: dict[tuple[str, str], CaseCheck] = {}
    for index, (rule, condition, cases) in enumerate(work):
        checkpoint(index / len(work), condition.name)
        if only_condition in (None, condition.name):
            wanted = _touching(ship, cases, only_touching)
            for result in check_cases(ship, condition, wanted, rule, stages):
                key = condition.name, result.flooding.damage.name
                cells[key] = _together(cells[key], result) if key in cells else result
    names = tuple(dict.fromkeys(condition.name for _, condition, _ in work))
    pairs = {(condition.name, case.name) for _, condition, cases in work for case in cases}
    every = {case.name: case for _, _, cases in work for case in cases}
    return DamageMatrix(
        ship,
        judged_by=tuple(rules),
        conditions=names,
        cases=tuple(every.values()) or own or cases_of(ship, rules[0]),
        cells=cells,
        exempt=tuple(each.name for each in loadings if each.name not in names),
        unjudged=tuple(missing),
        pending=len(pairs) - len(cells),
        assumptions=tuple(assumptions),
        doubts=tuple(doubts),
    )


def _touching(ship: Ship, cases: Sequence[Damage], rooms: Collection[str]) -> Sequence[Damage]:
    if not rooms:
        return cases
    return [c for c in cases if any(room.name in rooms for room in c.breached(ship.layout))]


def _together(first: CaseCheck, second: CaseCheck) -> CaseCheck:
    """Under two rules. The flooding, which may differ in permeability, is that of the worse."""
    worse, better = sorted((first, second), key=lambda each: each.worst.severity)
    return CaseCheck(worse.flooding, worse.criteria + better.criteria)


def _as_damage(ship: Ship, damage: Damage | str, rules: Sequence[str]) -> Damage:
    return damage if isinstance(damage, Damage) else case_named(ship, damage, rules)


def case_named(ship: Ship, name: str, rules: Sequence[str]) -> Damage:
    """One of the ship's own damages, or of the rules'."""
    own = {each.name.casefold() for each in ship.damages}
    if name.strip().casefold() in own or ":" not in name:
        return ship.damage(name)
    cases = {each.name: each for rule in rules for each in cases_of(ship, rule)}
    return checks.named(cases, name, "damage")

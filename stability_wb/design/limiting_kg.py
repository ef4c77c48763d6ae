"""The highest centre of gravity that meets a set of rules, at each draught."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from stability_wb.design.edge_search import find_edge, signed_margin
from stability_wb.design.placed_conditions import placed_conditions
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.model import checks
from stability_wb.model.basis import Topic, require_floatable
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import checkpoint
from stability_wb.rules.check import check, intact_criteria
from stability_wb.rules.criterion import Criterion, Requirement, Verdict
from stability_wb.rules.damage.check import (
    CaseCheck,
    cases_of,
    check_cases,
    damage_assumptions,
    summer_conditions,
    unjudged,
    worst_criteria,
)
from stability_wb.rules.envelope_loading import EnvelopeLoading
from stability_wb.rules.grounds import Grounds, grounds_of, topics_of, withheld
from stability_wb.rules.sets import RuleChoice, RuleSet, intact_instruments, rule_sets
from stability_wb.rules.weather import restrictions
from stability_wb.solver.equilibrium import FoundersError
from stability_wb.solver.hydrostatics import Hydrostatics, default_drafts, hydrostatics
from stability_wb.solver.load import Load, require_afloat
from stability_wb.solver.loaded_ship import LoadedShip, solved_together
from stability_wb.solver.righting import FULL_HEEL

MAX_DRAFTS = 500
_TRIMS = Requirement("limit/trim", "", "Has an equilibrium in trim", "")
_ACCURACY = 5e-4  # m of KG; less on a hull under 10 m wide


@dataclass(frozen=True, eq=False)
class KGLimit:
    """kg: None if no KG passes, or if a criterion cannot be evaluated; `governing` says which."""

    kg: float | None
    governing: Criterion | None


@dataclass(frozen=True, eq=False)
class LimitingCurve:
    """The greatest KG and the least GM that pass, by draught.

    Attributes
    ----------
    ship : Ship
        The ship that was judged.
    sets : tuple of RuleSet
        The rules that were applied.
    rules : tuple of str
        Their names.
    trim : float
        In m, positive by the stern.
    draft : ndarray
        Amidships, in m.
    displacement : ndarray
        In t.
    max_kg, min_gm : ndarray
        In m, corrected for free surfaces; NaN where no limit is found.
    governing : tuple of Criterion or None
        At each draught, what fails just above the limit, or why there is none.
    grounds : Grounds
        The rules, assumptions and warnings that the result rests on.
    exceptions : dict of str to str
        The ship's conditions that lie under the curve and still do not pass, each with why.
    """

    ship: Ship = field(repr=False)
    sets: tuple[RuleSet, ...]
    trim: float
    draft: Floats
    displacement: Floats
    max_kg: Floats
    min_gm: Floats
    governing: tuple[Criterion | None, ...]
    grounds: Grounds

    @property
    def rules(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.sets)

    @cached_property
    def exceptions(self) -> dict[str, str]:
        """The ship's conditions that lie under the curve and still do not pass, each with why."""
        order = np.argsort(self.draft)
        reasons = {}
        for each in placed_conditions(self.ship)[0]:
            if each.kg <= np.interp(each.draft, self.draft[order], self.max_kg[order]):
                direct = check(self.ship, condition=each.stability.condition, rules=self.sets)
                if not direct.passed and (failing := direct.grounds.governing):
                    reasons[each.name] = each.reason(failing, self.trim)
        return reasons


def max_kg(
    model: Hull | Ship,
    drafts: Iterable[float] | None = None,
    *,
    rules: RuleChoice = None,
    trim: float = 0.0,
    condition: Condition | str | None = None,
    density: float | None = None,
) -> LimitingCurve:
    """Find the limiting KG and GM at each draught, to 0.5 mm on the side that passes.

    Parameters
    ----------
    model : Hull or Ship
        The hull, or the ship with its particulars.
    drafts : iterable of float, optional
        Up to 500, amidships in m; by default from a light draught to beyond the design draught.
    rules : str, callable or iterable of them, optional
        Intact or damage rules; by default the ship's own, or else the IS Code.
    trim : float
        In m, positive by the stern.
    condition : Condition or str, optional
        Lends its deck cargo and inputs. By default the curve covers all the conditions: it takes
        their deck cargo together, and their greatest typed windage, crowd and grain moment.
    density : float, optional
        Of the water, in t/m³; by default the ship's.

    Returns
    -------
    LimitingCurve
        The limits, and the criterion that governs each.

    Raises
    ------
    InputError
        If a draught, set of rules or condition is not valid.
    NoSolutionError
        If an equilibrium does not converge.
    """
    ship = as_ship(model, density)
    chosen = rule_sets(rules, ship)
    table = hydrostatics(ship, service_drafts(ship) if drafts is None else drafts, trim=trim)
    if len(table.draft) > MAX_DRAFTS:
        raise InputError(f"A limiting curve takes at most {MAX_DRAFTS} draughts. List fewer.")

    load_at = partial(level_load, ship, table)
    lent = lent_conditions(ship, condition, table.draft)
    damage = tuple(dict.fromkeys(each.damage for each in chosen if each.damage))
    instruments = *intact_instruments(chosen, ship), *damage
    limits = [KGLimit(km, None) for km in table.km]
    if unknown := withheld(ship, instruments):
        limits = [KGLimit(None, unknown[0])] * len(limits)
    elif any(each.intact for each in chosen):
        limits = _intact_limits(ship, lent, chosen, load_at, table.km)
    for rule in damage:
        for row, limit in enumerate(limits):
            checkpoint(row / len(limits), f"damage at {table.draft[row]:g} m")
            limits[row] = _damage_limit(ship, lent[row], rule, partial(load_at, row), limit)
    kg = np.array([math.nan if limit.kg is None else limit.kg for limit in limits])
    has_windage = Topic.WINDAGE in topics_of(instruments)
    assumptions = ["The ship is upright, and has no liquids to shift or to lose."]
    if has_windage:
        assumptions.append(lending_text(ship, condition))
    assumptions += [text for rule in damage for text in damage_assumptions(ship, rule, ())]
    grounds = grounds_of(
        ship,
        instruments,
        (),
        rule="; ".join(each.title for each in chosen),
        assumptions=assumptions,
        restrictions=restrictions(ship) if has_windage else (),
    )
    return LimitingCurve(
        ship=ship,
        sets=chosen,
        trim=table.trim,
        draft=table.draft,
        displacement=table.displacement,
        max_kg=kg,
        min_gm=table.km - kg,
        governing=tuple(limit.governing for limit in limits),
        grounds=grounds,
    )


def lent_conditions(
    ship: Ship, condition: Condition | str | None, drafts: Floats
) -> list[Condition]:
    """For each draught, the condition that lends its windage and inputs."""
    if condition is None:
        return list(map(EnvelopeLoading(ship).condition, drafts.tolist()))
    chosen = condition if isinstance(condition, Condition) else ship.condition(condition)
    require_floatable(ship, chosen)
    return [chosen] * len(drafts)


def lending_text(ship: Ship, condition: Condition | str | None) -> str:
    if condition is not None:
        name = condition.name if isinstance(condition, Condition) else condition
        return f"The deck cargo and any typed windage are those of '{name}', at every draught."
    if ship.conditions:
        return "The windage covers that of every condition."
    return "The wind acts on what is drawn, with no deck cargo."


def level_load(ship: Ship, table: Hydrostatics, row: int, kg: float) -> Load:
    """The load that floats upright at one of the table's draughts, with G at `kg`."""
    draft, mass = table.draft[row], checks.positive(table.displacement[row], "The displacement")
    lcg = table.lcb[row] + (kg - table.kb[row]) * table.trim / ship.length
    load = Load(f"draught {draft:g} m", mass, (lcg, table.tcb[row], kg))
    require_afloat(ship, load)
    return load


def service_drafts(ship: Ship) -> Floats:
    """From a light draught to a little beyond the design draught."""
    if ship.design_draft is None or ship.design_draft <= 0:
        every = default_drafts(ship)
        return every[len(every) // 5 : -len(every) // 5]
    top = min(1.1 * ship.design_draft, (ship.design_draft + ship.hull.mesh.bounds[1, 2]) / 2)
    return np.linspace(0.4 * ship.design_draft, top, 15).round(2 - int(math.log10(top) // 1))


def highest_passing(
    worst_at: Callable[[float], Criterion | None], start: float, floor: float, size: float
) -> KGLimit:
    """Come down from about `start` to the first KG that passes, then close in on the edge.

    worst_at: the worst criterion at a KG. size: the ship's breadth, which sets the steps.
    """
    step, accuracy = size / 100, _ACCURACY * min(1.0, size / 10)
    high, failing = start, worst_at(start)
    while _passes(failing):
        if high > start + 4 * size:
            return KGLimit(None, None)
        high += size / 10
        failing = worst_at(high)
    while True:
        if _is_unknown(failing) or high <= floor:
            return KGLimit(None, failing)
        low = max(high - step, floor)
        if _passes(passing := worst_at(low)):
            break
        high, failing, step = low, passing, min(2.5 * step, size / 15)
    worst = {high: failing}

    def margin_at(kg: float) -> float:
        worst[kg] = worst_at(kg)
        return _margin(worst[kg])

    # The margins are nearly straight in KG, so false position is given longer than usual.
    margins = _margin(passing), _margin(failing)
    low, high = find_edge(margin_at, low, high, accuracy, margins, least_step=0.5, patience=10)
    return KGLimit(low, worst[high])


def _passes(worst: Criterion | None) -> bool:
    return worst is None or worst.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE)


def _is_unknown(worst: Criterion | None) -> bool:
    """Whether an input lacks. What fails on one reading of the ship just fails."""
    return worst is not None and worst.verdict == Verdict.NOT_EVALUATED and not worst.unsettled


def _margin(worst: Criterion | None) -> float:
    return signed_margin(_passes(worst), None if worst is None else worst.severity[1])


def _intact_limits(
    ship: Ship,
    lent: Sequence[Condition],
    rules: Sequence[RuleSet],
    load_at: Callable[[int, float], Load],
    km: Floats,
) -> list[KGLimit]:
    """One sweep serves every KG near its own; it is made again where the limit lies too far off.

    A sweep that ends early, as the ship founders by an end, says nothing of another KG. Each KG
    is then swept for itself.
    """
    limits: dict[int, KGLimit] = {}
    guesses = {
        row: min(km[row] - ship.basis.size / 50, 0.6 * ship.basis.size) for row in range(len(km))
    }
    starts = dict(enumerate(km))
    for _ in range(8):
        loads = [load_at(row, kg) for row, kg in guesses.items()]
        again = {}
        for row, solved in zip(guesses, solved_together(ship, lent[0], loads), strict=True):
            checkpoint(len(limits) / len(km), f"draught {row + 1} of {len(km)}")
            if solved is None or min(-solved.curve.first, solved.curve.last) < FULL_HEEL:
                continue
            stability = solved.read_as(ship, lent[row])
            limit = _limit_of(partial(_raised_to, stability), ship, rules, starts[row])
            if limit.kg is not None and _too_far(stability, limit.kg, limit.governing):
                again[row], starts[row] = limit.kg, limit.kg + ship.basis.size / 200
            else:
                limits[row] = limit
        if not (guesses := again):
            break
    for row in sorted({*range(len(km))} - limits.keys()):
        checkpoint(len(limits) / len(km), f"draught {row + 1} of {len(km)}")

        def swept(kg: float, row: int = row) -> LoadedShip:
            return LoadedShip(ship, lent[row], load_at(row, kg))

        limits[row] = _limit_of(swept, ship, rules, starts[row])
    return [limits[row] for row in range(len(km))]


def _raised_to(stability: LoadedShip, kg: float) -> LoadedShip:
    return stability.raised(kg - stability.load.cog[2])


def _damage_limit(
    ship: Ship, condition: Condition, rule: str, load_at: Callable[[float], Load], known: KGLimit
) -> KGLimit:
    """Lower a known limit until every case passes. No tank has contents to lose.

    The search follows the worst few cases, and all are tried again at the KG that it finds.
    """
    if missing := unjudged(ship, rule):
        return KGLimit(None, missing[0])
    cases, floor = cases_of(ship, rule), min(0.0, ship.hull.mesh.bounds[0, 2])

    def judged(kg: float, some: Sequence[Damage]) -> list[CaseCheck]:
        results = check_cases(ship, condition, some, rule, intact=(load := load_at(kg)))
        for summer in summer_conditions(ship, rule, [load]):
            results += check_cases(ship, summer, some, rule)
        return sorted(results, key=lambda each: each.worst.severity)

    def worst_at(some: Sequence[Damage], kg: float) -> Criterion:
        return min(worst_criteria(judged(kg, some)), key=lambda each: each.severity)

    while known.kg is not None:
        failing = [e.flooding.damage for e in judged(known.kg, cases) if not _passes(e.worst)]
        if not failing:
            break
        known = highest_passing(partial(worst_at, failing[:3]), known.kg, floor, ship.basis.size)
    return known


def _too_far(stability: LoadedShip, kg: float, governing: Criterion | None) -> bool:
    """Whether a limit found by raising G in this sweep needs a sweep of its own."""
    rise = kg - stability.load.cog[2]
    # Raising G foretells the heel of the largest GZ less well than it does the levers.
    needs_slope = governing is None or not governing.from_levers
    if needs_slope and abs(rise) > stability.ship.basis.size / 500:
        return True
    return stability.sweep.error_when_raised(rise) > 2e-5


def _limit_of(
    loaded_at: Callable[[float], LoadedShip],
    ship: Ship,
    rules: Sequence[RuleSet],
    start: float,
) -> KGLimit:
    def worst_at(kg: float) -> Criterion | None:
        try:
            criteria = intact_criteria(loaded_at(kg), rules)
        except FoundersError:
            return _TRIMS.failed(None, "It founders by the head or the stern.")
        return min(criteria, key=lambda each: each.severity, default=None)

    return highest_passing(worst_at, start, min(0.0, ship.hull.mesh.bounds[0, 2]), ship.basis.size)

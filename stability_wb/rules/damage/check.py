"""Judges conditions against damage cases."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from stability_wb.model import checks
from stability_wb.model.arrangement.audit import overlaps
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage, is_undivided
from stability_wb.model.measured import joined
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.damage.cases import damage_cases
from stability_wb.rules.damage.extents import extents_of
from stability_wb.rules.damage.summer_condition import SUMMER, summer_of
from stability_wb.rules.damage.survival import SURVIVAL, requirement, survival_criteria
from stability_wb.rules.grounds import agreed, topics_of
from stability_wb.solver.damaged import Flooding, flood
from stability_wb.solver.load import Load, load_of, unchecked_load
from stability_wb.solver.spreading import own_permeability

MAX_STAGES = 20
_BALLAST_OR_STORES = {key for key, each in PURPOSES.items() if each.consumable} | {"ballast"}


@dataclass(frozen=True, eq=False)
class CaseCheck:
    """One condition with one damage.

    Attributes
    ----------
    flooding : Flooding
        What the damage leads to.
    criteria : tuple of Criterion
        Each at its worse side, worst stage and worst outcome.
    worst : Criterion
        The most severe of them.
    verdict : Verdict
        That of the worst.
    """

    flooding: Flooding
    criteria: tuple[Criterion, ...]

    @cached_property
    def worst(self) -> Criterion:
        return min(self.criteria, key=lambda each: each.severity)

    @property
    def verdict(self) -> Verdict:
        return self.worst.verdict


def cases_of(ship: Ship, rule: str) -> tuple[Damage, ...]:
    """The ship's own damages, then those of the rule that differ from them.

    Where L or B is in doubt, the rule's are those of every reading.
    """
    own = {frozenset(room.name for room in each.breached(ship.layout)) for each in ship.damages}
    cases: dict[frozenset[str], Damage] = {}
    for read in (ship, *(other for _, other in ship.basis.other_readings(topics_of([rule])))):
        for case in damage_cases(read, rule):
            cases.setdefault(frozenset(case.compartments), case)
    return (*ship.damages, *(case for rooms, case in cases.items() if rooms not in own))


def check_cases(
    ship: Ship,
    condition: Condition,
    cases: Iterable[Damage],
    rule: str,
    stages: int | None = None,
    intact: Load | None = None,
) -> list[CaseCheck]:
    """stages: intermediate ones; by default as the rule needs."""
    count = (
        SURVIVAL[rule].stages if stages is None else int(checks.share(stages, "Stages", MAX_STAGES))
    )
    permeability = _load_line_permeability if rule == "icll-27" else own_permeability
    cases = list(cases)

    def judged(read: Ship) -> list[CaseCheck]:
        floodings = flood(
            read, condition, cases, stages=count, permeability=permeability, intact=intact
        )
        return [
            CaseCheck(f, (*survival_criteria(f, rule), *_unbounded(f, rule))) for f in floodings
        ]

    results = judged(ship)
    others = [(asked, judged(read)) for asked, read in ship.basis.other_readings(topics_of([rule]))]
    return [
        CaseCheck(
            each.flooding, agreed(each.criteria, [(q, found[n].criteria) for q, found in others])
        )
        for n, each in enumerate(results)
    ]


def _unbounded(flooding: Flooding, rule: str) -> list[Criterion]:
    """Water in a part of the hull that has no compartment goes further than the damage's box."""
    needs = "compartments wherever the damage's box reaches, as nothing bounds the water there"
    if flooding.final.is_lost or not any(map(is_undivided, flooding.rooms)):
        return []
    return [requirement(rule, "arrangement").not_evaluated(needs)]


def is_exempt(ship: Ship, condition: Condition, rule: str) -> bool:
    """MARPOL leaves out a tanker's ballast conditions. A weight, a liquid in a space that is
    not for ballast or stores, or more stores than it could burn, may stand for its cargo.
    """
    if rule != "marpol-28":
        return False
    layout = ship.layout
    is_tanker = any(room.compartment.purpose == "liquid-cargo" for room in layout.rooms.values())
    filled = {
        layout.room(f.compartment).compartment.purpose for f in condition.fills if f.amount[1]
    }
    weights = sum(weight.mass for weight in condition.weights)
    light = sum(weight.mass for weight in ship.lightship) if condition.with_lightship else 0.0
    if not (is_tanker and filled <= _BALLAST_OR_STORES and weights < 0.1 * light):
        return False
    tanks = unchecked_load(ship, condition).tanks
    return sum(t.mass for t in tanks if t.room.compartment.purpose != "ballast") < 0.5 * light


def unassigned_share(ship: Ship) -> float:
    """Of the hull, that is in no compartment and so would never flood; 0 if it is negligible."""
    rooms = ship.layout.rooms.values()
    held = sum(room.volume for room in rooms) - sum(each.mesh.volume for each in overlaps(rooms))
    spare = 1 - held / ship.hull.mesh.volume
    return spare if spare > 0.005 else 0.0


def unjudged(ship: Ship, rule: str) -> list[Criterion]:
    """What keeps the rule's own cases from being complete."""
    asked = requirement(rule, "arrangement")
    if spare := unassigned_share(ship):
        return [asked.not_evaluated(f"compartments in the {spare:.0%} of the hull that has none")]
    if ship.design_draft is None:
        return [asked.not_evaluated("the design draught, at which the depth of damage is measured")]
    return []


def summer_conditions(ship: Ship, rule: str, judged: Sequence[Load]) -> list[Condition]:
    """The loading that the rule itself prescribes, unless it is among those that are judged."""
    summer = summer_of(ship, judged) if rule == "icll-27" else None
    return [summer.condition] if summer and summer.is_new else []


def damage_assumptions(ship: Ship, rule: str, judged: Sequence[Load]) -> list[str]:
    """judged: the loadings, if all the rule's cases are."""
    summer = summer_of(ship, judged) if rule == "icll-27" and judged else None
    notes = [extents_of(ship, rule).note, summer.note if summer else ""]
    if ship.buoyant_superstructures:
        notes.append("Superstructures give no buoyancy after damage.")
    return notes


def worst_criteria(results: Sequence[CaseCheck]) -> list[Criterion]:
    """Each criterion at its worst case, which its note names."""
    worst: dict[str, tuple[Criterion, str]] = {}
    for result in results:
        for each in result.criteria:
            if each.id not in worst or each.severity < worst[each.id][0].severity:
                worst[each.id] = each, _place(result.flooding)
    return [
        replace(
            each,
            title=f"Damaged: {each.title[0].lower()}{each.title[1:]}",
            note=joined(f"{name}.", each.note),
            details={},
        )
        for each, name in worst.values()
    ]


def _place(flooding: Flooding) -> str:
    if flooding.condition.name == SUMMER:
        return f"{flooding.damage.name}, at the summer load line"
    return flooding.damage.name


def damage_criteria(
    ship: Ship, condition: Condition, rule: str, damage: Damage | None = None
) -> list[Criterion]:
    """The condition against one damage, or against every case."""
    if damage is not None:
        return worst_criteria(check_cases(ship, condition, [damage], rule))
    if is_exempt(ship, condition, rule):
        return [requirement(rule, "afloat").not_applicable("It carries no cargo.")]
    cases = cases_of(ship, rule)
    loadings = [condition, *summer_conditions(ship, rule, [load_of(ship, condition)])]
    results = [result for each in loadings for result in check_cases(ship, each, cases, rule)]
    return unjudged(ship, rule) + worst_criteria(results)


def _load_line_permeability(room: Room) -> float:
    """ICLL 27."""
    return 0.85 if room.compartment.purpose == "machinery" else 0.95

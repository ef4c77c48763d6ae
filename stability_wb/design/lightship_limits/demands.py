"""What a type of ship must meet: trim and draughts, intact rules and damage rules."""

from dataclasses import dataclass, replace

from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.marpol_intact import carries_cargo
from stability_wb.rules.sets import RULE_SETS, RuleChoice, RuleSet, rule_sets

INDEX = "solas"
USUAL_TRIM_AFT = 0.015  # of the length
_CLAUSE = "Design limit"
TRIM_AFT = Requirement("trim/aft", _CLAUSE, "Trim by the stern", "m", True)
TRIM_FORWARD = Requirement("trim/forward", _CLAUSE, "Trim by the bow", "m", True)
DRAFT_FORWARD = Requirement("draft/forward", _CLAUSE, "Draught forward", "m")
PROPELLER = Requirement("draft/propeller", _CLAUSE, "Draught aft, to cover the propeller", "m")
BALLAST_DRAFT = Requirement("draft/ballast", _CLAUSE, "Ballast draught amidships", "m")
_BESIDE_THE_IS_CODE = ("grain", "marpol", "marpol-27")


@dataclass(frozen=True)
class Demands:
    """damage: names of deterministic rules, and INDEX. Empty if the ship does not say which."""

    trim: tuple[RuleSet, ...]
    intact: tuple[RuleSet, ...]
    damage: tuple[str, ...]


def demands_of(ship: Ship, rules: RuleChoice = None) -> Demands:
    """The chosen sets, by default the ship's own, and those of its `ship_type`."""
    kind, chosen = ship.basis.ship_type, list(rule_sets(rules, ship))
    if kind == "tanker":
        chosen += [RULE_SETS["marpol"], RULE_SETS["marpol-18"]]
    trim = [RuleSet("trim", "Trim and draughts", (trim_and_drafts,))]
    trim += [each for each in chosen if each.name == "marpol-18"]
    intact = [each for each in chosen if each.intact and each not in trim]
    if all(each.name in _BESIDE_THE_IS_CODE for each in intact):
        intact.insert(0, RULE_SETS["is-code"])
    damage = [each.damage for each in chosen if each.damage]
    reduced = ship.inputs.get("load_line_type") in ("B-60", "B-100") and ship.basis.length > 100
    if ship.basis.is_passenger_ship:
        damage.append(INDEX)
    elif kind == "gas-carrier":
        damage.append("igc")
    elif kind == "bulk-carrier" and reduced:
        pass  # Load Lines regulation 27 stands in for the index, but only without deck cargo.
    elif kind not in (None, "tanker") or (kind is None and ship.solas is not None):
        damage.append(INDEX)
    if reduced:
        damage.append("icll-27")
    return Demands(
        tuple(dict.fromkeys(trim)),
        tuple(dict.fromkeys(replace(each, damage=None) for each in intact)),
        tuple(dict.fromkeys(damage)),
    )


def trim_limits(ship: Ship) -> tuple[float, float]:
    """The most by the stern, and by the bow."""
    given = ship.inputs
    return given.get("max_trim_aft", USUAL_TRIM_AFT * ship.length), given.get("max_trim_forward", 0)


def trim_and_drafts(heeling: Heeling) -> list[Criterion]:
    """Upright. A draught is limited only where the ship gives a limit for it."""
    upright, (aft, forward) = heeling.stability.upright, trim_limits(heeling.ship)
    drafts = (
        (DRAFT_FORWARD, upright.draft_forward, heeling.given("least_draft_forward")),
        (PROPELLER, upright.draft_aft, heeling.given("propeller_top")),
        (BALLAST_DRAFT, upright.draft_mid, heeling.given("least_ballast_draft")),
    )
    # To a micrometre, so that rounding does not fail an even keel.
    trim = round(upright.trim, 6)
    return [
        TRIM_AFT.judge(trim, aft),
        TRIM_FORWARD.judge(-trim, forward),
        *(
            asked.judge(draft or 0.0, least)
            for asked, draft, least in drafts
            if least is not None and (asked is not BALLAST_DRAFT or is_in_ballast(heeling))
        ),
    ]


def is_in_ballast(heeling: Heeling) -> bool:
    """No liquid cargo, and weights of less than a tenth of the lightship."""
    weights = sum(each.mass for each in heeling.stability.condition.weights)
    light = sum(each.mass for each in heeling.ship.lightship)
    return not carries_cargo(heeling) and weights < 0.1 * light

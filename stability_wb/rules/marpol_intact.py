"""MARPOL Annex I for the intact oil tanker: regulations 27 and 18."""

from dataclasses import replace

from stability_wb.model.measured import Measured, joined
from stability_wb.rules import is_code
from stability_wb.rules.criterion import Criterion, Requirement, Verdict
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.statutory.tanks import NO_DEADWEIGHT
from stability_wb.solver.fills import greatest_moment, upright_moment


def carries_cargo(heeling: Heeling) -> bool:
    tanks = heeling.stability.load.tanks
    return any(tank.room.compartment.purpose == "liquid-cargo" for tank in tanks)


def regulation_27(heeling: Heeling) -> list[Criterion]:
    """The general criteria with every ballast tank slack. Its GM is also the test in port."""
    ship, load = heeling.ship, heeling.stability.load
    counted = {tank.name: tank for tank in load.tanks}
    extra = 0.0
    for room in ship.layout.rooms.values():
        if room.compartment.purpose == "ballast":
            tank = counted.get(room.name)
            most = greatest_moment(room, tank.density if tank else ship.density)
            extra += max(0.0, most - (tank.free_surface_moment if tank else 0.0))
    slack = Heeling(heeling.stability.raised(extra / load.mass), heeling.side)
    # Regulation 27.1.2.4 takes the free surfaces at 0°, where the IS Code allows 5° for cargo.
    more = sum(max(0.0, upright_moment(tank) - tank.free_surface_moment) for tank in load.tanks)
    gm_note = "Free surfaces at 0°." if more > 0 else ""
    gm = is_code.GM.judge(slack.gm - more / load.mass, 0.15, gm_note)
    criteria = is_code.borrowed([*is_code.curve_criteria(slack), gm], "marpol-27", "MARPOL I/27")
    if (deadweight := ship.basis.deadweight) is not None and deadweight < 5000:
        reason = "The deadweight is under 5000 t."
        return [
            replace(each, value=None, limit=None, verdict=Verdict.NOT_APPLICABLE, note=reason)
            for each in criteria
        ]
    note = Measured("Slack ballast tanks raise G by {:.3f m}.", extra / load.mass)
    return [
        replace(c, title=f"{c.title}, ballast slack", note=joined(note, c.note)) for c in criteria
    ]


DRAUGHT = Requirement("marpol-18/draft", "MARPOL I/18.2", "Ballast draught amidships", "m")
TRIM = Requirement(
    "marpol-18/trim", "MARPOL I/18.2", "Ballast trim by the stern", "m", at_most=True
)
PROPELLER = Requirement("marpol-18/propeller", "MARPOL I/18.2", "Ballast draught aft", "m")


def regulation_18(heeling: Heeling) -> list[Criterion]:
    """MARPOL I/18.2: the least draught and the greatest trim in ballast."""
    every = DRAUGHT, TRIM, PROPELLER
    deadweight = heeling.basis.deadweight
    least = 30_000 if heeling.given("oil") == "product" else 20_000
    if carries_cargo(heeling):
        return [each.not_applicable("This is not a ballast condition.") for each in every]
    if deadweight is None:
        return [each.not_evaluated(NO_DEADWEIGHT) for each in every]
    if deadweight < least:
        return [each.not_applicable(f"The deadweight is under {least} t.") for each in every]
    upright = heeling.stability.upright
    top = heeling.given("propeller_top")
    note = Measured("L is {:.2f m}.", heeling.length)
    return [
        DRAUGHT.judge(heeling.draft, 2 + 0.02 * heeling.length, note),
        TRIM.judge(upright.trim, 0.015 * heeling.length, note),
        PROPELLER.not_evaluated("the ship's propeller_top")
        if top is None
        else PROPELLER.judge(upright.draft_aft or 0.0, top),
    ]

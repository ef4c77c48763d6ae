"""How high and where the centre of gravity may lie."""

from dataclasses import dataclass, replace
from typing import Any

from stability_wb.analyses.declaration import Analysis, Section, Shown, Takes, declare
from stability_wb.analyses.options import Numbers, option
from stability_wb.analyses.shared import InUnits, OneLoading, input_option, loaded, rules_option
from stability_wb.design.lightship_limits import lightship_limits
from stability_wb.design.lightship_limits.limits import STATIONS
from stability_wb.design.limiting_kg import LimitingCurve, max_kg
from stability_wb.design.semis import semis, semis_beside
from stability_wb.errors import InputError
from stability_wb.model.ship import Ship
from stability_wb.report.booklet import design_sections
from stability_wb.report.intact.lightship import lightship_sheet
from stability_wb.report.intact.limits import limits_sheet, semis_sheet
from stability_wb.rules.sets import RuleChoice, damage_sets, intact_sets, rule_sets


@dataclass(frozen=True)
class LimitingKGOptions:
    drafts: Numbers | None = option(
        None, "amidships", "Draughts", unit="m", usual="those of service"
    )
    trims: Numbers = option(
        (0.0,), "by the stern, a curve for each", "Trims", unit="m", flag="--trim"
    )
    rules: str | None = rules_option(
        in_dock="the intact rules, with the limit under damage as a second curve if that is ticked"
    )
    condition: str | None = option(None, "lends its deck cargo and inputs", metavar="NAME")
    damage: bool | None = option(
        None,
        label="With the limit under damage",
        tip="As a second curve. The command line gives one curve, under all the rules.",
    )


def _limiting_curves(
    ship: Ship, trims: Numbers, rules: str | None, damage: bool | None, **asked: Any
) -> list[LimitingCurve]:
    """damage: whether it gets a curve of its own; None for one curve under all the rules."""
    choices: list[RuleChoice] = [rules]
    if damage is not None:
        intact = [replace(each, damage=None) for each in rule_sets(rules, ship) if each.intact]
        if intact and rules is None:
            intact = intact_sets(ship)  # whose titles name no clause on damage
        choices = [intact] if intact else []
        if damage or not intact:
            choices.append(damage_sets(rules, ship))
    return [max_kg(ship, trim=trim, rules=each, **asked) for each in choices for trim in trims]


declare(
    Analysis(
        key="limits",
        command="max-kg",
        title="Limiting KG",
        summary="the highest KG that meets the rules, by draught",
        group="Intact",
        options=LimitingKGOptions,
        run=_limiting_curves,
        sheet=limits_sheet,
        sections=(
            Section(11, "max-kg", "Limiting KG", design_sections.limits),
            Section(
                12,
                "damage-kg",
                "Limiting KG under damage",
                design_sections.damage_limits,
                "Damage KG",
                slow=True,
            ),
        ),
    )
)


@dataclass(frozen=True)
class LightshipOptions(InUnits):
    rules: str | None = rules_option()
    damage: bool = option(
        True,
        "trim and intact rules only",
        "With the damage rules",
        flag="--no-damage",
        tip="The ship type is set under Rules.",
    )
    stations: int = option(STATIONS, "LCGs along the top of the region, or 0 for the limits alone")
    ship_type: str | None = input_option("ship_type")
    max_trim_aft: float | None = input_option("max_trim_aft")
    max_trim_forward: float | None = input_option("max_trim_forward")
    least_ballast_draft: float | None = input_option("least_ballast_draft")
    least_draft_forward: float | None = input_option("least_draft_forward")


declare(
    Analysis(
        key="lightship",
        title="Lightship limits",
        summary="how high, aft and forward the lightship's centre of gravity may lie",
        group="Intact",
        options=LightshipOptions,
        run=lightship_limits,
        sheet=lambda _, limits, units: lightship_sheet(limits, units),
        sections=(
            Section(
                14,
                "lightship",
                "Lightship limits",
                design_sections.lightship,
                "Lightship",
                slow=True,
            ),
        ),
    )
)


@dataclass(frozen=True)
class SemisOptions(OneLoading):
    gm: float | None = option(None, "in place of a model", unit="m")
    steady_heel_limit: float = option(
        16.0, "80 % of the angle of deck-edge immersion, if that is under 16", unit="°"
    )


def _semis(
    ship: Ship | None, gm: float | None, steady_heel_limit: float, **loading: Any
) -> tuple[Any, ...]:
    """The estimate, and with a ship its direct check too."""
    if ship is None and gm is not None:
        return (semis(gm, steady_heel_limit),)
    if ship is not None and gm is None:
        return semis_beside(loaded(ship, **loading))
    raise InputError("Give either --gm, or a model and its loading.")


declare(
    Analysis(
        key="semis",
        title="Estimate from GM",
        summary="the IS Code estimated from GM alone",
        group="Intact",
        options=SemisOptions,
        run=_semis,
        sheet=lambda _, found: semis_sheet(*found),
        shown=Shown.ON_SCREEN,
        takes=Takes.SHIP_OR_NONE,
    )
)

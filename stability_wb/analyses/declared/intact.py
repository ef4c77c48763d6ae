"""How the loaded ship floats and rights itself, and what the intact rules say of it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stability_wb.analyses.declaration import Analysis, Section, Shown, declare
from stability_wb.analyses.options import Numbers, option
from stability_wb.analyses.shared import (
    AnyLoading,
    OneLoading,
    WithDamage,
    damage_of,
    loaded,
    rules_option,
)
from stability_wb.analyses.values import numbers, three_numbers
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.report.booklet import rule_sections
from stability_wb.report.intact.gz_plot import gz_plot
from stability_wb.report.intact.stability import check_sheet, gz_sheet, position_sheet
from stability_wb.report.plotting.plot import PURPLE, Series
from stability_wb.report.sheet import Sheet
from stability_wb.rules.check import Check, check, check_condition
from stability_wb.rules.damage.matrix import case_named
from stability_wb.rules.sets import damage_rules, intact_sets
from stability_wb.solver.damaged import stability_of
from stability_wb.solver.equilibrium import METHODS
from stability_wb.solver.gz import GZCurve, gz_curve, levers_of
from stability_wb.solver.loaded_ship import LoadedShip


def _case(ship: Ship, damage: str | None, flood: str | None) -> Damage | None:
    """A name may be that of a case of the ship's own rule."""
    asked = damage_of(damage, flood)
    return case_named(ship, asked, damage_rules(None, ship)) if isinstance(asked, str) else asked


@dataclass(frozen=True)
class WithMethod:
    method: str = option(
        "newton", "of finding the trim", "Method", choices={each: each.title() for each in METHODS}
    )


@dataclass(frozen=True)
class WithHeels(OneLoading):
    heels: Numbers | None = option(
        None, label="Heels", unit="°", usual="the worse side", tip="To starboard"
    )
    trim: float = option(0.0, label="Trim", unit="m", tip="By the stern, if it is fixed")
    fixed_trim: bool = option(
        False, label="Fixed trim", tip="Hold the trim for the listed heels. Criteria use free trim."
    )


@dataclass(frozen=True)
class CriteriaOptions(WithMethod, WithHeels):
    """The method comes last in the form, where the dock folds it away."""


def _criteria_and_levers(
    ship: Ship, heels: Numbers | None, method: str, fixed_trim: bool, trim: float, **loading: Any
) -> Sheet:
    """The listed heels decide which side is drawn, and else the criteria do."""
    stability, rules = loaded(ship, **loading).by_the_code, intact_sets(ship)
    judged = check_condition(stability, rules)
    sheet = check_sheet(ship, Check(tuple(rules), (judged,)))
    if heels is None:
        plot = sheet.plots[0]
        reach = stability.curve.last if plot.heel_side > 0 else -stability.curve.first
        heels = tuple(plot.heel_side * np.arange(0, reach + 1e-9, 5))
    else:
        plot = gz_plot(judged, 1 if max(heels) > 0 else -1)
    curve = levers_of(stability, heels, trim if fixed_trim else None, method)
    if fixed_trim:
        side = plot.heel_side
        held = Series(side * curve.heel, side * curve.gz, "Fixed trim", "points", PURPLE)
        plot = replace(plot, series=[*plot.series, held])
    levers = gz_sheet(ship, curve)
    return replace(
        sheet,
        tables=sheet.tables + levers.tables,
        plots=(plot,),
        notes=sheet.notes + levers.notes,
        scope="Intact",
        of_solver=levers.of_solver,
    )


declare(
    Analysis(
        key="gz",
        title="GZ curve and criteria",
        summary="the GZ curve and the rules' verdict",
        group="Intact",
        options=CriteriaOptions,
        run=_criteria_and_levers,
        sheet=lambda _, sheet: sheet,
        shown=Shown.DOCK,
    )
)


@dataclass(frozen=True)
class PositionOptions(WithDamage, OneLoading):
    pass


def _floated(ship: Ship, damage: str | None, flood: str | None, **loading: Any) -> LoadedShip:
    intact, case = loaded(ship, **loading), _case(ship, damage, flood)
    return intact if case is None else stability_of(ship, intact.condition, case)


declare(
    Analysis(
        key="position",
        command="float",
        title="Floating position",
        summary="draughts, trim, list and GM",
        group="Intact",
        options=PositionOptions,
        run=_floated,
        sheet=lambda _, stability: position_sheet(stability),
        shown=Shown.ON_SCREEN,
    )
)


@dataclass(frozen=True)
class LeversOptions(WithMethod, PositionOptions):
    heels: Numbers = option(
        numbers("0:80:5"),
        "to starboard, -180 to 180",
        unit="°",
        usual="0:80:5",
        in_dock="every 5° on the worse side, as far as the curve goes",
    )
    trim: float | None = option(None, "hold this trim", unit="m", usual="free trim")
    wave: Numbers | None = option(
        None,
        "a wave along the ship",
        unit="m",
        metavar="LENGTH,HEIGHT,CREST_X",
        parse=three_numbers("LENGTH,HEIGHT,CREST_X such as 100,3,50"),
    )


def _levers(ship: Ship, damage: str | None, flood: str | None, **asked: Any) -> GZCurve:
    return gz_curve(ship, damage=_case(ship, damage, flood), **asked)


declare(
    Analysis(
        key="levers",
        command="gz",
        title="Righting levers",
        summary="righting levers",
        group="Intact",
        options=LeversOptions,
        run=_levers,
        sheet=gz_sheet,
        shown=Shown.COMMAND_LINE,
    )
)


@dataclass(frozen=True)
class CheckOptions(WithDamage, AnyLoading):
    rules: str | None = rules_option()


def _check(ship: Ship, damage: str | None, flood: str | None, **asked: Any) -> Check:
    return check(ship, damage=damage_of(damage, flood), **asked)


declare(
    Analysis(
        key="conditions",
        command="check",
        title="All conditions",
        summary="the verdict of the rules on each condition",
        group="Intact",
        options=CheckOptions,
        run=_check,
        sheet=check_sheet,
        sections=(
            Section(6, "conditions", "Loading conditions", rule_sections.conditions, "Conditions"),
        ),
    )
)

"""Analyses of the loaded, intact ship."""

from dataclasses import replace

import numpy as np

from stability_wb.design.limiting_kg import max_kg
from stability_wb.design.semis import semis_beside
from stability_wb.gui.analyses.fields import DRAFTS, FIXED, HEELS, LIST, TRIM
from stability_wb.gui.outcome import Analysis, Subject
from stability_wb.gui.widgets.form import Choice, Field, Flag
from stability_wb.report.intact.gz_plot import gz_plot
from stability_wb.report.intact.limits import limits_sheet, semis_sheet
from stability_wb.report.intact.stability import (
    check_sheet,
    gz_sheet,
    position_sheet,
    verdicts_table,
)
from stability_wb.report.plotting.plot import PURPLE, Series
from stability_wb.report.sheet import Sheet
from stability_wb.rules.check import Check, check, check_condition
from stability_wb.rules.sets import damage_sets, intact_sets, rule_sets
from stability_wb.solver.gz import levers_of
from stability_wb.solver.loaded_ship import LoadedShip


def _by_the_code(subject: Subject) -> LoadedShip:
    return subject.stability.by_the_code


def _gz(subject: Subject) -> Sheet:
    ship, stability, options = subject.ship, _by_the_code(subject), subject.options
    rules = intact_sets(ship)
    judged = check_condition(stability, rules)
    sheet = check_sheet(ship, Check(tuple(rules), (judged,)))
    heels = subject.listed("heels", "°")
    plot = sheet.plots[0] if heels is None else gz_plot(judged, 1 if max(heels) > 0 else -1)
    side = plot.heel_side
    if heels is None:
        reach = stability.curve.last if side > 0 else -stability.curve.first
        heels = list(side * np.arange(0, reach + 1e-9, 5))
    trim = options["trim"] if options["fixed"] else None
    curve = levers_of(stability, heels, trim, options["method"])
    if trim is not None:
        held = Series(side * curve.heel, side * curve.gz, "Fixed trim", "points", PURPLE)
        plot = replace(plot, series=[*plot.series, held])
    levers = gz_sheet(ship, curve)
    notes = sheet.notes + levers.notes
    return replace(
        sheet, tables=sheet.tables + levers.tables, plots=(plot,), notes=notes, scope="Intact"
    )


def _every_condition(subject: Subject) -> Sheet:
    _ = subject.condition
    result = check(subject.ship)
    return replace(check_sheet(subject.ship, result), tables=(verdicts_table(result),))


def _limits(subject: Subject) -> Sheet:
    ship, drafts = subject.ship, subject.listed("drafts", "m")
    rules = [each for each in rule_sets(None, ship) if each.intact]
    trims = subject.listed("trims", "m") or [0]
    intact = [replace(each, damage=None) for each in rules]
    curves = [max_kg(ship, drafts, trim=trim, rules=intact) for trim in trims] if intact else []
    if subject.options["damage"] or not intact:
        curves += [max_kg(ship, drafts, trim=trim, rules=damage_sets(None, ship)) for trim in trims]
    return limits_sheet(ship, curves)


_METHOD = Choice("method", "Method", choices=(("newton", "Newton"), ("simplified", "Simplified")))
ANALYSES = {
    "gz": Analysis(
        "GZ and criteria", _gz, (HEELS, _METHOD, FIXED, TRIM), floating=_by_the_code, heels=True
    ),
    "position": Analysis(
        "Floating position", lambda subject: position_sheet(subject.stability), heels=True
    ),
    "conditions": Analysis(
        "All conditions",
        _every_condition,
        floating=_by_the_code,
        heels=True,
        picked=lambda sheet, table, row, _: {"condition": sheet.tables[table].rows[row][0]},
    ),
    "limits": Analysis(
        "Limiting KG",
        _limits,
        (DRAFTS, Field("trims", "Trims", LIST), Flag("damage", "With the limit under damage")),
    ),
    "semis": Analysis("Estimate from GM", lambda s: semis_sheet(*semis_beside(s.stability))),
}

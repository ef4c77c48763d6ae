"""The sections on the ship as a whole: subdivision, statutory figures and limits."""

from dataclasses import replace

import numpy as np

from stability_wb.design.kg_domain import kg_domain
from stability_wb.design.lightship_limits import lightship_limits
from stability_wb.design.limiting_kg import LimitingCurve, max_kg
from stability_wb.errors import InputError
from stability_wb.report.booklet.blocks import Chapter, Heading, Listing, Plots
from stability_wb.report.booklet.work import (
    Work,
    add_cautions,
    add_notes,
    add_sheet,
    grounds_blocks,
    judge,
    record_criteria,
    with_columns,
)
from stability_wb.report.damage.solas import CASES, METHOD_NOTE, solas_sheet
from stability_wb.report.intact.lightship import lightship_sheet
from stability_wb.report.intact.limits import limits_sheet
from stability_wb.report.intact.sgisc import domain_sheet
from stability_wb.report.statutory import statutory_sheets
from stability_wb.report.table import counted
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.sets import rule_sets
from stability_wb.rules.solas.index import subdivision_index


def subdivision(work: Work, chapter: Chapter) -> None:
    ship = work.ship
    is_asked = ship.solas is not None or ship.basis.is_passenger_ship
    if not is_asked and any(each.damage for each in rule_sets(None, ship)):
        chapter.verdict = Verdict.NOT_APPLICABLE
        chapter.outcome = "The ship has no SOLAS settings, and its rules cover damage otherwise."
        return
    if ship.solas is None:
        raise InputError("Needs the ship's SOLAS settings: its type and subdivision draughts.")
    index = subdivision_index(ship)
    sheet = solas_sheet(index)
    chapter.methods.append(f"{index.edition.clause}.")
    tables = list(sheet.tables)
    if index.zoning:
        tables.append(tables.pop(CASES))  # the long list goes last
        chapter.methods.append(METHOD_NOTE)
    add_sheet(chapter, replace(sheet, tables=tuple(tables)))
    if index.attained is not None:
        required = "" if index.required is None else f", R = {index.required:.4f}"
        chapter.outcome = f"A = {index.attained:.4f}{required}. "
    not_covered = f"Not part of it: {'; '.join(index.grounds.not_covered)}."
    chapter.outcome += " ".join([not_covered, *sheet.cautions])


def statutory(work: Work, chapter: Chapter) -> None:
    sheets = statutory_sheets(work.ship)
    for sheet in sheets:
        chapter.blocks.append(Heading(sheet.title))
        add_sheet(chapter, sheet, 190)
    outcomes = (f"{each.title}: {each.verdict or 'included'}." for each in sheets)
    chapter.outcome = " ".join(outcomes) or "None of these rules applies."
    judge(chapter, None if sheets else Verdict.NOT_APPLICABLE)


def lightship(work: Work, chapter: Chapter) -> None:
    sheet = lightship_sheet(lightship_limits(work.ship), work.units)
    # The criteria that govern a limit fail just beyond it, which is no failure of the ship.
    actual = [each.get("worst") for each in sheet.data.values() if isinstance(each, dict)]
    add_sheet(chapter, replace(sheet, data={"actual": actual}), 280)
    chapter.outcome = " ".join(sheet.cautions) or "The verdict is that of the actual lightship."


def limits(work: Work, chapter: Chapter) -> None:
    _limiting_curve(work, chapter, max_kg(work.ship, rules=work.intact_rules))
    chapter.outcome += " Intact criteria only."


def damage_limits(work: Work, chapter: Chapter) -> None:
    rules = [replace(each, intact=()) for each in rule_sets(None, work.ship) if each.damage]
    if not rules:
        raise InputError("Needs rules that cover damage, such as MARPOL, IBC or IGC.")
    _limiting_curve(work, chapter, max_kg(work.ship, rules=rules))


def _limiting_curve(work: Work, chapter: Chapter, curve: LimitingCurve) -> None:
    sheet = limits_sheet(work.ship, [curve])
    table, *loaded = sheet.tables
    chapter.blocks += grounds_blocks(chapter, curve.grounds)
    add_cautions(chapter, sheet.cautions)
    shown = [column.key for column in table.columns if not column.detail]
    chapter.blocks += [Plots(sheet.plots, 220), Listing(with_columns(table, shown))]
    chapter.blocks += map(Listing, loaded)
    add_notes(chapter, sheet.notes)
    # A governing criterion stands at its limit, and is no failure of the ship.
    governing = []
    for criterion in filter(None, curve.governing):
        if criterion.verdict != Verdict.NOT_EVALUATED or criterion.unsettled:
            criterion = replace(criterion, verdict=Verdict.PASS)
        governing.append(("", criterion))
    record_criteria(chapter, governing)
    found = int(np.isfinite(curve.max_kg).sum())
    chapter.outcome = f"A limit at {found} of {counted(len(curve.draft), 'draught')}."
    chapter.methods.append("The highest KG that meets every criterion, on even keel.")


def second_generation_limits(work: Work, chapter: Chapter) -> None:
    domain = kg_domain(work.ship)
    add_sheet(chapter, domain_sheet(work.ship, domain))
    chapter.gaps += domain.missing
    drafts = counted(len(domain.draft), "draught")
    chapter.outcome = f"The KGs that are not vulnerable, at {drafts}."

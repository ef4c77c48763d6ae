"""A result in a few lines, and the notes that stand behind them."""

import textwrap
from dataclasses import replace
from itertools import accumulate

from stability_wb.model.measured import joined
from stability_wb.report.grounds import (
    governing_name,
    governing_text,
    grounds_lines,
    verdict_text,
)
from stability_wb.report.sheet import Sheet, mesh_notes
from stability_wb.report.table import Place, Table
from stability_wb.report.units import Units
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.grounds import Grounds

_ROOM = 100  # letters of assumptions; the rest are counted, and stand under Notes
_WARNING = 170  # letters of the first warning
_DOT = "  ·  "


def summary(sheet: Sheet, units: Units) -> list[str]:
    """The verdict with its reason or its figures, then its grounds and the first warning."""
    grounds = sheet.grounds
    figures = _DOT.join(map(units.words, sheet.headline))
    at_fault = _at_fault(sheet)
    if grounds is None:
        lines = [joined(_verdict(sheet), figures, between=_DOT) or sheet.title]
    elif at_fault is None:
        lines = [joined(_verdict(sheet), figures, between=_DOT) or sheet.title]
        lines.append(_rule(grounds, units.words(governing_text(grounds))))
    else:
        # With no value, its title says less than its note: "It capsizes."
        has_value = at_fault.value is not None
        reason = governing_text(grounds) if has_value else at_fault.note
        rule = _rule(grounds, "" if has_value else governing_name(grounds))
        lines = [joined(_verdict(sheet), units.words(reason), between=_DOT)]
        lines.append(joined(figures, rule, between=_DOT))
    if grounds:
        lines += [f"Restricted to {units.words(each)}." for each in grounds.restrictions]
        lines.append(_assumed(grounds, units))
    said = at_fault.note if at_fault and at_fault.value is None else None
    if warnings := [each for each in sheet.warnings if each != said]:
        first = textwrap.shorten(units.words(warnings[0]), _WARNING, placeholder="… See Notes.")
        lines.append(f"⚠ {first}{_more(len(warnings) - 1)}")
    return [line for line in (*lines, sheet.pending) if line]


def notes_of(sheet: Sheet, units: Units) -> list[str]:
    """The warnings, the grounds in full, and the notes that are not about the solver."""
    folded = _solver_notes(sheet)
    notes = [each for each in sheet.footnotes if each not in folded]
    warnings = [f"⚠ {units.words(each)}" for each in sheet.warnings]
    return [*warnings, *map(units.words, (*grounds_lines(sheet.grounds), *notes))]


def details_of(sheet: Sheet, units: Units) -> tuple[list[str], Table | None]:
    """The solver's method and the mesh's error, and a table of residuals if there is one."""
    notes = list(map(units.words, _solver_notes(sheet)))
    for table in sheet.tables:
        folded = [n for n, column in enumerate(table.columns) if column.place is Place.DETAILS]
        if folded:
            columns = [replace(table.columns[n], place=Place.TABLE) for n in (0, *folded)]
            rows = ([row[n] for n in (0, *folded)] for row in table.rows)
            return notes, Table.of_rows("Residuals", columns, rows)
    return notes, None


def _solver_notes(sheet: Sheet) -> tuple[str, ...]:
    return sheet.of_solver + (mesh_notes(sheet.ship.hull) if sheet.ship else ())


def _verdict(sheet: Sheet) -> str:
    if sheet.verdict is None:
        return ""
    scope = sheet.scope[:1].lower() + sheet.scope[1:]
    return joined(verdict_text(sheet.verdict, sheet.grounds).upper(), scope)


def _at_fault(sheet: Sheet) -> Criterion | None:
    """The governing criterion, if it is why there is no pass."""
    governing = sheet.grounds.governing if sheet.grounds else None
    if governing and sheet.verdict in (Verdict.FAIL, Verdict.NOT_EVALUATED):
        return governing if governing.verdict == sheet.verdict else None
    return None


def _rule(grounds: Grounds, governing: str) -> str:
    return f"{grounds.rule}. Governed by: {governing}" if governing else f"{grounds.rule}."


def _assumed(grounds: Grounds, units: Units) -> str:
    texts = list(map(units.words, grounds.assumptions))
    shown = max(1, sum(length <= _ROOM for length in accumulate(map(len, texts))))
    return f"Assumes: {' '.join(texts[:shown])}{_more(len(texts) - shown)}" if texts else ""


def _more(count: int) -> str:
    return f" ({count} more under Notes)" if count else ""

"""What the reshaping panels show in the dock."""

from dataclasses import dataclass, replace
from typing import Any

from stability_wb.analyses.declaration import Analysis, Shown, declare
from stability_wb.analyses.declared.reshaping import SearchLimits, remedy_with_domains
from stability_wb.analyses.declared.waves import WithModes
from stability_wb.analyses.options import Use, option
from stability_wb.analyses.shared import OneLoading
from stability_wb.design.reshaping.passing import make_it_pass
from stability_wb.design.reshaping.reshape import Reshaped, Reshaping, reshape
from stability_wb.model.ship import Ship
from stability_wb.report.hull.reshaping import level1_table, reshaping_sheet
from stability_wb.report.intact.sgisc import sgisc_sheet
from stability_wb.report.intact.stability import criteria_table
from stability_wb.report.lines.sheet import body_plan
from stability_wb.report.sheet import Sheet
from stability_wb.rules.check import Check, check
from stability_wb.rules.criterion import overall
from stability_wb.rules.grounds import together
from stability_wb.rules.sgisc.assessment import Vulnerability, sgisc


@dataclass(frozen=True)
class PreviewOptions:
    """judged: the condition whose Level 1 is compared, if any."""

    reshaping: Reshaping | None = option(None)
    judged: str | None = option(None, use=Use.SHEET)


def _preview_sheet(ship: Ship, result: Reshaped, judged: str | None) -> Sheet:
    sheet = reshaping_sheet(result)
    sections = body_plan(replace(result.ship, name="After"), replace(ship, name="Before"))
    sheet = replace(sheet, plots=(sections, *sheet.plots))
    if judged is None:
        return sheet
    modes = level1_table(*(sgisc(each, condition=judged, level=1) for each in (ship, result.ship)))
    form = sheet.tables[0]
    both = replace(form, title="Before and after", rows=modes.rows + form.rows)
    return replace(sheet, tables=(both,), notes=("The failure modes are at Level 1.",))


declare(
    Analysis(
        key="reshape",
        title="Reshaped hull",
        group="Reshaping",
        options=PreviewOptions,
        run=lambda ship, reshaping: reshape(ship, reshaping or Reshaping()),
        sheet=_preview_sheet,
        shown=Shown.PANEL,
    )
)


@dataclass(frozen=True)
class SearchOptions(SearchLimits):
    condition: str | None = option(None)
    reshaping: Reshaping | None = option(None)


declare(
    Analysis(
        key="make-it-pass",
        title="Make it pass",
        group="Reshaping",
        options=SearchOptions,
        run=make_it_pass,
        sheet=lambda _, remedy, domains: remedy_with_domains(remedy, domains),
        shown=Shown.PANEL,
    )
)


@dataclass(frozen=True)
class VerificationOptions(WithModes, OneLoading):
    pass


def _verify(ship: Ship, level: int, modes: Any, **loading: Any) -> tuple[Vulnerability, Check]:
    vulnerability = sgisc(ship, level=level, modes=modes, **loading)
    return vulnerability, check(ship, rules="is-code", **loading)


def _verification_sheet(_ship: Ship, found: tuple[Vulnerability, Check]) -> Sheet:
    modes, code = found
    sheet = sgisc_sheet(modes)
    return replace(
        sheet,
        tables=(*sheet.tables, criteria_table("IS Code", code.criteria)),
        verdict=overall((modes.verdict, code.verdict)),
        scope="on its own hull",
        grounds=together("IS Code and second generation criteria", [code.grounds, modes.grounds]),
    )


declare(
    Analysis(
        key="verified",
        title="Verification",
        group="Reshaping",
        options=VerificationOptions,
        run=_verify,
        sheet=_verification_sheet,
        shown=Shown.PANEL,
    )
)

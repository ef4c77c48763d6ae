"""Analyses of the bare hull."""

from dataclasses import dataclass

from stability_wb.analyses.declaration import Analysis, Section, Shown, declare
from stability_wb.analyses.options import Numbers, option
from stability_wb.analyses.shared import WithTrim
from stability_wb.analyses.values import numbers
from stability_wb.errors import InputError
from stability_wb.model.ship import Ship
from stability_wb.report.booklet import ship_sections
from stability_wb.report.hull.hydrostatics import (
    cross_curves_sheet,
    hydrostatics_sheet,
    sectional_areas_sheet,
)
from stability_wb.report.hull.particulars import particulars_sheet
from stability_wb.rules.particulars import particulars
from stability_wb.solver.gz import CrossCurves, cross_curves
from stability_wb.solver.hydrostatics import SectionalAreas, hydrostatics, sectional_areas

declare(
    Analysis(
        key="particulars",
        title="Particulars",
        summary="the facts that the rules rest on",
        group="Hull",
        run=particulars,
        sheet=lambda ship, _: particulars_sheet(ship),
        sections=(
            Section(
                1,
                "particulars",
                "Particulars and conventions",
                ship_sections.particulars,
                "Particulars",
            ),
        ),
    )
)


@dataclass(frozen=True)
class HydrostaticsOptions(WithTrim):
    drafts: Numbers | None = option(None, "amidships", "Draughts", unit="m", usual="keel to deck")


declare(
    Analysis(
        key="hydrostatics",
        title="Hydrostatics",
        summary="the hydrostatic table and curves",
        group="Hull",
        options=HydrostaticsOptions,
        run=hydrostatics,
        sheet=hydrostatics_sheet,
        sections=(Section(3, "hydrostatics", "Hydrostatics", ship_sections.hydrostatic_curves),),
    )
)


@dataclass(frozen=True)
class SectionsOptions(WithTrim):
    draft: float | None = option(None, "amidships", "Draught", unit="m", usual="the design draught")
    stations: Numbers | None = option(None, "their x", unit="m", usual="101 along the hull")


def _sectional_areas(
    ship: Ship, draft: float | None, trim: float, stations: Numbers | None
) -> SectionalAreas:
    draft = ship.design_draft if draft is None else draft
    if draft is None:
        raise InputError(f"{ship.name} has no design draught. Enter a draught (--draft).")
    return sectional_areas(ship, draft, trim=trim, stations=stations)


declare(
    Analysis(
        key="sections",
        title="Sectional areas",
        summary="the sectional area curve",
        group="Hull",
        options=SectionsOptions,
        run=_sectional_areas,
        sheet=sectional_areas_sheet,
        shown=Shown.ON_SCREEN,
    )
)


@dataclass(frozen=True)
class CrossCurvesOptions(WithTrim):
    fixed_trim: bool = option(False, "hold the trim while heeling", "Fixed trim")
    masses: Numbers | None = option(None, "displacements", "Displ.", unit="t", excludes="amount")
    drafts: Numbers | None = option(
        None, "displacements by draught", unit="m", usual="keel to deck", excludes="amount"
    )
    heels: Numbers = option(
        numbers("10:90:10"), "to starboard", "Heels", unit="°", usual="10:90:10"
    )
    kg: float = option(0.0, "assumed while trimming", unit="m")


def _cross_curves(
    ship: Ship,
    masses: Numbers | None,
    drafts: Numbers | None,
    heels: Numbers,
    trim: float,
    fixed_trim: bool,
    kg: float,
) -> CrossCurves:
    displacements = masses or hydrostatics(ship, drafts, trim=trim).displacement
    return cross_curves(ship, displacements, heels, trim=trim, free_trim=not fixed_trim, kg=kg)


declare(
    Analysis(
        key="cross-curves",
        title="Cross curves",
        summary="KN by displacement and heel",
        group="Hull",
        options=CrossCurvesOptions,
        run=_cross_curves,
        sheet=cross_curves_sheet,
        sections=(Section(4, "cross-curves", "Cross curves", ship_sections.cross_curve_tables),),
    )
)

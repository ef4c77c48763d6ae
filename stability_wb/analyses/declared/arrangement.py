"""The compartments, and the rules that judge the ship's geometry alone."""

from dataclasses import dataclass

from stability_wb.analyses.declaration import Analysis, Section, Shown, declare
from stability_wb.analyses.options import Numbers, Use, option
from stability_wb.analyses.shared import WithTrim, draft_option, input_option
from stability_wb.errors import InputError
from stability_wb.model.ship import Ship
from stability_wb.report.booklet import design_sections, ship_sections
from stability_wb.report.intact.loading import compartments_sheet, sounding_sheet
from stability_wb.report.statutory import clearances_sheet, freeboard_sheet, outflow_sheet
from stability_wb.rules.statutory.clearances import clearances
from stability_wb.rules.statutory.freeboard import freeboard
from stability_wb.rules.statutory.outflow import oil_outflow
from stability_wb.rules.statutory.tanks import CODES
from stability_wb.solver.tank_tables import SoundingTable, sounding_table

declare(
    Analysis(
        key="compartments",
        title="Compartments",
        summary="capacities, overlaps and unassigned space",
        group="Arrangement",
        run=lambda ship: ship.layout,
        sheet=lambda ship, _: compartments_sheet(ship),
        sections=(
            Section(
                2, "arrangement", "General arrangement", ship_sections.arrangement, "Arrangement"
            ),
        ),
    )
)


@dataclass(frozen=True)
class SoundingsOptions(WithTrim):
    heel: float = option(0.0, "to starboard", "Heel", unit="°", limits=(-180, 180, 1))
    compartment: str | None = option(
        None,
        "the one to sound",
        "Tank",
        flag="--tank",
        metavar="NAME",
        required=True,
        offered=lambda ship: list(ship.layout.rooms),
    )
    soundings: Numbers | None = option(None, "above its lowest point", unit="m", usual="21 levels")


def _soundings(
    ship: Ship, compartment: str | None, soundings: Numbers | None, trim: float, heel: float
) -> SoundingTable:
    if compartment is None:  # the dock lists the tanks only once it has a result
        compartment = next(iter(ship.layout.rooms), None)
    if compartment is None:
        raise InputError("The ship has no compartments to sound.")
    return sounding_table(ship, compartment, soundings, trim=trim, heel=heel)


declare(
    Analysis(
        key="soundings",
        title="Sounding table",
        summary="the sounding table of a tank",
        group="Arrangement",
        options=SoundingsOptions,
        run=_soundings,
        sheet=sounding_sheet,
        sections=(Section(5, "tanks", "Tank tables", ship_sections.tanks),),
    )
)


@dataclass(frozen=True)
class AtSummerDraft:
    draft: float | None = draft_option("the summer draught")


@dataclass(frozen=True)
class ClearancesOptions(AtSummerDraft):
    codes: str | None = option(
        None,
        "the rules for tanks",
        "Tanks under",
        flag="--rules",
        usual="the ship's",
        names=lambda: CODES,
        offered={"marpol": "MARPOL I/19", "igc": "IGC", "ibc": "IBC"},
    )
    picked: tuple[str, str] | None = option(None, use=Use.SHEET)


declare(
    Analysis(
        key="clearances",
        title="Clearances",
        summary="the tanks' distances from the shell, and the collision bulkhead's range",
        group="Arrangement",
        options=ClearancesOptions,
        run=clearances,
        sheet=lambda _, found, picked: clearances_sheet(found, picked),
        shown=Shown.ON_SCREEN,
    )
)
declare(
    Analysis(
        key="outflow",
        title="Oil outflow",
        summary="the mean oil outflow under MARPOL I/23",
        group="Arrangement",
        options=AtSummerDraft,
        run=oil_outflow,
        sheet=outflow_sheet,
        shown=Shown.ON_SCREEN,
    )
)


@dataclass(frozen=True)
class FreeboardOptions(AtSummerDraft):
    type: str | None = input_option("load_line_type", usual="the ship's, or B")


_STATUTORY = Section(
    9, "statutory", "Freeboard, clearances and outflow", design_sections.statutory, "Freeboard etc."
)
declare(
    Analysis(
        key="freeboard",
        title="Freeboard",
        summary="the load line freeboard and the bow height",
        group="Arrangement",
        options=FreeboardOptions,
        run=freeboard,
        sheet=freeboard_sheet,
        sections=(_STATUTORY,),
    )
)

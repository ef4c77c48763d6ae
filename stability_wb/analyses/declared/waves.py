"""The ship on a wave, and the second generation criteria."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stability_wb.analyses.declaration import Analysis, Section, Shown, declare
from stability_wb.analyses.options import Numbers, Use, option
from stability_wb.analyses.shared import OneLoading, input_option, loaded, with_input
from stability_wb.analyses.values import point
from stability_wb.design.kg_domain import kg_domain
from stability_wb.formats.tables.scatter import read_scatter
from stability_wb.geometry.arrays import Point
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.booklet import design_sections, rule_sections
from stability_wb.report.intact.sgisc import domain_sheet, sgisc_sheet, worst_entry
from stability_wb.report.intact.stability import gz_sheet
from stability_wb.report.plotting.plot import BLUE, GREY, Series
from stability_wb.report.sheet import Sheet
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.sgisc.assessment import MODES, Vulnerability, sgisc
from stability_wb.solver.gz import gz_curve
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.waves import Wave


@dataclass(frozen=True)
class WaveOptions(OneLoading):
    length: float | None = option(
        None, label="Length", unit="m", usual="the ship's", tip="Of the wave"
    )
    height: float | None = option(
        None, label="Height", unit="m", usual="length / 30", tip="Trough to crest"
    )
    crest: float = option(
        0.0,
        label="Crest",
        slider=True,
        tip="From half a wave aft of midships to half a wave forward",
    )


def _on_wave(
    ship: Ship, length: float | None, height: float | None, crest: float, **loading: Any
) -> LoadedShip:
    length = ship.length if length is None else length
    height = length / 30 if height is None else height
    wave = Wave(length, height, round(ship.midships + crest * length, 6))
    return loaded(ship, **loading).on_wave(wave)


def _wave_sheet(ship: Ship, on_wave: LoadedShip) -> Sheet:
    calm = loaded(ship, condition=on_wave.condition)
    heels = np.arange(0, 72.5, 2.5)
    heels = heels[heels <= (Heeling(calm, 1).vanishing_angle or 90) + 15]
    curve = gz_curve(ship, heels=heels, condition=on_wave.condition, wave=on_wave.load.wave)
    series = [
        Series(heels, calm.curve(heels), "Calm water", "dashed", GREY),
        Series(heels, curve.gz, "On the wave", colour=BLUE),
    ]
    sheet = gz_sheet(ship, curve)
    plot = replace(sheet.plots[0], series=series, heel_side=1)
    sheet = replace(sheet, plots=(plot,))
    if curve.wave_gm is not None:
        gm = Measured("GM {:z.2f m} on the wave, {:z.2f m} in calm water", curve.wave_gm, calm.gm)
        sheet = replace(sheet, headline=(gm,))
    if on_wave.equilibrium is None:
        return replace(sheet, cautions=("It capsizes on this wave, and is drawn held upright.",))
    return sheet


declare(
    Analysis(
        key="wave",
        title="GZ on a wave",
        summary="the ship on a wave whose crest slides",
        group="Waves",
        options=WaveOptions,
        run=_on_wave,
        sheet=_wave_sheet,
        shown=Shown.DOCK,
    )
)


@dataclass(frozen=True)
class WithModes:
    level: int = option(2, "the last to try", "Levels", choices={2: "1 and 2", 1: "1 only"})
    modes: str | tuple[str, ...] | None = option(
        None, "failure modes", usual="all", names=MODES.keys
    )


@dataclass(frozen=True)
class InWaves(WithModes):
    speed: float | None = option(
        None,
        "service speed",
        unit="kn",
        usual="the ship's own",
        on_ship=lambda ship, speed: replace(ship, service_speed_kn=speed),
    )
    crew: tuple[Point, ...] = input_option(
        "crew_positions", help="a place of the crew", metavar="X,Y,Z", parse=point, repeated=True
    )
    scatter: str | None = input_option(
        "scatter",
        help="table of Hs by Tz (.csv, .xlsx)",
        metavar="FILE",
        on_ship=lambda ship, path: (
            with_input(ship, "scatter", read_scatter(path)) if path else ship
        ),
    )


@dataclass(frozen=True)
class VulnerabilityOptions(InWaves, OneLoading):
    """entry: the mode and level to plot, by default the worst. plotted: a plot will be seen."""

    entry: tuple[str, int] | None = option(None, use=Use.SHEET)
    plotted: bool = option(True, use=Use.SHEET)


def _vulnerability_sheet(
    _ship: Ship, result: Vulnerability, entry: tuple[str, int] | None, plotted: bool
) -> Sheet:
    if plotted and entry is None:
        entry = worst_entry(result)
    return replace(sgisc_sheet(result, entry), scope="second generation")


_SECTION = Section(
    10, "sgisc", "Second generation criteria", rule_sections.second_generation, "2nd generation"
)
declare(
    Analysis(
        key="sgisc",
        title="Second generation",
        summary="the second generation intact stability criteria",
        group="Waves",
        options=VulnerabilityOptions,
        run=sgisc,
        sheet=_vulnerability_sheet,
        sections=(_SECTION,),
    )
)


@dataclass(frozen=True)
class KGDomainOptions(InWaves):
    drafts: Numbers | None = option(
        None, "amidships", "Draughts", unit="m", usual="eight of service"
    )
    condition: str | None = option(None, "lends its deck cargo and windage", metavar="NAME")


_DOMAIN_SECTION = Section(
    13,
    "kg-domain",
    "Second generation KG limits",
    design_sections.second_generation_limits,
    "2nd gen. KG",
    slow=True,
)
declare(
    Analysis(
        key="kg-domain",
        title="Second generation KG",
        summary="the KGs that the second generation criteria admit, by draught",
        group="Waves",
        options=KGDomainOptions,
        run=kg_domain,
        sheet=domain_sheet,
        sections=(_DOMAIN_SECTION,),
    )
)

"""The ship on a wave, and the second generation criteria."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from stability_wb.design.kg_domain import kg_domain
from stability_wb.gui.analyses.fields import DRAFTS
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import wave as drawing
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.widgets.form import Choice, Flag, Hidden, OptionalNumber, Slider
from stability_wb.model.ship import Ship
from stability_wb.report.intact.sgisc import domain_sheet, sgisc_sheet, worst_entry
from stability_wb.report.intact.stability import gz_sheet
from stability_wb.report.plotting.plot import BLUE, GREY, Series
from stability_wb.report.sheet import Sheet
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.sgisc.assessment import MODES, Vulnerability, sgisc
from stability_wb.solver.gz import gz_curve
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.waves import Wave

_HEELS = np.arange(0, 72.5, 2.5)


def _wave(subject: Subject) -> Wave:
    ship, options = subject.ship, subject.options
    length = ship.length if options["length"] is None else options["length"]
    height = length / 30 if options["height"] is None else options["height"]
    return Wave(length, height, round(ship.midships + options["crest"] * length, 6))


@lru_cache(2)
def _on_wave(subject: Subject) -> LoadedShip:
    drawing.stations(subject.ship.hull.mesh)
    return subject.stability.on_wave(_wave(subject))


def _levers(subject: Subject) -> Sheet:
    ship, heels = (
        subject.ship,
        _HEELS[(Heeling(subject.stability, 1).vanishing_angle or 90) + 15 >= _HEELS],
    )
    curve = gz_curve(ship, heels=heels, condition=subject.condition, wave=_wave(subject))
    series = [
        Series(heels, subject.stability.curve(heels), tr("Calm water"), "dashed", GREY),
        Series(heels, curve.gz, tr("On the wave"), colour=BLUE),
    ]
    sheet = gz_sheet(ship, curve)
    capsizes = (tr("It capsizes on this wave, and is drawn held upright."),) * (
        _on_wave(subject).equilibrium is None
    )
    plot = replace(sheet.plots[0], series=series, heel_side=1)
    return replace(sheet, plots=(plot,), cautions=capsizes)


@lru_cache(1)
def _assessed(ship: Ship, condition: str, level: int, every: bool) -> Vulnerability:
    """Kept, so that a click on an entry does not work it all out again."""
    return sgisc(ship, condition=condition, level=level, modes=list(MODES) if every else None)


def _modes(subject: Subject) -> Sheet:
    options = subject.options
    result = _assessed(subject.ship, subject.condition.name, options["level"], options["every"])
    mode, _, level = options["entry"].partition(" ")
    sheet = sgisc_sheet(result, (mode, int(level)) if mode else worst_entry(result))
    return replace(sheet, scope="second generation")


def _entry(sheet: Sheet, table: int, row: int, column: int) -> dict[str, Any]:
    name = str(sheet.tables[table].rows[row][0])
    key = next(key for key, mode in MODES.items() if name.startswith(mode.title))
    return {"entry": f"{key} {name[-1] if table else 1 if column == 1 else 2}"}


def _crew(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    return [drawing.crew(outcome.subject.ship.inputs.get("crew_positions", ()))]


def _domain(subject: Subject) -> Sheet:
    found = kg_domain(subject.ship, subject.listed("drafts", "m"), level=subject.options["level"])
    return domain_sheet(subject.ship, found)


_LEVEL = Choice("level", "Levels", choices=((2, "1 and 2"), (1, "1 only")))
ANALYSES = {
    "wave": Analysis(
        "GZ on a wave",
        _levers,
        (
            OptionalNumber("length", "Length", "Of the wave", unit="m", blank="the ship's"),
            OptionalNumber("height", "Height", "Trough to crest", unit="m", blank="length / 30"),
            Slider("crest", "Crest", "From half a wave aft of midships to half a wave forward"),
        ),
        floating=_on_wave,
        heels=True,
    ),
    "sgisc": Analysis(
        "Second generation",
        _modes,
        (_LEVEL, Flag("every", "Also modes that do not apply"), Hidden("entry", "")),
        draw=_crew,
        picked=_entry,
    ),
    "kg-domain": Analysis("Second generation KG", _domain, (_LEVEL, DRAFTS)),
}

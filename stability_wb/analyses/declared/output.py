"""The lines plan, the booklet, and the ship or its conditions as a file."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from stability_wb.analyses.booklet import booklet, booklet_sections, chosen_sections
from stability_wb.analyses.declaration import Analysis, Shown, declare
from stability_wb.analyses.options import Numbers, Use, option
from stability_wb.analyses.shared import (
    AnyLoading,
    ModelFile,
    draft_option,
    is_given,
    output_option,
    require_ending,
    rules_option,
    with_cautions,
    with_written,
)
from stability_wb.design.lines_plan import LinesPlan, lines_plan
from stability_wb.design.space_names import with_spaces_named
from stability_wb.design.standard_conditions import standard_conditions
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.ship.writer import save_ship
from stability_wb.formats.tables.conditions import write_conditions
from stability_wb.model.ship import Ship, with_conditions
from stability_wb.progress import watched_stretch
from stability_wb.report.booklet import outputs
from stability_wb.report.booklet.blocks import Booklet
from stability_wb.report.booklet.front_matter import booklet_sheet
from stability_wb.report.intact.loading import conditions_sheet
from stability_wb.report.lines.files import SUFFIXES, lines_suffix, write_lines
from stability_wb.report.lines.sheet import lines_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import IMPERIAL, METRIC, Units
from stability_wb.rules.sets import rule_sets
from stability_wb.rules.solas.loadings import with_loadings_typed
from stability_wb.solver.load import chosen_condition


@dataclass(frozen=True)
class LinesOptions:
    stations: Numbers | None = option(
        None, "their x", "Stations", unit="m", usual="20 spaces, halved at the ends"
    )
    waterlines: Numbers | None = option(
        None, "their z", "Waterlines", unit="m", usual="round heights"
    )
    buttocks: Numbers | None = option(
        None, "their y", "Buttocks", unit="m", usual="round distances"
    )
    draft: float | None = draft_option("of the design waterline")
    compare: Ship | None = option(
        None, "a hull to overlay, in ship axes", "Overlay", tip="Another ship of this document"
    )
    output: tuple[str, ...] = output_option(f"write {' '.join(SUFFIXES)}", repeated=True)

    def __post_init__(self) -> None:
        for path in self.output:
            lines_suffix(path)


def _write_lines(_ship: Ship, plan: LinesPlan, sheet: Sheet, output: tuple[str, ...]) -> Sheet:
    doubts = [doubt for path in output for doubt in write_lines(plan, path)]
    return with_cautions(with_written(sheet, *output), *doubts)


LINES = declare(
    Analysis(
        key="lines",
        title="Lines plan",
        summary="the lines plan and the table of offsets",
        group="Output",
        options=LinesOptions,
        run=lines_plan,
        sheet=lambda _, plan: lines_sheet(plan),
        write=_write_lines,
        shown=Shown.ON_SCREEN,
    )
)


@dataclass(frozen=True)
class ExportOptions:
    standard: bool = option(False, "add the four standard conditions")
    name_spaces: bool = option(
        False, "make a compartment of each unnamed space, named by its place"
    )
    output: str | None = output_option("write the ship (.toml), or its conditions (.csv, .xlsx)")

    def __post_init__(self) -> None:
        require_ending(self.output, "export to", ".toml", ".csv", ".xlsx")


def _completed(ship: Ship, standard: bool, name_spaces: bool) -> Ship:
    ship = with_spaces_named(ship) if name_spaces else ship
    return with_conditions(ship, standard_conditions(ship)) if standard else ship


def _export(_ship: Ship, ship: Ship, sheet: Sheet, output: str) -> Sheet:
    if output.lower().endswith(".toml"):
        save_ship(ship, output)
    else:
        write_conditions(ship.conditions, output)
    return with_written(sheet, output)


declare(
    Analysis(
        key="export",
        title="Export",
        summary="the conditions, and writes them or the ship",
        group="Output",
        options=ExportOptions,
        run=_completed,
        sheet=lambda _, ship: replace(conditions_sheet(ship), notes=()),
        write=_export,
        shown=Shown.COMMAND_LINE,
    )
)


def _under_rules(ship: Ship, rules: str) -> Ship:
    return replace(ship, rules=tuple(each.name for each in rule_sets(rules, ship)))


@dataclass(frozen=True)
class BookletOptions(AnyLoading):
    output: tuple[str, ...] = output_option(
        f"write {' '.join(outputs.SUFFIXES)}", repeated=True, required=True
    )
    sections: str | None = option(
        None,
        "those to calculate",
        usual="all but the slow ones",
        names=lambda: [*booklet_sections(), "default", "all"],
    )
    rules: str | None = rules_option(on_ship=_under_rules)
    units: Units = option(METRIC)
    source: ModelFile | None = option(None, use=Use(0))
    plotted: bool = option(False, use=Use(0))

    def __post_init__(self) -> None:
        chosen_sections(self.sections)
        if self.plotted:
            raise InputError("The booklet holds its plots. Leave out --plot.")
        read = (self.source.path, self.source.conditions_file) if self.source else ()
        inputs = [os.path.realpath(path) for path in read if path]
        for path in self.output:
            outputs.booklet_suffix(path)
            if os.path.realpath(path) in inputs:
                raise InputError(f"{path} is an input. Write the booklet to another file.")


def _booklet(ship: Ship, sections: str | None, units: Units, **loading: Any) -> Booklet:
    if is_given(loading):
        chosen = chosen_condition(ship, **loading)
        with suppress(StabilityError):  # the index rests on all the conditions, whichever is shown
            ship = with_loadings_typed(ship)
        ship = replace(ship, conditions=(chosen,))
    with watched_stretch(0, 0.75):
        return booklet(ship, sections, imperial=units is IMPERIAL)


def _write_booklet(_ship: Ship, made: Booklet, sheet: Sheet, output: tuple[str, ...]) -> Sheet:
    with watched_stretch(0.75, 1):
        warnings = outputs.write_booklet(made, *output)
    sheet = replace(sheet, data={"files": output, **sheet.data})
    return with_cautions(with_written(sheet, *output), *warnings)


declare(
    Analysis(
        key="report",
        title="Stability booklet",
        summary="the stability booklet",
        group="Output",
        options=BookletOptions,
        run=_booklet,
        sheet=lambda _, made: booklet_sheet(made),
        write=_write_booklet,
        shown=Shown.COMMAND_LINE,
    )
)

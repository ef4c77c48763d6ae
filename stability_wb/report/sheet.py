"""One result as both front ends show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from stability_wb.errors import InputError
from stability_wb.files import FilePath, replacing
from stability_wb.formats.tables.grid_writer import Rows, write_grids
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship
from stability_wb.report.grounds import grounds_lines, grounds_record, verdict_text
from stability_wb.report.plotting.fonts import font_warnings
from stability_wb.report.plotting.plot import Plot, draw, new_figure, texts_of
from stability_wb.report.table import Table, one_line
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.grounds import Grounds


class Mark(NamedTuple):
    """A cell of one of a sheet's tables, by numbers. With no column, its whole row."""

    table: int
    row: int
    column: int | None = None


@dataclass(frozen=True, eq=False)
class Sheet:
    """Tables and plots of one result. notes: how it was made. data: the result as JSON."""

    ship: Ship | None
    title: str
    tables: tuple[Table, ...]
    plots: tuple[Plot, ...] = ()
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    verdict: Verdict | None = None
    data: Mapping[str, Any] = field(default_factory=dict)
    scope: str = ""  # what the verdict covers, where that is not plain
    pending: str = ""  # says so if more is to come
    grounds: Grounds | None = None  # every sheet with a verdict has them
    unchecked: tuple[str, ...] = ()  # what its notes say is not checked against the official text
    headline: tuple[str, ...] = ()  # the figures that the result is about
    of_solver: tuple[str, ...] = ()  # those of its notes that give the method and the residuals
    marks: tuple[Mark, ...] = ()  # the cells that stand for what is plotted or drawn

    @property
    def warnings(self) -> tuple[str, ...]:
        of_ship = ship_warnings(self.ship) if self.ship else ()
        return of_ship + (self.grounds.doubts if self.grounds else ()) + self.cautions

    @property
    def footnotes(self) -> tuple[str, ...]:
        return self.notes + (hull_notes(self.ship.hull) if self.ship else ())

    def as_text(self, units: Units = METRIC) -> str:
        blocks = [one_line(f"{self.ship.name}: {self.title}" if self.ship else self.title)]
        for table in self.tables:
            heading = f"{one_line(table.title)}\n" if len(self.tables) > 1 else ""
            blocks.append(heading + table.as_text(units))
        blocks.append("\n".join(one_line(units.words(note)) for note in self.footnotes))
        lines = [one_line(units.words(line)) for line in grounds_lines(self.grounds)]
        blocks.append("\n".join(lines))
        if self.verdict is not None:
            blocks.append(f"Verdict: {verdict_text(self.verdict, self.grounds)}")
        return "\n\n".join(filter(None, blocks))

    def as_json(self) -> dict[str, Any]:
        about: dict[str, Any] = {}
        if self.ship:
            hull = self.ship.hull
            repairs = [
                {"kind": r.kind, "description": r.description, "volume_change_m3": r.volume_change}
                for r in hull.repairs
            ]
            about = {"ship": self.ship.name, "mesh_error": hull.mesh_error, "repairs": repairs}
        if self.grounds:
            about |= grounds_record(self.verdict, self.grounds)
        return {**self.data, **about, "notes": self.notes, "warnings": self.warnings}


def ship_warnings(ship: Ship) -> tuple[str, ...]:
    """Of its hull, and of inputs that contradict it or each other."""
    return ship.hull.warnings + tuple(each.text for each in ship.basis.doubts)


def hull_notes(hull: Hull) -> tuple[str, ...]:
    """How true the mesh is to its source."""
    notes = tuple(
        f"Repair: {each.description}"
        + ("" if each.volume_change is None else f" Volume {each.volume_change:+z.4g} m³.")
        for each in hull.repairs
    )
    return mesh_notes(hull) + notes


def mesh_notes(hull: Hull) -> tuple[str, ...]:
    if hull.mesh_error is None:
        return ()
    error = f"{100 * hull.mesh_error:.3f} %"
    return (f"Mesh of {len(hull.mesh)} triangles, estimated error {error}.",)


def write_tables(tables: tuple[Table, ...], path: FilePath, units: Units = METRIC) -> None:
    """To a `.csv` or `.xlsx` file."""
    grids: dict[str, Rows] = {}
    for number, table in enumerate(tables, 1):
        title = f"{table.title} ({number})" if table.title in grids else table.title
        grids[title] = table.grid(units)
    write_grids(grids, path)


def write_plots(sheet: Sheet, path: FilePath, units: Units = METRIC) -> tuple[str, ...]:
    """To a `.png`, `.svg` or `.pdf` file. Returns warnings of letters that no font has."""
    if Path(path).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"Cannot save a plot as {path}. End the name in .png, .svg or .pdf.")
    if not sheet.plots:
        raise InputError(f"'{sheet.title}' has no plot to save.")
    figure = new_figure((8, 5) if len(sheet.plots) < 2 else (8, 8))
    draw(figure, sheet.plots, units)
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=150)
    return font_warnings(texts_of(sheet.plots))

"""The sections that describe the ship and judge nothing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.model.compartment import PURPOSES
from stability_wb.model.inputs import INPUTS
from stability_wb.model.ship import PLAIN_PARTICULARS, Ship
from stability_wb.progress import checkpoint
from stability_wb.report.booklet.arrangement import arrangement_pictures
from stability_wb.report.booklet.blocks import Chapter, Heading, Listing, Paragraph, Plots
from stability_wb.report.booklet.work import (
    Work,
    add_cautions,
    add_notes,
    guarded,
    with_columns,
)
from stability_wb.report.hull.hydrostatics import cross_curves_sheet, hydrostatics_sheet
from stability_wb.report.hull.particulars import particulars_sheet
from stability_wb.report.intact.loading import compartments_sheet, sounding_sheet
from stability_wb.report.plotting.plot import CYCLE, Plot, Series
from stability_wb.report.table import Amount, Cell, Column, Table, counted
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.sets import rule_sets
from stability_wb.solver.gz import cross_curves
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.solver.tank_tables import sounding_table

_FORM = "volume_m3", "waterplane_area_m2", "wetted_area_m2"
_WATERLINE = "waterline_length_m", "waterline_breadth_m"
_COEFFICIENTS = ("cb", "cp", "cm", "cwp", "cvp")
_CENTRE = tuple(Column(f"{name.lower()}_m", name, "m") for name in ("LCG", "TCG", "VCG"))
_CONVENTIONS = (
    ("Axes", "x forward, y to port, z up from the baseline. Every centre is a coordinate in them, "
     "so LCB, LCF and LCG are from x = 0, not from amidships."),
    ("Draught", "From the baseline, at the perpendiculars and halfway between them."),
    ("Heel and trim", "Heel is positive to starboard. Trim is positive by the stern, as a length "
     "between the perpendiculars."),
    ("GZ and KN", "GZ is positive when it rights the ship. KN = GZ + KG sin(heel)."),
    ("GM and KG", "GM is corrected for free surfaces. A condition's KG is that of its masses; a "
     "limiting KG includes the rise for free surfaces."),
    ("Tanks", "Capacity is the moulded volume less the steel deduction. Permeability applies to "
     "flooding only. FSM is the free-surface moment."),
    ("Verdicts", "Limits are inclusive, and a positive margin is on the safe side. What lacks an "
     "input or a solution is 'not evaluated', which is never a pass."),
    ("†", "The requirement is not checked against the official text."),
)  # fmt: skip


def particulars(work: Work, chapter: Chapter) -> None:
    ship, units = work.ship, work.units
    chapter.blocks.append(Listing(Table.of_facts("Principal particulars", _dimensions(ship)), 2))
    basis = particulars_sheet(ship)
    add_cautions(chapter, basis.cautions)
    shown = with_columns(basis.tables[0], ("title", "value", "source", "note"))
    chapter.blocks += [Listing(shown), Plots(basis.plots, 150)]
    if ship.lightship:
        rows: list[tuple[Cell, ...]] = [
            (each.name, each.mass, *each.cog) for each in ship.lightship
        ]
        mass = sum(each.mass for each in ship.lightship)
        if mass > 0:
            centre = [sum(w.mass * w.cog[axis] for w in ship.lightship) / mass for axis in range(3)]
            rows.append(("Total", mass, *centre))
        columns = Column("name", "Item"), Column("mass_t", "Mass", "t", 1), *_CENTRE
        chapter.blocks.append(Listing(Table.of_rows("Lightship", columns, rows), totalled=mass > 0))
    if ship.inputs:
        chapter.blocks.append(inputs_listing("Inputs to the rules", ship.inputs))
    named = ", ".join(units.label(unit) for unit in ("m", "t", "t/m³", "m·rad"))
    conventions = [("Units", f"{named} and degrees, unless another is named."), *_CONVENTIONS]
    chapter.blocks.append(Listing(Table.of_facts("Conventions", conventions)))
    titles = "; ".join(each.title for each in rule_sets(None, ship))
    chapter.blocks.insert(1, Paragraph(f"Rules: {titles}."))


def inputs_listing(title: str, inputs: Mapping[str, Any]) -> Listing:
    def cell(key: str, value: Any) -> Cell:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return Amount(value, INPUTS[key].unit, 0 if value >= 1000 else 3)
        return value if isinstance(value, str) else f"table of {counted(len(value), 'row')}"

    facts = [(f"{INPUTS[k].group}: {INPUTS[k].label}", cell(k, v)) for k, v in inputs.items()]
    return Listing(Table.of_facts(title, facts), 2)


def _dimensions(ship: Ship) -> Iterator[tuple[str, Cell]]:
    yield "Length of the hull", Amount(float(ship.hull.mesh.extents[0]), "m")
    yield "Length between perpendiculars", Amount(ship.length, "m")
    yield "Load line length L", Amount(ship.basis.length, "m")
    yield "Breadth", Amount(ship.basis.breadth, "m")
    yield "Depth amidships", Amount(ship.basis.depth - ship.basis.keel, "m")
    yield "Aft perpendicular at x", Amount(ship.ends[0], "m")
    yield "Forward perpendicular at x", Amount(ship.ends[1], "m")
    for name, each in PLAIN_PARTICULARS.items():
        yield each.label, Amount(getattr(ship, name), each.unit, each.digits)
    if ship.design_draft is not None:
        table = hydrostatics(ship, [ship.design_draft])
        yield "Displacement at the design draught", Amount(float(table.displacement[0]), "t", 1)
        yield "Block coefficient", Amount(float(table.cb[0]), "", 4)


def arrangement(work: Work, chapter: Chapter) -> None:
    ship = work.ship
    chapter.landscape = True
    rooms = ship.layout.rooms
    openings = counted(len(ship.openings), "opening")
    chapter.outcome = f"{counted(len(rooms), 'compartment')}, {openings}."
    with guarded(chapter, "The drawing"):
        chapter.blocks += arrangement_pictures(ship, work.units)
        if rooms or ship.openings:
            note = (
                "Numbers are those of the tables below. Openings are projected onto the profile, "
                "the first plan and, where they are near it, the section."
            )
            add_notes(chapter, [note])
    if rooms:
        sheet = compartments_sheet(ship)
        (table,) = sheet.tables
        numbered = tuple((str(number), *row) for number, row in enumerate(table.rows, 1))
        table = Table(table.title, (Column("number", "No."), *table.columns), numbered)
        chapter.blocks.append(Heading("Compartments", new_page=len(rooms) > 3))
        chapter.blocks.append(Listing(table, titled=False))
        add_cautions(chapter, sheet.cautions)
    if ship.openings:
        chapter.blocks += [Heading("Openings"), Listing(_openings(ship), titled=False)]


def _openings(ship: Ship) -> Table:
    columns = [Column("number", "No."), Column("name", "Opening"), Column("kind", "Kind")]
    columns += [Column("compartment", "Leads to"), *(Column(axis, axis, "m") for axis in "xyz")]
    rows = [
        (f"O{number}", each.name, each.kind, each.compartment or "the ship", *each.position)
        for number, each in enumerate(ship.openings, 1)
    ]
    return Table.of_rows("Openings", columns, rows)


def hydrostatic_curves(work: Work, chapter: Chapter) -> None:
    ship, units = work.ship, work.units
    sheet = hydrostatics_sheet(ship, hydrostatics(ship, _drafts(work)))
    (table,) = sheet.tables
    form = *_FORM, *_WATERLINE, *_COEFFICIENTS
    main = [column.key for column in table.columns if column.key not in form]
    chapter.outcome = f"{counted(len(table.rows), 'draught')} on even keel."
    chapter.blocks += [
        Paragraph(
            f"Upright and on even keel, in water of {units.text(ship.density, 't/m³')}. "
            f"Amidships is at x = {units.text(ship.midships, 'm')}."
        ),
        Listing(with_columns(table, main)),
        Listing(with_columns(table, ("draft_m", *form), "Form")),
        Plots(sheet.plots, 300),
    ]
    chapter.methods.append("Exact integration of the mesh below each waterplane. MCT uses BML.")


def cross_curve_tables(work: Work, chapter: Chapter) -> None:
    ship = work.ship
    masses = hydrostatics(ship, _drafts(work)).displacement
    masses = masses[(masses > 0) & (masses < 0.999 * ship.density * ship.hull.mesh.volume)]
    sheet = cross_curves_sheet(ship, cross_curves(ship, masses, (5, *range(10, 91, 10))))
    chapter.outcome = f"{counted(len(masses), 'displacement')}, from 5° to 90°."
    chapter.blocks.append(Listing(sheet.tables[0], titled=False))
    chapter.blocks.append(Plots([_named_apart(sheet.plots[0])], 320))
    add_notes(chapter, sheet.notes)
    chapter.methods += sheet.notes


def _named_apart(plot: Plot) -> Plot:
    """Each curve's name where it is furthest from the other curves and their names."""
    x = np.asarray(plot.series[0].x)
    y = np.array([each.y for each in plot.series])
    names = []
    taken = np.zeros((0, 2))
    for index, each in enumerate(plot.series):
        above = np.delete(y, index, axis=0) - y[index]
        room = np.where(above > 0, above, -3 * above).min(axis=0)
        spots = np.column_stack([x / (np.ptp(x) or 1) / 2, y[index] / (np.ptp(y) or 1)])
        apart = np.linalg.norm(spots[:, None] - taken, axis=2).min(axis=1, initial=1)
        best = int(np.where((apart > 0.04) & (x >= np.median(x) / 3), room, -1).argmax())
        taken = np.vstack([taken, spots[best]])
        colour = CYCLE[index % len(CYCLE)]
        names.append(Series([x[best]], [y[index, best]], each.label, "specks", colour, inline=True))
    unnamed = [replace(each, label="") for each in plot.series]
    return replace(plot, series=[*unnamed, *names])


def _drafts(work: Work) -> list[float]:
    """About twenty, round in the booklet's own units, and the design draught."""
    ship = work.ship
    low, high = ship.hull.mesh.bounds[:, 2]
    if high > 0:  # unless the whole hull lies below the baseline
        low, high = max(low, 0.0), min(high, ship.basis.depth)
    design = [ship.design_draft] if ship.design_draft else []
    drafts = _round_levels(low, high, 26, work.units.size("m"))
    return sorted([d for d in drafts if all(abs(d - e) > 1e-4 * high for e in design)] + design)


def _round_levels(low: float, high: float, most: int, size: float) -> list[float]:
    """Strictly between `low` and `high`, at a round step in units of `size` metres."""
    steps = (each * 10.0**power * size for power in range(-6, 7) for each in (1, 2, 2.5, 5))
    step = next(each for each in steps if (high - low) / each <= most)
    return [n * step for n in range(int(low // step) + 1, int((high - 0.01 * step) // step) + 1)]


def tanks(work: Work, chapter: Chapter) -> None:
    ship, units = work.ship, work.units
    filled = {fill.compartment.casefold() for each in ship.conditions for fill in each.fills}
    rooms = [
        room
        for room in ship.layout.rooms.values()
        if PURPOSES[room.compartment.purpose].density or room.name.casefold() in filled
    ]
    if not rooms:
        chapter.verdict = Verdict.NOT_APPLICABLE
        chapter.outcome = "The ship has no tanks."
        return
    chapter.outcome = f"{counted(len(rooms), 'tank')}."
    introduction = (
        "Upright and on even keel. Soundings are from each tank's lowest point. Volume and "
        "inertia are net of the steel deduction."
    )
    chapter.blocks.append(Paragraph(introduction))
    for room in rooms:
        checkpoint()
        chapter.blocks.append(Heading(room.name))
        with guarded(chapter, room.name):
            height = float(room.mesh.extents[2])
            levels = [0, *_round_levels(0, height, 22, units.size("m")), height]
            (table,) = sounding_sheet(ship, sounding_table(ship, room.name, levels)).tables
            purpose = PURPOSES[room.compartment.purpose]
            mass = f"; mass at {units.text(purpose.density, 't/m³')}" if purpose.density else ""
            title = f"{purpose.title}, {units.text(room.capacity, 'm³', 1)}{mass}"
            chapter.blocks.append(Listing(replace(table, title=title)))

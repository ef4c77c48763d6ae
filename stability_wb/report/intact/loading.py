"""The arrangement, tank tables and the list of what is on board, as sheets."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.model.arrangement.audit import Overlap, overlaps, unassigned
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.colours import colour_of, purpose_of
from stability_wb.report.plotting.plot import BLUE, GREY, RED, Plot, Series, separated
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Column, Table, counted
from stability_wb.solver.fills import greatest_moment
from stability_wb.solver.load import Load, unchecked_load
from stability_wb.solver.tank_tables import SoundingTable

_CENTRE = tuple(Column(f"{name.lower()}_m", name, "m") for name in ("LCG", "TCG", "VCG"))


def load_table(load: Load) -> Table:
    columns = (
        Column("name", "Item"),
        Column("mass_t", "Mass", "t", 1),
        *_CENTRE,
        Column("fill_percent", "Fill", "%", 1),
        Column("free_surface_moment_t_m", "FSM", "t·m", 1),
    )
    rows: list[tuple[object, ...]] = [(w.name, w.mass, *w.cog, None, None) for w in load.weights]
    rows += [(t.name, t.mass, *t.cog, 100 * t.fraction, t.free_surface_moment) for t in load.tanks]
    rows.append(("Total", load.mass, *load.cog, None, load.free_surface_correction * load.mass))
    return Table.of_rows("On board", columns, rows)


def conditions_sheet(ship: Ship) -> Sheet:
    loads = [unchecked_load(ship, condition) for condition in ship.conditions]
    table = Table.of_rows(
        "Conditions",
        (Column("name", "Condition"), Column("mass_t", "Mass", "t", 1), *_CENTRE),
        [(load.name, load.mass, *load.cog) for load in loads],
    )
    return Sheet(ship, "Conditions", (table,), data={"rows": table.records()})


def compartments_sheet(ship: Ship) -> Sheet:
    """The capacity table, with overlaps and unassigned space."""
    rooms = list(ship.layout.rooms.values())
    columns = (
        Column("name", "Compartment"),
        Column("purpose", "Purpose"),
        Column("capacity_m3", "Capacity", "m³", 1),
        *_CENTRE,
        Column("permeability", "Perm.", digits=2),
        Column("volume_m3", "Moulded", "m³", 1),
        Column("max_inertia_m4", "Max. inertia", "m⁴", 1),
        Column("x_aft_m", "From x", "m"),
        Column("x_forward_m", "To x", "m"),
    )
    rows = []
    for room in rooms:
        purpose = room.compartment.purpose if room.named else "unassigned"
        figures = room.compartment.floodable_share, room.volume, greatest_moment(room, 1.0)
        ends = room.mesh.bounds[:, 0]
        rows.append((room.name, purpose, room.capacity, *room.mesh.centroid, *figures, *ends))
    table = Table.of_rows("Compartments", columns, rows)
    shared = overlaps(rooms)
    whole = ship.hull.mesh.volume
    spare = whole - sum(room.volume for room in rooms if room.named)
    if shared:
        spare = unassigned(ship.hull.mesh, ship.layout).volume
    spare = spare if spare > 1e-6 * whole else 0.0
    cautions = [*ship.layout.warnings, *(each.text for each in shared)]
    if spare:
        text = "{:.0f m³}" if spare >= 1000 else "{:.4g m³}"
        text += " ({:.1%} of the hull) is in no named compartment."
        cautions.append(Measured(text, spare, spare / whole))
    data = {
        "rows": table.records(),
        "overlaps": [{"compartments": each[:2], "volume_m3": each.mesh.volume} for each in shared],
        "unassigned_m3": spare,
    }
    plots = arrangement_plots(ship, shared)
    named = [room.capacity for room in rooms if room.named]
    headline: tuple[str, str] = (
        counted(len(named), "compartment"),
        Measured("Capacity {:.1f m³}", sum(named)),
    )
    if not named:
        headline = counted(len(rooms), "space"), "None is named"
    return Sheet(
        ship,
        "Compartments",
        (table,),
        plots=plots,
        cautions=tuple(cautions),
        data=data,
        headline=headline,
    )


def arrangement_plots(ship: Ship, shared: Sequence[Overlap] = ()) -> tuple[Plot, ...]:
    """A section just off the centreline, and a plan at half the height."""
    hull = ship.hull.mesh
    _, y, z = hull.bounds.mean(axis=0) + 1e-3 * hull.extents
    plots = []
    for axis, level, kept in ((1, y, 2), (2, z, 1)):
        series = [Series(*outline(hull, axis, level), colour=GREY)]
        for room in ship.layout.rooms.values():
            x, other = outline(room.skin, axis, level)
            series += [
                Series(x, other, style="shape", colour=colour_of(room)),
                Series(x, other, style="thin", colour=GREY),
            ]
        series += [
            Series(*outline(o.mesh, axis, level), style="shape", colour=RED, hatch="xxx")
            for o in shared
        ]
        plots.append(Plot("", ("x", "m"), ("xyz"[kept], "m"), series, to_scale=True))
    key = {purpose_of(room): colour_of(room) for room in ship.layout.rooms.values()}
    key |= {"Overlap": RED} if shared else {}
    legend = [Series([], [], name, "shape", colour) for name, colour in key.items()]
    return plots[0], replace(plots[1], series=[*plots[1].series, *legend])


def outline(mesh: Mesh, axis: int, level: float) -> tuple[Floats, Floats]:
    """A section as separate segments: x, and the other coordinate in its plane."""
    segments = section(mesh, np.eye(3)[axis], level)[:, :, [0, 3 - axis]]
    x, other = separated(segments).T
    return x, other


def sounding_sheet(ship: Ship, result: SoundingTable) -> Sheet:
    density = PURPOSES[ship.layout.room(result.compartment).compartment.purpose].density
    table = Table.of_columns(
        "Soundings",
        [
            (Column("sounding_m", "Sounding", "m"), result.sounding),
            (Column("ullage_m", "Ullage", "m"), result.ullage),
            (Column("volume_m3", "Volume", "m³", 2), result.volume),
            (Column("fill_percent", "Fill", "%", 1), 100 * result.fraction),
            (Column("mass_t", "Mass", "t", 2), result.volume * (density or np.nan)),
            *zip(_CENTRE, result.centroid.T, strict=True),
            (Column("inertia_m4", "Inertia", "m⁴", 1), result.inertia),
        ],
    )
    text = (
        "Trim {:g m}, heel {:g}°. Sounded at x = {:z.3f [m]}, y = {:z.3f m} from the tank's "
        "lowest point.{}"
    )
    of_mass = Measured(" Mass at {:g t/m³}.", density) if density else ""
    note = Measured(text, result.trim, result.heel, *result.pipe[:2], of_mass)
    plot = Plot(
        "",
        ("Volume", "m³"),
        ("Sounding", "m"),
        [Series(result.volume, result.sounding, colour=BLUE)],
    )
    data = {"compartment": result.compartment, "rows": table.records()}
    return Sheet(
        ship,
        f"Soundings, {result.compartment}",
        (table,),
        plots=(plot,),
        notes=(note,),
        data=data,
        headline=(
            Measured(
                "{}: capacity {:.1f m³}",
                result.compartment,
                ship.layout.room(result.compartment).capacity,
            ),
        ),
    )

"""The loading sheet as a table."""

from dataclasses import replace

from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Column, Table
from stability_wb.solver.loading_sheet import LoadingSheet, LoadItem

COLUMNS = (
    Column("name", "Item"),
    Column("mass_t", "Mass", "t", 1),
    Column("lcg_m", "LCG", "m"),
    Column("tcg_m", "TCG", "m"),
    Column("vcg_m", "VCG", "m"),
    Column("free_surface_moment_t_m", "FSM", "t·m", 1),
    Column("fill_percent", "Fill", "%", 1),
    Column("capacity_m3", "Capacity", "m³", 1),
    Column("density_t_m3", "Density", "t/m³"),
    Column("volume_m3", "Volume", "m³", 1),
    Column("sounding_m", "Sounding", "m"),
)
Figures = tuple[str | float | None, ...]


def figures_of(item: LoadItem) -> Figures:
    """One for each of `COLUMNS`."""
    return (
        item.name,
        item.mass,
        *(item.cog or (None, None, None)),
        item.free_surface_moment,
        None if item.fraction is None else 100 * item.fraction,
        item.capacity,
        item.density,
        item.volume,
        item.sounding,
    )


def total_rows(loading: LoadingSheet) -> list[Figures]:
    """Lightship, deadweight, displacement, and the fluid KG in the column of the VCGs."""
    fluid: dict[str, str | float] = {"name": "KG fluid", "vcg_m": loading.fluid_kg}
    unknown = (None,) * (len(COLUMNS) - 1)
    return [
        figures_of(loading.lightship) if loading.lightship else ("Lightship", *unknown),
        figures_of(loading.deadweight) if loading.deadweight else ("Deadweight", *unknown),
        figures_of(loading.displacement),
        tuple(fluid.get(column.key) for column in COLUMNS),
    ]


def loading_table(loading: LoadingSheet, with_empty: bool = True) -> tuple[Table, frozenset[int]]:
    """Each group's items and then its subtotal, and the totals. Also which rows are such sums."""
    rows: list[Figures] = []
    sums = set()
    for group in loading.groups:
        items = [item for item in group.items if with_empty or item.cog]
        if items:
            rows += map(figures_of, items)
            sums.add(len(rows))
            rows.append(figures_of(replace(group.total, name=f"Total {group.total.name.lower()}")))
    totals = [row for row in total_rows(loading) if any(each is not None for each in row[1:])]
    sums.update(range(len(rows), len(rows) + len(totals)))
    return Table.of_rows("On board", COLUMNS, rows + totals), frozenset(sums)


def on_board_sheet(ship: Ship, loading: LoadingSheet) -> Sheet:
    notes: list[str] = []
    if loading.free_surface:
        text = "Liquids: {}. KG fluid is the KG and {:.3f m} for their free surfaces, upright."
        notes.append(Measured(text, loading.free_surface, loading.free_surface_correction))
    if round(loading.fluid_kg_by_the_code, 3) != round(loading.fluid_kg, 3):
        text = "The intact rules correct full cargo tanks as at 98 %: KG fluid {:.3f m}."
        notes.append(Measured(text, loading.fluid_kg_by_the_code))
    if loading.lightship is None:
        notes.append("No lightship is added, so the deadweight is not known.")
    sinks = f"{ship.name} sinks: the whole hull displaces less than this. Reduce the mass."
    data = {
        "condition": loading.condition,
        "groups": [
            {"group": group.key, "rows": _records(*group.items), "total": _records(group.total)[0]}
            for group in loading.groups
        ],
        "lightship": loading.lightship and _records(loading.lightship)[0],
        "deadweight": loading.deadweight and _records(loading.deadweight)[0],
        "displacement": _records(loading.displacement)[0],
        "free_surface_correction_m": loading.free_surface_correction,
        "fluid_kg_m": loading.fluid_kg,
        "fluid_kg_by_the_code_m": loading.fluid_kg_by_the_code,
        "floats": loading.floats,
    }
    return Sheet(
        ship,
        f"Loading sheet, {loading.condition}",
        (loading_table(loading)[0],),
        notes=tuple(notes),
        cautions=() if loading.floats else (sinks,),
        data=data,
    )


def _records(*items: LoadItem) -> list[dict[str, object]]:
    return Table.of_rows("", COLUMNS, map(figures_of, items)).records()

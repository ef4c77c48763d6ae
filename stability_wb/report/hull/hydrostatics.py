"""The hydrostatic table, sectional areas and cross curves as sheets."""

import numpy as np

from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import BLUE, CYCLE, Plot, Series, Style
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Column, Table
from stability_wb.solver.gz import CrossCurves
from stability_wb.solver.hydrostatics import Hydrostatics, SectionalAreas

_COLUMNS = {
    "draft": Column("draft_m", "Draught", "m"),
    "volume": Column("volume_m3", "Volume", "m³", 1),
    "displacement": Column("displacement_t", "Displ.", "t", 1),
    "lcb": Column("lcb_m", "LCB", "m"),
    "tcb": Column("tcb_m", "TCB", "m"),
    "kb": Column("kb_m", "KB", "m"),
    "lcf": Column("lcf_m", "LCF", "m"),
    "waterplane_area": Column("waterplane_area_m2", "Awp", "m²", 1),
    "bm": Column("bm_m", "BM", "m"),
    "km": Column("km_m", "KM", "m"),
    "bm_longitudinal": Column("bml_m", "BML", "m", 2),
    "km_longitudinal": Column("kml_m", "KML", "m", 2),
    "tpc": Column("tpc_t_cm", "TPC", "t/cm", 2),
    "mct": Column("mct_t_m_cm", "MCT", "t·m/cm", 1),
    "wetted_area": Column("wetted_area_m2", "Wetted", "m²", 1),
    "waterline_length": Column("waterline_length_m", "Lwl", "m"),
    "waterline_breadth": Column("waterline_breadth_m", "Bwl", "m"),
    **{name: Column(name, name.upper(), digits=4) for name in ("cb", "cp", "cm", "cwp", "cvp")},
}
_CURVES = (
    ("Displacement", ("displacement",)),
    ("Height", ("kb", "km")),
    ("Position x", ("lcb", "lcf")),
    ("Coefficient", ("cb", "cp", "cm", "cwp")),
)


def hydrostatics_sheet(ship: Ship, result: Hydrostatics) -> Sheet:
    table = Table.of_columns(
        "Hydrostatics", [(column, getattr(result, name)) for name, column in _COLUMNS.items()]
    )
    order = np.argsort(result.draft)
    style: Style = "line" if len(order) > 1 else "points"
    plots, most = [], float(result.displacement.max())
    for title, names in _CURVES:
        series = []
        for name in names:
            label = _COLUMNS[name].title if len(names) > 1 else ""
            series.append(Series(getattr(result, name)[order], result.draft[order], label, style))
        axis = title, _COLUMNS[names[0]].unit
        from_zero = (0, 1.05 * most) if axis[1] == "t" and most > 0 else None
        plots.append(Plot("", axis, ("Draught", "m"), series, x_range=from_zero))
    text = (
        "Upright, trim {:g m} by the stern, water of {:g t/m³}. "
        "Draughts at x = {:z.3f m}; LCB and LCF are x in ship axes."
    )
    note = Measured(text, result.trim, result.density, ship.midships)
    data = {"rows": table.records(), "trim_m": result.trim, "density_t_m3": result.density}
    return Sheet(
        ship,
        "Hydrostatics",
        (table,),
        plots=tuple(plots),
        notes=(note,),
        data=data,
        headline=_at_one_draft(ship, result),
    )


def _at_one_draft(ship: Ship, result: Hydrostatics) -> tuple[str, ...]:
    """The row nearest to the design draught, or else the deepest."""
    row = np.abs(result.draft - (ship.design_draft or result.draft.max())).argmin()
    return (
        Measured("{:.1f t} at {:.2f m}", result.displacement[row], result.draft[row]),
        Measured("KM {:.2f m}", result.km[row]),
        f"CB {result.cb[row]:.3f}",
    )


def sectional_areas_sheet(ship: Ship, result: SectionalAreas) -> Sheet:
    table = Table.of_columns(
        "Sectional areas",
        [(Column("x_m", "x", "m"), result.x), (Column("area_m2", "Area", "m²", 2), result.area)],
    )
    series = [Series(result.x, result.area, style=style, colour=BLUE) for style in ("area", "line")]
    plot = Plot("", ("x", "m"), ("Immersed area", "m²"), series)
    note = Measured("Draught {:g m}, trim {:g m} by the stern.", result.draft, result.trim)
    data = {**table.lists(), "draft_m": result.draft, "trim_m": result.trim}
    text = "Greatest section {:.1f m²} at a draught of {:.2f m}"
    return Sheet(
        ship,
        "Sectional area curve",
        (table,),
        plots=(plot,),
        notes=(note,),
        data=data,
        headline=(Measured(text, result.area.max(), result.draft),),
    )


def cross_curves_sheet(ship: Ship, result: CrossCurves) -> Sheet:
    by_heel = list(zip(result.heel, result.kn.T, strict=True))
    table = Table.of_columns(
        "Cross curves",
        [
            (Column("displacement_t", "Displ.", "t", 1), result.mass),
            (Column("lcg_m", "LCG", "m"), result.lcg),
            *((Column(f"kn_{heel:g}_m", f"KN {heel:g}°", "m"), kn) for heel, kn in by_heel),
        ],
    )
    order = np.argsort(result.mass)
    styles: tuple[Style, ...] = (
        ("line", "dashed", "thin") if len(order) > 1 else ("points", "crosses", "specks")
    )
    series = [
        Series(result.mass[order], kn[order], f"{heel:g}°", styles[n // len(CYCLE) % len(styles)])
        for n, (heel, kn) in enumerate(by_heel)
    ]
    data = {
        "displacement_t": result.mass.tolist(),
        "lcg_m": result.lcg.tolist(),
        "heel_deg": result.heel.tolist(),
        "kn_m": result.kn.tolist(),
        "volume_residual": result.volume_residual.tolist(),
        "lever_residual_m": result.lever_residual.tolist(),
        "method": result.method,
    }
    method = f"Method: {result.method}."
    text = "KN up to {:.2f m}, from {:.1f t} to {:.1f t}"
    headline = Measured(text, np.nanmax(result.kn, initial=0), result.mass.min(), result.mass.max())
    plot = Plot("", ("Displacement", "t"), ("KN", "m"), series)
    return Sheet(
        ship,
        "Cross curves",
        (table,),
        plots=(plot,),
        notes=("GZ = KN − KG·sin(heel).", method),
        data=data,
        headline=(headline,),
        of_solver=(method,),
    )
